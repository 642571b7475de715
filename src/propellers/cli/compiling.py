"""While a run's kernels are compiled: saying so, and answering Ctrl-C.

Python handles a signal only between two of its own instructions, and one call of the compiler can
take half a minute. So a second thread watches, and hears of signals through a socket.
"""

import os
import signal
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from propellers.cli.progress import Reporter

POLL_SECONDS = 0.1
# A run that has simulated for longer waits for the compiler, so that it can save its state.
EXPENDABLE_SECONDS = 5.0


@contextmanager
def watching_the_compiler(output: Path, reporter: Reporter) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():  # which alone gets signals
        yield
        return
    from propellers.ring.kernel_cache import being_compiled  # loads numba, which is slow

    reader, writer = socket.socketpair()
    reader.settimeout(POLL_SECONDS)
    writer.setblocking(False)
    arguments = reader, being_compiled, output, reporter
    watcher = threading.Thread(target=_watch, args=arguments, daemon=True)
    before = signal.set_wakeup_fd(writer.fileno())
    watcher.start()
    try:
        yield
    finally:
        signal.set_wakeup_fd(before)
        writer.close()
        watcher.join()
        reader.close()


def _watch(reader: socket.socket, being_compiled: list, output: Path, reporter: Reporter) -> None:
    stop_signal = 0
    while True:
        with suppress(TimeoutError):
            if not (heard := reader.recv(1)):
                return
            if heard[0] in (signal.SIGINT, signal.SIGTERM):
                stop_signal = heard[0]
        if not being_compiled:
            continue
        reporter.compiling()
        if stop_signal and reporter.simulated_seconds < EXPENDABLE_SECONDS:
            reporter.close("stopped")
            reporter.notify(f"{output}: interrupted while compiling; the same command goes on")
            sys.stderr.flush()
            os._exit(128 + stop_signal)
