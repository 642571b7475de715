"""Observers record a run, and change no bit of it. The run loop knows none of them by name.

To add one, put a subclass of `Observer` in a new file of this folder. Nothing else needs an edit.
These files are imported to check a config, so they import compiled code only where they call it.
"""

import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path

from propellers.ring.observers.base import Observer, Outputs
from propellers.ring.spec import RunParameters
from propellers.ring.state import Arrays, take_part


def observer_kinds() -> list[type[Observer]]:
    _import_observers()
    return sorted(Observer.__subclasses__(), key=lambda kind: kind.group)


@cache
def _import_observers() -> None:
    for module in pkgutil.iter_modules(__path__):
        import_module(f"{__name__}.{module.name}")


def output_kinds() -> dict[str, type[Observer]]:
    """The observers that a user switches on, by their key under `outputs`."""
    return {kind.key: kind for kind in observer_kinds() if kind.key}


def wanted_kinds(parameters: RunParameters, outputs: Outputs) -> list[type[Observer]]:
    return [kind for kind in observer_kinds() if kind.is_wanted(parameters, outputs)]


def lacking_outputs(
    asked: tuple[RunParameters, Outputs], recorded: tuple[RunParameters, Outputs]
) -> list[str]:
    """The outputs that are asked for now, and that a run was not recording in the same way."""
    return [
        kind.key or kind.group
        for kind in wanted_kinds(*asked)
        if not kind.is_wanted(*recorded) or kind.depends_on(*asked) != kind.depends_on(*recorded)
    ]


def lost_outputs(
    run_file: Path, parameters: RunParameters, outputs: Outputs, state: Arrays
) -> list[str]:
    """The outputs that cannot go on from a checkpoint's `state`, since their own file is lost."""
    return [
        kind.key or kind.group
        for kind in wanted_kinds(parameters, outputs)
        if not kind.can_restore(run_file, take_part(kind.group, dict(state)))
    ]
