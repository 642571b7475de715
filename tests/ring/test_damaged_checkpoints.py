"""Whichever byte of a checkpoint changes, no run goes on from a state that was never saved."""

import itertools
import shutil
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
from ring_cases import SMALL

from propellers.errors import InputError
from propellers.ring.checkpoint import (
    DamagedCheckpointError,
    checkpoint_paths,
    load_checkpoint,
    read_archive,
    save_checkpoint,
)

RELEASED = Path(__file__).parents[1] / "released"


@pytest.fixture
def output(tmp_path):
    for step in (1, 2):
        save_checkpoint(tmp_path / "run.h5", SMALL, {}, {"step": step, "more": np.arange(3.0)})
    return tmp_path / "run.h5"


def changed(content, position, mask):
    return content[:position] + bytes([content[position] ^ mask]) + content[position + 1 :]


def overwrite(path, content):
    with path.open("rb+") as file:  # emptying it first would make some file systems wait
        file.write(content)


def n_refused(path, positions, masks):
    """Change one byte at a time. The file is read whole or not at all."""
    whole, expected, refused = path.read_bytes(), read_archive(path), 0
    for position, mask in zip(positions, masks, strict=False):
        overwrite(path, changed(whole, position, int(mask)))
        try:
            arrays = read_archive(path)
        except DamagedCheckpointError:
            refused += 1
        else:  # the byte was one that means nothing, such as a date
            np.testing.assert_equal(arrays, expected)
    return refused


def test_no_changed_byte_changes_the_state(output):
    newest = checkpoint_paths(output)[0]
    size = newest.stat().st_size
    assert read_archive(newest)["step"] == np.load(newest)["step"] == 2
    masks = np.random.default_rng(5).integers(1, 256, size)
    assert n_refused(newest, range(size), masks) > 0.9 * size


@pytest.mark.parametrize("damage", ["hidden_member", "compression", "foreign_archive"])
def test_the_one_before_is_used_and_the_file_is_named(output, damage):
    newest, messages = checkpoint_paths(output)[0], []
    whole = newest.read_bytes()
    last_but_one = whole.rindex(b"PK\1\2", 0, whole.rindex(b"PK\1\2"))
    if damage == "hidden_member":  # a longer comment swallows the directory's next entry
        newest.write_bytes(changed(whole, last_but_one + 32, 128))
        assert "more" not in np.load(newest)
    elif damage == "compression":
        newest.write_bytes(changed(whole, last_but_one + 10, 99))
    else:
        np.savez(newest, mine=1)
    assert load_checkpoint(output, SMALL, {}, messages.append)["step"] == 1
    assert messages == [
        f"{newest} is truncated or damaged: not resumed, and kept as {newest.name}.unused-1"
    ]


@pytest.mark.parametrize("format_version", [1, 2])
def test_a_released_checkpoint_is_read_whole_or_not_at_all(tmp_path, format_version):
    if format_version == 1:
        path = Path(shutil.copy(RELEASED / "ring/fast_unfinished.h5.checkpoint.npz", tmp_path))
    else:  # which ends in a comment
        path = tmp_path / "self_gravity_unfinished.h5.checkpoint.npz"
        with tarfile.open(RELEASED / "format_2/runs.tar.xz") as runs:
            runs.extract(path.name, tmp_path, filter="data")
    with zipfile.ZipFile(path) as archive:
        directory = archive.start_dir
    positions = [*range(0, 200, 3), *range(directory, directory + 130), *range(-150, -1)]
    assert n_refused(path, positions, itertools.repeat(128)) > 100


def test_a_checkpoint_of_a_later_release_is_left_alone(output):
    newest = checkpoint_paths(output)[0]
    np.savez(newest, format_version=99)
    with pytest.raises(InputError, match="needs a newer propellers"):
        load_checkpoint(output, SMALL, {}, print)
    assert newest.exists()
