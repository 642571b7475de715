"""Threads that share out one stage at a time."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Result = TypeVar("Result")


class Team:
    """The calling thread is number 0, and works too."""

    def __init__(self, threads: int) -> None:
        self.threads = threads
        self._pool: ThreadPoolExecutor | None = None
        self._process_id = 0

    def on_each_thread(self, work: Callable[[int], Result]) -> list[Result]:
        """Call `work` with each thread's number, and wait for all."""
        if self._pool is None or self._process_id != os.getpid():  # a fork leaves threads behind
            self._pool, self._process_id = ThreadPoolExecutor(self.threads), os.getpid()
        others = [self._pool.submit(work, thread) for thread in range(1, self.threads)]
        return [work(0), *(other.result() for other in others)]

    def share_out(self, work: Callable[[int, int], object], whole: range, pieces: int = 1) -> None:
        """Cut a range into at least `pieces`, and call `work` with the start and stop of each."""
        per_thread = math.ceil(pieces / self.threads)
        n_pieces = per_thread * self.threads

        def work_on_own(thread: int) -> None:
            for piece in range(thread * per_thread, (thread + 1) * per_thread):
                start, stop = (whole.start + len(whole) * k // n_pieces for k in (piece, piece + 1))
                if stop > start:
                    work(start, stop)

        self.on_each_thread(work_on_own)
