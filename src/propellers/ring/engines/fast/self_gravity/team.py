"""Threads that share out one stage at a time."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor


class Team:
    """The calling thread is number 0, and works too."""

    def __init__(self, threads: int) -> None:
        self.threads = threads
        self._pool = ThreadPoolExecutor(threads)  # starts no thread before it is used

    def on_each_thread(self, work: Callable[[int], object]) -> None:
        """Call `work` with each thread's number, and wait for all."""
        others = [self._pool.submit(work, thread) for thread in range(1, self.threads)]
        work(0)
        for other in others:
            other.result()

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
