"""Refusing a run that cannot fit in memory, before the system kills it without a word."""

import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from propellers.errors import InputError
from propellers.ring import cost
from propellers.ring.spec import RunParameters

_OWN_CGROUPS = Path("/proc/self/cgroup")
_CGROUP_ROOT = Path("/sys/fs/cgroup")


def check_memory(parameters: RunParameters, name: str = "the run") -> None:
    """Raise InputError, starting with `name`, if the tightest limit is below the run's needs."""
    # The compiler's share is left out: a run that finds its kernels compiled does without it.
    needed = 1e6 * (cost.memory_mb(parameters) - cost.BASE_MEMORY_MB / 2)
    limit, source = min(_limits())
    if needed > limit:
        raise InputError(
            f"{name}: needs about {needed / 1e9:.2f} GB of memory for its "
            f"{parameters.expected_particles:,.0f} particles, but {source} {limit / 1e9:.2f} GB; "
            "give it more memory, or use a smaller box or larger particles"
        )


def _limits() -> Iterator[tuple[int, str]]:
    """Each limit in bytes, with words that say who set it."""
    yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), "this machine has"
    for kind, flag in ((resource.RLIMIT_AS, "-v"), (resource.RLIMIT_DATA, "-d")):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield limit, f"`ulimit {flag}` allows"
    if mebibytes := _slurm_mebibytes():
        yield mebibytes * 2**20, "this SLURM job was given"
    for path in _cgroup_limit_files():
        with suppress(OSError, ValueError):  # no such controller, or the word "max"
            yield int(path.read_text()), "this container or job (its cgroup) may use"


def _slurm_mebibytes() -> int:
    """0 outside a job, and in one that has all of its node's memory."""

    def number(variable: str) -> int:
        text = os.environ.get(variable, "")
        return int(text) if text.isdecimal() else 0

    per_node = number("SLURM_MEM_PER_NODE")
    return per_node or number("SLURM_MEM_PER_CPU") * number("SLURM_CPUS_ON_NODE")


def _cgroup_limit_files() -> Iterator[Path]:
    """A process is bound by the limit of its own control group, and by each one above it."""
    try:
        lines = _OWN_CGROUPS.read_text().splitlines()
    except OSError:  # not Linux
        return
    for line in lines:
        _, controllers, group = line.split(":", 2)
        if not controllers:  # version 2
            root, file = _CGROUP_ROOT, "memory.max"
        elif "memory" in controllers.split(","):
            root, file = _CGROUP_ROOT / "memory", "memory.limit_in_bytes"
        else:
            continue
        own = Path(group.lstrip("/"))
        yield from (root / folder / file for folder in (own, *own.parents))
