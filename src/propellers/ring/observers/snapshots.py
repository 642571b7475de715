"""Snapshots: every body's state at even times, in a file beside the run file, which lists them."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Mapping
from pathlib import Path

from propellers.errors import InputError
from propellers.io.atomic import copy_atomically, unused_name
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
        return _holds(run_file, groups.get(cls.group, {}), _MOST_BYTES_TO_REREAD)

    @classmethod
    def can_restore(cls, run_file: Path, state: Arrays) -> bool:
        return _holds(run_file, state, float("inf"))

    def next_step(self, step: int) -> int:
        return self._times.next_sample_step(step)

    def look(self, moment: Moment) -> None:
        if moment.step == 0:
            header = header_for(self.parameters, self._interval_per_omega)
            self._file = SnapshotFile.create(self._free_path(header), header)
        self._file.append(moment.time_s, moment.bodies)

    def state(self) -> Arrays:
        self._file.sync()  # nothing may list a snapshot that is not on the disk
        return self._file.index

    def restore(self, state: Arrays) -> None:
        if self._run_file is None:
            raise ValueError("snapshots can go on only beside a run file")
        self._file = SnapshotFile.of_run(self._run_file, state)
        self._file.drop_the_rest()

    def save_beside(self, run_file: Path) -> None:
        if run_file != self._run_file:
            copy_atomically(self._file.path, snapshots_path(run_file))

    def _free_path(self, header: bytes) -> Path:
        """Where to start the file. What lies there is kept, unless this run will write it again."""
        if self._run_file is None:
            descriptor, name = tempfile.mkstemp(prefix="propellers-", suffix=".snapshots")
            os.close(descriptor)
            weakref.finalize(self, Path(name).unlink, missing_ok=True)
            return Path(name)
        path = snapshots_path(self._run_file)
        path.parent.mkdir(parents=True, exist_ok=True)
        reused = path.stat().st_size if self._will_repeat(path, header) else 0
        _, size = _expected_count_and_bytes(self.parameters, self._interval_per_omega)
        if size > (free := shutil.disk_usage(path.parent).free + reused):
            raise InputError(
                f"{path}: needs about {size / 1e9:.3g} GB, but its disk has {free / 1e9:.3g} GB"
                f" free; raise {self.key}, or write elsewhere"
            )
        if os.path.lexists(path) and not reused:
            path.replace(unused_name(path, "unused"))
        return path

    def _will_repeat(self, path: Path, header: bytes) -> bool:
        try:
            found = SnapshotFile.open(path)
        except InputError:
            return False
        count = self._times.last_sample(self.parameters.n_steps) + 1
        return found.header == header and len(found.heads) <= count


def _expected_count_and_bytes(parameters: RunParameters, interval: float) -> tuple[int, float]:
    count = int(parameters.duration_per_omega / interval) + 1
    return count, count * (parameters.expected_particles + 1) * BYTES_PER_BODY


def _holds(run_file: Path, index: Arrays, most_bytes_to_reread: float) -> bool:
    if not index:
        return False
    try:
        file = SnapshotFile.of_run(run_file, index)
        if file.offsets[-1] <= most_bytes_to_reread:
            for number in range(len(file.heads)):
                file.read(number)
    except InputError:
        return False
    return True
