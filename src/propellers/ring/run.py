"""The run loop: simulate one row to the end, saving as it goes, and write its run file."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from propellers.ring.checkpoint import load_checkpoint, remove_checkpoints, save_checkpoint
from propellers.ring.fingerprint import code_fingerprint
from propellers.ring.limits import check_parameters
from propellers.ring.ongoing import OngoingRun
from propellers.ring.runfile import RunRecord, write_run
from propellers.ring.sheet import save_snapshot
from propellers.ring.spec import RunParameters


class RunInterrupted(Exception):
    """A signal stopped the run. Its state is saved, and the same call resumes it."""

    def __init__(self, signal_number: int, step: int, n_steps: int) -> None:
        name = signal.Signals(signal_number).name
        super().__init__(f"stopped by {name} at step {step} of {n_steps}; the state is saved")
        self.signal_number = signal_number


def _tell_stderr(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def simulate(
    parameters: RunParameters,
    output: Path,
    *,
    threads: int = 1,
    checkpoint_seconds: float = 60.0,
    snapshot: Path | None = None,
    reduced: str = "",
    on_progress: Callable[[int, int], None] | None = None,
    notify: Callable[[str], None] = _tell_stderr,
) -> RunRecord:
    """Run to the end, from a checkpoint beside `output` if one fits."""
    check_parameters(parameters)
    report = on_progress or (lambda _done, _all: None)
    with _deferred_signals() as signals:
        started = _clocks()
        saved = load_checkpoint(output, parameters, notify)
        run = OngoingRun(parameters, threads, saved)
        if saved is not None:
            started -= saved["seconds"]
            notify(
                f"resuming from the checkpoint at step {run.engine.step} of {parameters.n_steps}"
            )

        def save() -> None:
            save_checkpoint(output, parameters, {**run.state(), "seconds": _clocks() - started})

        last_saved = time.monotonic()
        report(run.engine.step, parameters.n_steps)
        while not run.finished:
            if signals:
                save()
                raise RunInterrupted(signals[0], run.engine.step, parameters.n_steps)
            run.advance()
            if time.monotonic() - last_saved >= checkpoint_seconds:
                save()
                last_saved = time.monotonic()
            report(run.engine.step, parameters.n_steps)

        cpu_seconds, wall_seconds = (_clocks() - started).tolist()
        record = RunRecord(
            parameters=parameters,
            n_particles=run.n_particles,
            n_steps=run.engine.step,
            n_collisions=run.engine.n_collisions,
            cpu_seconds=cpu_seconds,
            wall_seconds=wall_seconds,
            code_fingerprint=code_fingerprint(),
            reduced=reduced,
            **run.groups(),
        )
        try:
            if snapshot is not None:
                save_snapshot(run.engine, snapshot)
            write_run(output, record)
        except OSError:
            save()  # a mistyped snapshot path must not cost the run
            raise
        remove_checkpoints(output)
    return record


def _clocks() -> np.ndarray:
    return np.array([time.process_time(), time.monotonic()])


@contextmanager
def _deferred_signals() -> Iterator[list[int]]:
    """Collect SIGTERM and SIGINT in a list, for the loop to act on between steps."""
    received: list[int] = []
    # Python lets only the main thread handle signals.
    in_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGTERM, signal.SIGINT) if in_main_thread else ()
    before = [signal.signal(each, lambda number, _: received.append(number)) for each in numbers]
    try:
        yield received
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)
