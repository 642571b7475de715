"""A stored run is copied whole or not at all."""

import hashlib

import pytest

from propellers.errors import InputError
from propellers.io.locks import exclusive_lock
from propellers.pipeline.copying import copy_stored_run
from propellers.pipeline.failures import lasting_cause
from propellers.pipeline.stored import Store


@pytest.fixture
def copy(tmp_path):
    (tmp_path / "stored.h5").write_bytes(b"a run")
    store = Store(tmp_path, {"stored.h5": {"sha256": hashlib.sha256(b"a run").hexdigest()}})
    return lambda: copy_stored_run(store, "stored.h5", tmp_path / "run.h5", tmp_path / "log")


def test_the_copy_is_exact_and_leaves_nothing_beside_it(copy, tmp_path):
    copy()
    assert (tmp_path / "run.h5").read_bytes() == b"a run"
    assert {path.name for path in tmp_path.iterdir()} == {"stored.h5", "run.h5", "log"}


def test_a_damaged_run_is_not_copied_and_the_log_says_why(copy, tmp_path):
    (tmp_path / "stored.h5").write_bytes(b"a rum")
    with pytest.raises(InputError):
        copy()
    assert "stored.h5: damaged" in lasting_cause(tmp_path / "log")
    assert not (tmp_path / "run.h5").exists()


def test_a_file_that_a_simulation_is_writing_is_left_alone(copy, tmp_path):
    with (
        exclusive_lock(tmp_path / "run.h5", wait=False),
        pytest.raises(InputError, match="already"),
    ):
        copy()
    assert not (tmp_path / "run.h5").exists()
