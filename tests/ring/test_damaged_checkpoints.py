"""Whichever byte of a checkpoint changes, no run goes on from a state that was never saved."""

import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest
from ring_cases import SMALL

from propellers.errors import InputError
from propellers.io.archives import DamagedArchiveError, read_archive
from propellers.ring.checkpoint import checkpoint_paths, load_checkpoint, save_checkpoint

RELEASED = Path(__file__).parents[1] / "released/ring/fast_unfinished.h5.checkpoint.npz"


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


def test_every_changed_byte_is_noticed(output):
    newest = checkpoint_paths(output)[0]
    whole, generator = newest.read_bytes(), np.random.default_rng(5)
    assert read_archive(newest)[0]["step"] == np.load(newest)["step"] == 2
    for position in range(len(whole)):
        overwrite(newest, changed(whole, position, int(generator.integers(1, 256))))
        with pytest.raises(DamagedArchiveError):
            read_archive(newest)


@pytest.mark.parametrize("damage", ["hidden_member", "compression", "no_seal", "foreign_archive"])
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
        np.savez(newest, **(dict(np.load(newest)) if damage == "no_seal" else {"mine": 1}))
    assert load_checkpoint(output, SMALL, {}, messages.append)["step"] == 1
    assert messages == [
        f"{newest} is truncated or damaged: not resumed, and kept as {newest.name}.unused-1"
    ]


def test_a_checkpoint_of_format_1_is_read_whole_or_not_at_all(tmp_path):
    path = Path(shutil.copy(RELEASED, tmp_path))
    whole, expected = RELEASED.read_bytes(), dict(np.load(RELEASED))
    with zipfile.ZipFile(RELEASED) as archive:
        directory = archive.start_dir
    refused = 0
    for position in [*range(0, 200, 3), *range(directory, directory + 130), *range(-150, -1)]:
        overwrite(path, changed(whole, position, 128))
        try:
            arrays, _ = read_archive(path)
        except DamagedArchiveError:
            refused += 1
        else:  # the byte was one that means nothing, such as a date
            assert arrays.keys() == expected.keys()
            assert all(arrays[name].tobytes() == expected[name].tobytes() for name in arrays)
    assert refused > 100


def test_a_checkpoint_of_a_later_release_is_left_alone(output):
    newest = checkpoint_paths(output)[0]
    np.savez(newest, format_version=99)
    with pytest.raises(InputError, match="needs a newer propellers"):
        load_checkpoint(output, SMALL, {}, print)
    assert newest.exists()
