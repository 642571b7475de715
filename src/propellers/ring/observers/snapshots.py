"""Snapshots: every body's state at even times, in a file beside the run file, which lists them.

A finished run's snapshots are never written to. While its run file is there, the next run of that
name writes to a pending file, which takes their place at the end. A `Ring` has a temporary file.
"""

import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import numpy as np

from propellers.errors import InputError
from propellers.io.atomic import atomic_path, naming_errors, unused_name
from propellers.ring.declaration import Positive
from propellers.ring.observers.base import Moment, Observer, Outputs, Quantity
from propellers.ring.schedule import Schedule
from propellers.ring.snapshot_file import BYTES_PER_BODY, SnapshotFile, header_for, snapshots_path
from propellers.ring.spec import RunParameters
from propellers.ring.state import Arrays

MAX_BYTES = 100e9
MAX_SNAPSHOTS = 1_000_000
# Whether a run is current is asked often, so a larger file has only its heads checked then.
_MOST_BYTES_TO_REREAD = 200e6


class Snapshots(Observer):
    group = "snapshots"
    key = "snapshots_every_per_omega"
    accepts = Positive | None
    default = None
    description = (
        "The time in 1/Ω between snapshots of every body, which go into a file beside the run"
        " file; null takes none"
    )
    quantities = {
        "time_s": Quantity("s"),
        "n_bodies": Quantity("1"),
        "crc32": Quantity("1", private=True),
    }

    _file: SnapshotFile  # from the first look, or from `restore`

    def __init__(self, parameters: RunParameters, outputs: Outputs, run_file: Path | None) -> None:
        super().__init__(parameters, outputs, run_file)
        self._run_file = run_file
        self._interval_per_omega = outputs[self.key]
        # Past any run's end, all intervals are alike. The cap keeps the steps finite.
        steps_between = min(self._interval_per_omega * parameters.steps_per_omega, 1e18)
        self._times = Schedule(steps_between, self.schedule.steps_per_window)

    @classmethod
    def check(cls, parameters: RunParameters, outputs: Outputs) -> None:
        interval = outputs[cls.key]
        if interval * parameters.steps_per_omega < 1:
            raise InputError(
                f"{cls.key} is {interval:g}, which is less than the timestep of "
                f"{1 / parameters.steps_per_omega:.4g}/Ω"
            )
        count, size = _expected_count_and_bytes(parameters, interval)
        if count > MAX_SNAPSHOTS or size > MAX_BYTES:
            raise InputError(
                f"{cls.key}: {interval:g} gives {count:,} snapshots and {size / 1e9:,.1f} GB,"
                f" where the limits are {MAX_SNAPSHOTS:,} and {MAX_BYTES / 1e9:g} GB; raise it, or"
                " shorten duration_per_omega"
            )

    @classmethod
    def is_in(cls, run_file: Path, groups: Mapping[str, Arrays]) -> bool:
        return _holds(snapshots_path(run_file), groups.get(cls.group, {}), _MOST_BYTES_TO_REREAD)

    @classmethod
    def can_restore(cls, run_file: Path, state: Arrays) -> bool:
        return any(_holds(path, state, float("inf")) for path in _paths_of(run_file))

    def next_step(self, step: int) -> int:
        return self._times.next_sample_step(step)

    def look(self, moment: Moment) -> None:
        if moment.step == 0:
            header = header_for(self.parameters, self._interval_per_omega)
            self._file = SnapshotFile.create(self._free_path(header), header)
        self._file.append(moment.time_s, moment.bodies)

    def state(self) -> Arrays:
        if self._run_file is not None:
            self._file.sync()  # nothing may list a snapshot that is not on the disk
        return self._file.index

    def own_files(self) -> Arrays:
        # Through the open file, which a forked process can read even after its parent deletes it.
        content = np.memmap(self._temporary, np.uint8, "r", shape=self._file.offsets[-1])
        return {"content": np.asarray(content)}

    def restore(self, state: Arrays) -> None:
        if self._run_file is None:
            path = self._temporary_path()
            with naming_errors(path):
                path.write_bytes(state["content"].data)
        else:
            pending, final = _paths_of(self._run_file)
            path = pending if _holds(pending, state, float("inf")) else final
            if path == final and self._run_file.exists():
                path = self._free_path(SnapshotFile.open(final).header)
                with atomic_path(path) as scratch:
                    shutil.copyfile(final, scratch)
        self._file = SnapshotFile.listed(path, state)
        self._file.drop_the_rest()

    @contextmanager
    def saving_beside(self, run_file: Path) -> Iterator[None]:
        file, final = self._file, snapshots_path(run_file)
        if self._run_file is None:
            with atomic_path(final) as scratch:
                shutil.copyfile(file.path, scratch)
                yield
                _set_aside_unless_repeated(final, file.header, len(file.heads))
            return
        yield
        if file.path != final.absolute():
            _set_aside_unless_repeated(final, file.header, len(file.heads))
            file.path = file.path.replace(final.absolute())

    def _free_path(self, header: bytes) -> Path:
        """Where to start the file. What lies there is kept, unless this run will write it again."""
        if self._run_file is None:
            return self._temporary_path()
        pending, final = _paths_of(self._run_file)
        path = pending if self._run_file.exists() else final
        path.parent.mkdir(parents=True, exist_ok=True)
        count = self._times.last_sample(self.parameters.n_steps) + 1
        _set_aside_unless_repeated(path, header, count)
        reused = path.stat().st_size if path.exists() else 0
        _, size = _expected_count_and_bytes(self.parameters, self._interval_per_omega)
        if size > (free := shutil.disk_usage(path.parent).free + reused):
            raise InputError(
                f"{path}: needs about {size / 1e9:.3g} GB, but its disk has {free / 1e9:.3g} GB"
                f" free; raise {self.key}, or write elsewhere"
            )
        return path

    def _temporary_path(self) -> Path:
        descriptor, name = tempfile.mkstemp(prefix="propellers-", suffix=".snapshots")
        self._temporary = os.fdopen(descriptor, "rb")
        weakref.finalize(self, _discard, self._temporary, Path(name), os.getpid())
        return Path(name)


def _discard(file: BinaryIO, path: Path, owner_pid: int) -> None:
    file.close()
    if os.getpid() == owner_pid:  # a forked process must leave it to its parent
        path.unlink(missing_ok=True)


def _paths_of(run_file: Path) -> tuple[Path, Path]:
    """The pending file, for while a finished run still has the name, and the final one."""
    return Path(f"{run_file}.snapshots.new"), snapshots_path(run_file)


def _set_aside_unless_repeated(path: Path, header: bytes, count: int) -> None:
    """Rename what lies at `path`, unless it is among the first `count` snapshots of this run."""
    with suppress(InputError):
        found = SnapshotFile.open(path)
        if found.header == header and len(found.heads) <= count:
            return
    if os.path.lexists(path):
        path.replace(unused_name(path, "unused"))


def _expected_count_and_bytes(parameters: RunParameters, interval: float) -> tuple[int, float]:
    count = int(parameters.duration_per_omega / interval) + 1
    return count, count * (parameters.expected_particles + 1) * BYTES_PER_BODY


def _holds(path: Path, index: Arrays, most_bytes_to_reread: float) -> bool:
    if not index:
        return False
    try:
        file = SnapshotFile.listed(path, index)
        if file.offsets[-1] <= most_bytes_to_reread:
            for number in range(len(file.heads)):
                file.read(number)
    except InputError:
        return False
    return True
