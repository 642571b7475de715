"""`propellers.load`, against h5py and against the ring that was saved."""

import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import propellers
from propellers.ring.snapshot_file import SnapshotFile, snapshots_path

ROOT = Path(__file__).parents[2]
RELEASED = [
    "tests/released/ring/fast.h5",
    "tests/released/ring/rebound.h5",
    "data/stored/runs/run_13.h5",
    "data/stored/study_runs/run_09_0f8e3ec2.h5",
]


def assert_whole(path, hidden=()):
    run = propellers.load(path)
    with h5py.File(path) as file:
        assert set(run.children) == set(file)
        for group in file:
            for name, dataset in file[group].items():
                assert (name in run[group].variables) == (name not in hidden)
                if name not in hidden:
                    np.testing.assert_array_equal(run[group][name], dataset[()])
                    assert run[group][name].attrs["units"] == dataset.attrs["unit"]
            assert set(run[group].dims) - {"body"} == set(run[group].coords)
        assert run.attrs["box_x_m"] == file.attrs["box_x_m"]
    return run


@pytest.mark.parametrize("name", RELEASED)
def test_released_files_open_whole(name):
    run = assert_whole(ROOT / name)
    assert run["health"]["velocity_dispersion_m_s"].dims == ("time_s", "axis")
    assert (run.attrs["format_version"], run.attrs["azimuthal_edge"]) == (1, "recycle")
    assert isinstance(run.attrs["warnings"], str)


def test_every_output_opens_without_its_private_parts(open_run, plain_run):
    run = assert_whole(open_run[0], hidden=("restart", "crc32"))
    assert run["maps"]["optical_depth"].dims == ("x_m", "y_m")
    assert run["budget"]["time_s"].equals(run["moonlet"]["time_s"])
    plain = assert_whole(plain_run, hidden=("restart", "crc32"))
    assert "Maps of an unsettled ring" in plain.attrs["warnings"]


@pytest.mark.parametrize("mode", ["r", "r+"])
def test_a_file_that_h5py_has_open_is_read(tmp_path, mode):
    path = shutil.copy(ROOT / RELEASED[0], tmp_path)
    with h5py.File(path, mode) as file:
        track = propellers.load(path)["moonlet"]["delta_a_m"]
        np.testing.assert_array_equal(track, file["moonlet/delta_a_m"][()])


def test_a_run_goes_to_netcdf_and_back(open_run, plain_run, tmp_path):
    for path in open_run[0], snapshots_path(open_run[0]), plain_run, ROOT / RELEASED[0]:
        run = propellers.load(path)
        run.to_netcdf(tmp_path / "run.nc")
        with xr.open_datatree(tmp_path / "run.nc") as reopened:
            xr.testing.assert_equal(reopened, run)
            assert reopened.attrs.keys() == run.attrs.keys()
            assert all(np.all(reopened.attrs[name] == each) for name, each in run.attrs.items())


def test_the_group_of_an_observer_that_is_not_installed_keeps_its_units(tmp_path):
    path = shutil.copy(ROOT / RELEASED[0], tmp_path)
    with h5py.File(path, "r+") as file:
        file.create_dataset("spin/rate", data=np.ones((2, 3))).attrs["unit"] = "1/s"
    rate = propellers.load(path)["spin"]["rate"]
    assert (rate.shape, rate.units) == ((2, 3), "1/s")


def test_snapshots_are_the_bodies_padded_to_the_fullest(open_run):
    path, ring = open_run
    snapshots = propellers.load(path)["snapshots"]
    np.testing.assert_allclose(snapshots["time_s"] * ring.omega_per_s, np.arange(5) / 2, atol=0.004)
    assert len(set(snapshots["n_bodies"].values)) > 1
    last = snapshots.to_dataset().isel(time_s=-1).dropna("body")
    for name in ("position_m", "velocity_m_s", "mass_kg", "radius_m"):
        np.testing.assert_array_equal(last[name], getattr(ring, name))
    np.testing.assert_array_equal(snapshots["mass_kg"].count("body"), snapshots["n_bodies"])
    assert propellers.load(path.with_name("earlier.h5"))["snapshots"].sizes["time_s"] == 3


@pytest.mark.parametrize(
    "choice",
    [
        {"time_s": 1, "body": 0, "axis": 2},
        {"time_s": slice(None, None, -2), "body": 0},
        {"time_s": [3, 0], "body": [5, 2, 9], "axis": [2, 0]},
        {"body": [4, 1], "axis": 1},
        {"body": 3, "axis": [0, 2]},
        {"time_s": slice(0, 0)},
    ],
)
def test_any_selection_from_the_disk_equals_that_from_memory(open_run, choice):
    position = propellers.load(open_run[0])["snapshots"]["position_m"]
    assert position.isel(choice).equals(position.compute().isel(choice))


def test_only_the_snapshots_that_are_used_are_read(open_run, monkeypatch):
    numbers, read = [], SnapshotFile.read
    monkeypatch.setattr(SnapshotFile, "read", lambda *each: numbers.append(each[1]) or read(*each))
    run = propellers.load(open_run[0])
    assert "position_m" in repr(run)
    assert run["snapshots"].isel(time_s=3)["radius_m"].values[0] == 40
    assert numbers == [3]


def test_the_snapshots_of_a_run_that_has_not_ended(open_run, tmp_path):
    unfinished = tmp_path / "run.h5"
    snapshots_path(unfinished).write_bytes(snapshots_path(open_run[0]).read_bytes()[:-10])
    with pytest.raises(propellers.InputError, match=r"give .*run\.h5\.snapshots"):
        propellers.load(unfinished)
    run = propellers.load(snapshots_path(unfinished))
    assert run["snapshots"]["radius_m"].isel(body=0).values.tolist() == [40] * 4


def test_the_snapshots_of_another_run_are_left_out_with_a_warning(open_run, plain_run, tmp_path):
    path = shutil.copy(open_run[0], tmp_path)
    shutil.copy(snapshots_path(plain_run), snapshots_path(path))
    with pytest.warns(UserWarning, match="another run"):
        run = propellers.load(path)
    assert "snapshots" not in run.children and "moonlet" in run.children


@pytest.mark.parametrize(("name", "cause"), [("none.h5", "no such"), ("README.md", "not an HDF5")])
def test_other_files_are_refused(name, cause):
    with pytest.raises(propellers.InputError, match=cause):
        propellers.load(ROOT / name)
