"""Run files and checkpoints of format 1."""

import shutil
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np
import pytest
from ring_cases import assert_same_run, small

from propellers.ring.run import simulate
from propellers.ring.runfile import mismatch, read_run

RELEASED = Path(__file__).parents[1] / "released/ring"


def released(engine):
    return small(engine=engine, duration_per_omega=6.4, kick_budget=engine == "fast")


@pytest.mark.parametrize("engine", ["fast", "rebound"])
def test_a_released_run_file_is_current(engine):
    path, parameters = RELEASED / f"{engine}.h5", released(engine)
    assert read_run(path).parameters == parameters
    assert mismatch(path, parameters, {}) == ""
    assert mismatch(path, replace(parameters, burn_in_per_omega=3.0, box_z_m=9.0), {}) == ""
    assert mismatch(path, replace(parameters, seed=2), {}) == "has another seed"
    assert mismatch(path, replace(parameters, model_version=2), {}) == "has another model_version"
    assert mismatch(path, parameters, {"transport": True}) == "lacks the output transport"


def test_a_file_from_edited_code_is_not_current(tmp_path):
    path = shutil.copy(RELEASED / "fast.h5", tmp_path)
    with h5py.File(path, "r+") as file:
        file.attrs["code_fingerprint"] = "0123456789abcdef"
    assert mismatch(path, released("fast"), {}) == "has another model_version"


@pytest.mark.parametrize("engine", ["fast", "rebound"])
def test_a_released_checkpoint_resumes_to_the_released_result(tmp_path, engine):
    shutil.copy(RELEASED / f"{engine}_unfinished.h5.checkpoint.npz", tmp_path)
    output, messages = tmp_path / f"{engine}_unfinished.h5", []
    simulate(released(engine), output, notify=messages.append)
    assert messages[0] == "resuming from the checkpoint at step 477 of 1019"
    ours, theirs = read_run(output), read_run(RELEASED / f"{engine}.h5")
    assert ours.moonlet["delta_a_m"][:4].tobytes() == theirs.moonlet["delta_a_m"][:4].tobytes()
    assert np.isfinite(ours.moonlet.pop("eccentricity")).tolist() == [False] * 4 + [True] * 3
    revisions = ours.engine_details["engine_revisions"]
    assert revisions == {"fast": [1, 3], "rebound": [1]}[engine]
    if revisions == [1]:
        assert_same_run(ours, theirs)


@pytest.mark.parametrize("source", ["released", "new"])
@pytest.mark.parametrize("part", [(0.5, 1.0), (0.9, 1.0), (0.2, 0.4)])
def test_a_file_with_a_part_zeroed_is_not_current(tmp_path, source, part):
    path, parameters = tmp_path / "run.h5", released("fast")
    if source == "new":
        simulate(parameters, path)
    else:
        shutil.copy(RELEASED / "fast.h5", path)
    image = np.fromfile(path, np.uint8)
    image[slice(*(int(share * len(image)) for share in part))] = 0
    image.tofile(path)
    assert mismatch(path, parameters, {})
