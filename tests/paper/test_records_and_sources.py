import re
from dataclasses import dataclass, field

import h5py
import numpy as np
import pytest

from propellers.errors import InputError
from propellers.io import records
from propellers.io.paths import PACKAGE
from propellers.io.records import load_record, save_record
from propellers.paper.analysis.trends import analyse_kicks
from propellers.series.sources import check_own_series, observations_file


def test_a_record_comes_back_as_it_was_with_units(tmp_path, stand_in):
    save_record(tmp_path / "a.h5", stand_in, "a test")
    again = load_record(tmp_path / "a.h5")
    assert again.synthetic
    assert again.step_s == 8842
    assert len(again.realizations) == 10
    for old, new in zip(stand_in.realizations, again.realizations, strict=True):
        np.testing.assert_array_equal(old.test.residuals, new.test.residuals)
        assert old.test.verdict == new.test.verdict
    with h5py.File(tmp_path / "a.h5") as file:
        names = ("series/value", "series/time_s", "diagnosis/test/c_hat", "track/time_years")
        assert [file[name].attrs["unit"] for name in names] == ["deg", "s", "deg", "yr"]


def test_empty_results_survive_the_file(tmp_path, make_run, paper, analysis_settings):
    results = analyse_kicks([make_run(paper.rows[17])], analysis_settings)
    save_record(tmp_path / "a.h5", results, "a test")
    again = load_record(tmp_path / "a.h5")
    assert again.runs[17].parameters == results.runs[17].parameters
    assert again.calibration is None
    assert len(again.against_r_max.runs) == 0


def test_a_run_file_is_no_record(make_run, write_runs, paper):
    with pytest.raises(InputError, match="not an analysis file"):
        load_record(write_runs([make_run(paper.rows[12])])[0])


def test_a_misspelt_slot_is_refused_rather_than_replaced(defaults):
    with pytest.raises(InputError, match="longitude.csv"):
        observations_file(defaults["observations"] | {"file": "data/bleriot/longitude.csv"})


@pytest.mark.parametrize(
    ("header", "count", "cause"),
    [("time_day,value", 20, "no longitudes"), ("time_day,longitude_deg", 8, "too few")],
)
def test_unusable_observations_are_refused(tmp_path, defaults, header, count, cause):
    path = tmp_path / "a.csv"
    path.write_text("\n".join([header, *(f"{day},{day**2 / 1000}" for day in range(count))]))
    with pytest.raises(InputError, match=cause):
        observations_file(defaults["observations"] | {"file": str(path)})


@pytest.mark.parametrize("name", ["../up", "a b", "{x}", "bleriot"])
def test_series_names_that_cannot_be_folders_are_refused(name):
    with pytest.raises(InputError, match="name"):
        check_own_series({name: {"file": "a.csv"}})


def test_a_path_with_braces_is_refused():
    with pytest.raises(InputError, match="braces"):
        check_own_series({"mine": {"file": "{a}.csv"}})


def test_a_refusal_names_the_config_key_to_set(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("time_s,lag\n1,2\n2,5\n3,4\n")
    with pytest.raises(InputError, match=r"layout\.angle_unit"):
        check_own_series({"mine": {"file": str(path), "layout": {"longitude_column": "lag"}}})


@dataclass(frozen=True)
class Awkward:
    record_tag = "awkward"

    kind: str
    by_name: dict
    limit_m: float | None = 3.0
    notes: tuple = field(default_factory=tuple)


@pytest.fixture
def awkward_file(tmp_path, monkeypatch):
    monkeypatch.setattr(records, "Awkward", Awkward, raising=False)
    record = Awkward("jump", {"kind": "a/b", "1/Ω in %": 2}, None, ("one", None))
    save_record(tmp_path / "a.h5", record, "a test")
    assert load_record(tmp_path / "a.h5") == record
    return tmp_path / "a.h5"


def test_a_record_is_named_by_its_tag_and_a_missing_field_takes_its_default(awkward_file):
    with h5py.File(awkward_file, "r+") as file:
        assert file.attrs["kind"] == "awkward"
        del file.attrs["limit_m"], file["notes"]
    again = load_record(awkward_file)
    assert (again.kind, again.limit_m, again.notes) == ("jump", 3.0, ())


def test_an_unknown_tag_is_refused_by_name(awkward_file):
    with h5py.File(awkward_file, "r+") as file:
        file.attrs["kind"] = "from_the_future"
    with pytest.raises(InputError, match="from_the_future"):
        load_record(awkward_file)


def test_no_two_records_share_a_tag():
    sources = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    tags = re.findall(r'^    record_tag = "(\w+)"', sources, re.MULTILINE)
    assert len(tags) == len(set(tags)) > 40
