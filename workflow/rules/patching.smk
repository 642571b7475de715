# Some rule files mend faults of Snakemake and its SLURM plugin from outside.

import pkgutil
from functools import wraps


def wrap(owner_name, name, wrapper):
    """Send calls of a function or method to `wrapper(original, *arguments)`.

    If another version has renamed it, only that mend is lost. Returns whether it was found.
    """
    try:
        owner = pkgutil.resolve_name(owner_name)
        original = getattr(owner, name)
    except (ImportError, AttributeError):
        return False
    setattr(owner, name, wraps(original)(lambda *args, **kw: wrapper(original, *args, **kw)))
    return True
