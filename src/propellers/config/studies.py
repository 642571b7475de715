"""From a study's few lines of config to the variations of table rows that it needs."""

import hashlib
import itertools
import json
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from propellers.config.alternatives import unless_changed
from propellers.config.checking import shown
from propellers.config.simulations import Simulation, Values, run_name
from propellers.ring.spec import RunParameters, are_repeats

GROUP = "study_runs"


@dataclass(frozen=True)
class Variant:
    label: str  # what it changes, apart from the seed and the duration
    baseline: int  # the table row that it is compared with
    simulation: Simulation  # shared with the table or another study, if it is the same run


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    analysis: str
    variants: list[Variant]
    problems: list[str]  # why some of its variants cannot run; they stop only this study


Line = tuple[int, int, str, dict[str, Any]]


def expand_study(entry: Values) -> Iterator[Line]:
    """Each variant's row, baseline, label and changes. The study's own rows come first."""
    rows = as_list(entry["run"])
    lines: list[Values] = [{}, *entry["vary"]]
    for line in lines:
        choices = {"run": rows} | {key: as_list(value) for key, value in line.items()}
        for combination in itertools.product(*choices.values()):
            changes = dict(zip(choices, combination, strict=True))
            run = changes.pop("run")
            label = changes.pop("label", None)
            if label is None:
                label = _label(changes)
            else:  # the values of a list still have to be told apart
                listed = {key: changes[key] for key in changes if len(choices[key]) > 1}
                label = ", ".join(filter(None, (label, _label(listed))))
            changes = unless_changed(entry.get("common", {}), changes) | changes
            yield run, run if run in rows else rows[0], label, changes


def first_seeds(lines: Iterable[Line], config: Values) -> Iterator[Line]:
    """Leave out the seeds of each ensemble beyond the first `reduce.max_seeds`."""
    seeds: dict[tuple[int, str], set[int]] = {}
    for run, baseline, label, changes in lines:
        seed = {**config, **config["overrides"].get(run_name(run), {}), **changes}["seed"]
        kept = seeds.setdefault((run, label), set())
        if seed in kept or len(kept) < (config["reduce"]["max_seeds"] or math.inf):
            kept.add(seed)
            yield run, baseline, label, changes


def label_clashes(variants: list[Variant]) -> Iterator[str]:
    """Runs of one row with one label are pooled, so they may differ only in seed and length."""
    first: dict[tuple[int, str], RunParameters] = {}
    for variant in variants:
        row = variant.simulation.parameters
        other = first.setdefault((row.run, variant.label), row)
        if not are_repeats(row, replace(other, engine=row.engine)):
            yield f"different variants of run {row.run} have the same label, {variant.label!r}"


def variant_name(run: int, changes: Values) -> str:
    """A run that several studies ask for is named by the changes of the first."""
    values = {
        key: float(value) if isinstance(value, int) else value for key, value in changes.items()
    }
    digest = hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()
    return f"{run_name(run)}_{digest[:8]}"


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _label(changes: Values) -> str:
    return ", ".join(
        f"{key} = {shown(value)}"
        for key, value in changes.items()
        if key not in ("seed", "duration_per_omega", "kick_budget", "outputs")
    )
