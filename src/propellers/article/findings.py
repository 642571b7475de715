"""The article's values that come from the studies. Each name begins with its study's."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from propellers.article.formatting import Values, listed, measured, number, phrase, yes_or_no
from propellers.article.results import Results
from propellers.paper.published import Published
from propellers.paper.runs import name_lag
from propellers.paper.sources import warning_summary
from propellers.report.verdict import Measured, name_runs
from propellers.studies import (
    bleriot,
    kicks,
    long_lags,
    original,
    particle_size,
    seeds,
    wakes,
    wander,
)
from propellers.studies.shared.amplitudes import MEASURES


def study_values(results: Results) -> Values:
    values: Values = {}
    for name, (kind, read) in READERS.items():
        if found := results.found(name, kind):
            study = results.studies[name]
            own = read(found, results.paper) | {
                "runs": str(study.n_runs),
                "reduced": str(len(study.reduced)),
                "warnings": warning_summary(study.sources).removeprefix("WARNING: "),
            }
            values |= {f"{name}.{key}": text for key, text in own.items()}
    return values


def _span(values: Iterable[float], spec: str = "g") -> str:
    values = list(values)
    ends = format(min(values), spec), format(max(values), spec)
    return " to ".join(dict.fromkeys(ends))


def _original(found: original.SetUps, paper: Published) -> Values:
    drifting = found.drifting
    values = {"drifting": name_runs(drifting) if drifting else ""}
    if drifting:
        values["drifts_m"] = _span((abs(found.drift_m[run]) for run in drifting), ".0f")
    return values


def _kick_changes(found: kicks.KickChanges, paper: Published) -> Values:
    """For each row, the variants that change its kick measurably."""
    values: Values = {}
    for run in found.baselines:
        changes = [change for change in found.changes if change.baseline == run]
        ratios = {change.variant.label: kicks.ratio_interval(change.kick) for change in changes}
        moved = {label: each for label, each in ratios.items() if not each.low <= 1 <= each.high}
        values[f"run{run}.moved"] = listed(
            f"{phrase(each, '.2f')} for {label}" for label, each in moved.items()
        )
        for variant in (change.variant for change in changes):
            row = variant.parameters
            if row.fill_by_cells and row.contact == "rebound_2012" and row.back_reaction:
                values |= measured(f"run{run}.with_pull", variant.mean_kick_m, ".2f", "m")
    return values


def _box(found: kicks.KickChanges, paper: Published) -> Values:
    long_run = paper.rows[paper.runs["long"]]
    for change in found.changes:
        row = change.variant.parameters
        if (row.box_x_m, row.box_y_m) == (long_run.box_x_m, long_run.box_y_m):
            ratio = kicks.ratio_interval(change.kick)
            return measured("small", ratio, ".2f") | {
                "small.width": f"{row.box_x_m / row.hill_radius_m:.0f}",
                "small.matters": yes_or_no(not ratio.low <= 1 <= ratio.high),
            }
    return {}


def _pile(found: kicks.KickChanges, paper: Published) -> Values:
    values: Values = {}
    for change in found.changes[:1]:
        kick, step = kicks.ratio_interval(change.kick), kicks.ratio_interval(change.walk_step)
        values |= measured("kick", kick, ".2f") | measured("step", step, ".2f")
        values["gives_little"] = yes_or_no(min(kick.low, step.low) ** 2 > 0.5)
    return values


def _seeds(found: seeds.SeedScatter, paper: Published) -> Values:
    if not (typical := found.typical):
        return {}
    return measured("scatter", Measured(typical.value, typical.low, typical.high), ".1%")


def _wander(found: wander.Wander, paper: Published) -> Values:
    return {
        **measured("long_slope", found.slopes[-1], ".2f"),
        **measured("short_slope", found.slopes[0], ".2f"),
        "lag": name_lag(found.lags_per_omega[-1]),
        "is_scattered": yes_or_no(found.is_scattered),
        "radii_m": _span(walk.parameters.moonlet_radius_m for walk in found.walks),
    }


def _long_lags(found: long_lags.LongLags, paper: Published) -> Values:
    values: Values = {}
    for row in found.ensembles:
        name = "_".join(re.findall(r"[a-z0-9]+", row.name.lower()))
        parts = {"": row.curve, "_horseshoes": row.horseshoes, "_others": row.others}
        for part, curve in parts.items():
            if growth := long_lags.growth_of(curve):
                values |= measured(name + part, growth, ".2f")
                values[f"{name}{part}.rises"] = yes_or_no(growth.low > 1)
    return values


def _wakes(found: wakes.Wakes, paper: Published) -> Values:
    def named(driver: str) -> str:
        radii_by_ring = {
            sizes: [
                f"{each.parameters.moonlet_radius_m:g}" for each in pairs if each.driver == driver
            ]
            for sizes, pairs in found.by_ring.items()
        }
        return ", and of ".join(
            f"{listed(radii)} m among particles of {sizes}"
            for sizes, radii in radii_by_ring.items()
            if radii
        )

    values = {
        "lag": found.lag(),
        "led_by_wakes": named("wakes"),
        "led_by_particles": named("single particles"),
        "undecided": named("undecided"),
    }
    values["mean_ratios"] = ", and by ".join(
        f"{phrase(wakes.mean_ratio(pairs))} among particles of {sizes}"
        for sizes, pairs in found.by_ring.items()
    )
    published = paper.claims["wakes_walk_m"]
    if pairs := found.in_papers_ring(paper):
        walk = pairs[0].with_wakes.distance_m(wakes.HUNDRED_ORBITS_PER_OMEGA, wakes.WALK_INDEX)
        values |= measured("smallest_walk", walk, ".0f", "m")
        values["smallest_walk.in_range"] = yes_or_no(published.low <= walk.value <= published.high)
        mean = wakes.mean_ratio(pairs)
        values |= measured("mean_ratio", mean) | {"mean_ratio.leads": yes_or_no(mean.low > 2)}
        values["largest.driver"] = pairs[-1].driver
        for name, pair in (("smallest", pairs[0]), ("largest", pairs[-1])):
            values[f"{name}_m"] = f"{pair.parameters.moonlet_radius_m:g}"
            values |= measured(f"{name}_ratio", pair.diffusivity_ratio(), ".1f")
    return values


def _bleriot(found: bleriot.Bleriot, paper: Published) -> Values:
    measured_m = paper.occultation_r_max_m.values()
    values = {
        "lag": found.lag,
        "hill_radius_m": f"{found.families[0].parameters.hill_radius_m:.0f}",
        "sizes_m": _span(case.walk.parameters.r_max_m for case in found.cases),
        "densities": listed(family.name for family in found.families),
    }
    for index, name in enumerate(("paper", "mission")):
        allowed = [each.allowed_r_max_m(paper)[index] for each in found.families]
        needs = [each.name_allowed(paper, index) for each in found.families]
        values[f"{name}.needs"], values[f"{name}.densest_needs"] = " or ".join(needs), needs[-1]
        values[f"{name}.allowed"] = listed(
            f"{radius_m:g} m at {family.name}"
            for radius_m in measured_m
            for family, radii in zip(found.families, allowed, strict=True)
            if radii.low <= radius_m <= radii.high
        )
        values[f"{name}.published_km"] = f"{paper.value(list(MEASURES)[index]):g}"
    if gaps := [case.gaps for case in found.cases if case.gaps]:
        values["gap_offsets"] = _span(np.ravel([each.offset for each in gaps]), ".1f")
        values["gap_depths"] = _span(np.ravel([each.depth for each in gaps]), ".0%")
    return values


def _particle_size(found: particle_size.ParticleSizes, paper: Published) -> Values:
    spanned = particle_size.calibration_range(found)
    return {"range_m": f"{number(spanned.low, 2)} to {number(spanned.high, 2)}"}


# The studies that the article reports: each one's record, and what reads its values.
READERS: dict[str, tuple[type, Callable[[Any, Published], Values]]] = {
    "original": (original.SetUps, _original),
    "original_choices": (kicks.KickChanges, _kick_changes),
    "wander": (wander.Wander, _wander),
    "wakes": (wakes.Wakes, _wakes),
    "bleriot": (bleriot.Bleriot, _bleriot),
    "seeds": (seeds.SeedScatter, _seeds),
    "box_size": (kicks.KickChanges, _box),
    "long_lags": (long_lags.LongLags, _long_lags),
    "pile": (kicks.KickChanges, _pile),
    "particle_size": (particle_size.ParticleSizes, _particle_size),
}
