"""Each study's computed sentence and its table of numbers. Intervals are 95% ones."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from propellers.analysis.calibration import BLERIOT_MOONLET_M, BLERIOT_WALK_M
from propellers.analysis.studies.ensembles import WALK_LAG_PER_OMEGA, EnsembleKick
from propellers.analysis.studies.kick_budget import KickBudgets, Split
from propellers.analysis.studies.kicks import KickChanges, Ratio
from propellers.analysis.studies.long_lags import LongLags
from propellers.analysis.studies.particle_size import Estimate, ParticleSizes
from propellers.analysis.studies.seeds import SeedScatter
from propellers.analysis.studies.study import StudyResult
from propellers.io.records import Missing
from propellers.report.documents import Block, Heading, Table
from propellers.scorecard.published import Published
from propellers.scorecard.verdict import Claim, Measured, at_lag, within, within_factor

Finding = tuple[str, Table]
PART_NAMES = (
    "impacts",
    "the pile's pull",
    "horseshoes",
    "passing particles",
    "impacts and pile together",
)
WALK_STEP = f"step over {WALK_LAG_PER_OMEGA}/Ω"


def study_document(study: StudyResult, paper: Published) -> list[Block]:
    heading = Heading(study.title, 1)
    if isinstance(study.found, Missing):
        return [heading, f"Not computed: {study.found.reason}."]
    sentence, table = _FINDINGS[study.analysis](study.found, paper)
    blocks: list[Block] = [heading, sentence, table, "Brackets hold 95% intervals."]
    if study.reduced:
        blocks += [reduced_note(study), Table(["Reduced run"], [[run] for run in study.reduced])]
    return blocks


def reduced_note(study: StudyResult) -> str:
    note = f"REDUCED in size or length: {len(study.reduced)} of its {study.n_runs} runs."
    return note if study.reduced else ""


def _text(ours: Measured, spec: str = ".2f", unit: str = "") -> str:
    return f"{ours.value:{spec}}{unit} ({ours.low:{spec}} to {ours.high:{spec}})"


def _listed(items: Iterable[str]) -> str:
    return "; ".join(items)


def ratio_interval(ratio: Ratio) -> Measured:
    return within_factor(ratio.value, ratio.log_error)


def _changes(found: KickChanges, paper: Published) -> Finding:
    moved, bounds = [], []
    for change in found.changes:
        kick, step = ratio_interval(change.kick), ratio_interval(change.walk_step)
        if not kick.low <= 1 <= kick.high:
            moved.append(f"{change.variant.name}: kick × {_text(kick)}")
        elif not step.low <= 1 <= step.high:
            moved.append(f"{change.variant.name}: {WALK_STEP} × {_text(step)}")
        else:
            bounds.append(max(kick.high - 1, 1 - kick.low))
    count = len(found.changes)
    sentence = f"Of {count} variant{'s' * (count != 1)}, {len(moved)} stand out, where chance alone"
    sentence += f" would give up to {0.1 * count:.1f}" + f", namely {_listed(moved)}" * bool(moved)
    sentence += f"; no other changes the kick by over {max(bounds):.0%}." if bounds else "."
    rows = [[*_kick_cells(row), "", ""] for row in found.baselines.values()]
    for change in found.changes:
        ratios = (_text(ratio_interval(ratio)) for ratio in (change.kick, change.walk_step))
        rows.append([*_kick_cells(change.variant), *ratios])
    header = ["Variant", "Seeds", "Kick (m)", "Over its row's", f"The same for the {WALK_STEP}"]
    return sentence, Table(header, rows)


def _kick_cells(row: EnsembleKick) -> list[str]:
    mean = within(row.kick.mean, row.kick.mean_error)
    return [row.name, str(len(row.kick.values)), _text(mean, "#.3g")]


def seed_claims(found: SeedScatter, paper: Published) -> list[Claim]:
    """The paper's three numbers, against where one more run or set of runs would fall."""
    rows = {
        row.run: row.kick
        for row in found.ensembles
        if not row.label and paper.has_row(row.parameters)
    }
    claims = []
    if kick := rows.get(paper.runs["standard"]):
        text, ours = f"kick of run {paper.runs['standard']}", within(kick.mean, kick.repeat_error)
        claims.append(Claim("kick_run9", text, paper.claims["kick_run9_m"], ours, "m"))
    for name, text, trend in (
        ("slope_r_max", "slope against r_max", found.against_r_max),
        ("slope_r_moon", "slope against R_moon", found.against_r_moon),
    ):
        fit, runs = trend.repeat_fit, sorted(trend.runs[trend.fitted])
        if fit and runs == paper.runs[name] and set(runs) <= set(rows):
            claims.append(Claim(name, text, paper.claims[name], within(fit.slope, fit.slope_error)))
    return claims


def _comparison(claim: Claim) -> str:
    assert claim.statement and claim.ours, "a study lists only the claims that it can test"
    unit = f" {claim.unit}".rstrip()
    verdict = "agrees, given its rounding, with" if claim.status == "reproduced" else "lies outside"
    ours = _text(claim.ours, unit=unit)
    return f"the paper's {claim.claim}, {claim.statement.printed}{unit}, {verdict} our {ours}"


def _seeds(found: SeedScatter, paper: Published) -> Finding:
    opening = "No row has a second seed"
    if typical := found.typical:
        scatter = _text(Measured(typical.value, typical.low, typical.high), ".1%")
        opening = (
            f"A run's kick scatters by {scatter} between seeds, where the block bootstrap expects"
            f" {typical.own_error:.1%}"
        )
    comparisons = list(map(_comparison, seed_claims(found, paper)))
    rows = [
        [
            *_kick_cells(row),
            f"{row.kick.scatter / row.kick.mean:.1%}" if len(row.kick.values) > 1 else "",
            f"{row.kick.own_error / row.kick.mean:.1%}",
        ]
        for row in found.ensembles
    ]
    header = ["Row", "Seeds", "Mean kick (m)", "Scatter between seeds", "Block bootstrap's error"]
    clauses = [opening, *(comparisons or ["these runs cannot test the paper's numbers"])]
    return _listed(clauses) + ".", Table(header, rows)


def _long_lags(found: LongLags, paper: Published) -> Finding:
    clauses, rows = [], []
    for row in found.ensembles:
        lags, index = row.curve.lag_per_omega, row.long_lag_index
        ratio = at_lag(row.curve, index, row.curve.diffusivity_m2_s[0])
        clause = (
            f"in {row.name} the diffusivity over {lags[index]}/Ω is {_text(ratio)} times the"
            " one-step one"
        )
        if not math.isnan(row.exponent):
            exponent = Measured(row.exponent, row.exponent_low, row.exponent_high)
            clause += (
                f", and from {WALK_LAG_PER_OMEGA}/Ω to {lags[-1]}/Ω Δa grows as t to the power"
                f" {_text(exponent)}"
            )
        clauses.append(clause)
        rows += [
            [row.name, str(row.n_runs), str(lags[each]), _text(at_lag(row.curve, each), ".2e")]
            for each in sorted({0, index, len(lags) - 1})
        ]
    sentence = f"Independent kicks would give 1 and 0.5 here: {_listed(clauses)}."
    return sentence, Table(["Row", "Seeds", "Lag (1/Ω)", "Diffusivity (m²/s)"], rows)


def _shares(split: Split) -> list[str]:
    pairs = zip(split.share, split.share_error, strict=True)
    return [_text(within(share, error), ".0%") for share, error in pairs]


def _kick_budget(found: KickBudgets, paper: Published) -> Finding:
    first = found.budgets[0]
    _, _, horseshoes, passing, together = _shares(first.one_step)
    sentence = (
        f"Of the variance of the kicks in {first.name}, impacts and the pile's pull give"
        f" {together}, horseshoes {horseshoes} and passing particles {passing}; the last alone kick"
        f" by {first.one_step.rms_m[3]:.2f} m of {first.one_step.total_rms_m:.2f} m, where the"
        f" analytic step is {first.analytic_step_m:.2f} m ({first.effective_step_m:.2f} m with the"
        " effective radius); and in every run the parts add up to Δa"
        f" within {max(budget.closure_m for budget in found.budgets):.0e} m."
    )
    rows = [
        [budget.name, str(split.lag_per_omega), f"{split.total_rms_m:.2f} m"]
        + [f"{share}, {rms:.2f} m" for share, rms in zip(_shares(split), split.rms_m, strict=True)]
        for budget in found.budgets
        for split in (budget.one_step, budget.walk)
    ]
    names = [f"{name.capitalize()}: share, rms" for name in PART_NAMES]
    return sentence, Table(["Row", "Lag (1/Ω)", "Whole: rms", *names], rows)


def radius_interval(estimate: Estimate) -> Measured:
    return within_factor(estimate.radius_m, estimate.radius_log_error)


def _particle_size(found: ParticleSizes, paper: Published) -> Finding:
    first, moonlets = found.calibrators[0], found.moonlet_radius_m
    radii = [each.radius_m for row in found.calibrators for each in (row.by_kick, row.by_walk_step)]
    limits = " and ".join(f"{radius:g} m" for radius in paper.occultation_r_max_m.values())
    sentence = (
        f"With independent kicks calibrated on {first.name}, a walk of {BLERIOT_WALK_M:g} m in 2"
        f" years needs particles of up to {found.radius_1sigma_m[0]:.1f} m for a"
        f" {moonlets[0]:g} m moonlet,"
        f" {_text(radius_interval(first.by_kick), '.1f', ' m')} for {BLERIOT_MOONLET_M:g} m and"
        f" {found.radius_1sigma_m[-1]:.1f} m for {moonlets[-1]:g} m, where occultations give"
        f" {limits}; other calibrations move the middle one between {min(radii):.1f} m and"
        f" {max(radii):.1f} m."
    )
    rows = [
        [row.name, f"{row.kick_over_effective_step:.2f}"]
        + [_text(radius_interval(each), ".1f") for each in (row.by_kick, row.by_walk_step)]
        for row in found.calibrators
    ]
    header = ["Calibrated on", "Kick over the analytic step, with the effective radius"]
    header += [f"r_max (m) for {BLERIOT_MOONLET_M:g} m, by the kick", f"By the {WALK_STEP}"]
    return sentence, Table(header, rows)


_FINDINGS: dict[str, Callable[[Any, Published], Finding]] = {
    "kicks": _changes,
    "seeds": _seeds,
    "long_lags": _long_lags,
    "kick_budget": _kick_budget,
    "particle_size": _particle_size,
}
