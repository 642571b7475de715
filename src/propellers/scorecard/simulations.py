"""The claims of the paper's section 3: kicks, their trends, the long run and the calibration."""

import math
from collections.abc import Sequence
from dataclasses import astuple, replace

from propellers.analysis.long_run import LongRun
from propellers.analysis.trends import KickResults, Trend
from propellers.io.records import Missing
from propellers.ring.spec import RunParameters
from propellers.scorecard.published import Published, printed_number
from propellers.scorecard.verdict import (
    Claim,
    Measured,
    exact,
    name_runs,
    sentences,
    spread,
    within,
)

# What we measured, if anything, and a note.
Finding = tuple[Measured | None, str]


def obstacle(numbers: Sequence[int], results: KickResults, paper: Published) -> str:
    """Why these runs cannot test the paper, or nothing if they can."""
    absent = [number for number in numbers if number not in results.runs]
    if absent:
        return f"The table lacks {name_runs(absent)}."
    runs = [results.runs[number] for number in numbers]
    altered = [run.parameters.run for run in runs if not paper.has_row(run.parameters)]
    if altered:
        return f"Reduced or changed from the paper's table: {name_runs(altered)}."
    short = [run.parameters.run for run in runs if run.kicks is None]
    return f"Too short to give kicks: {name_runs(short)}." if short else ""


def shortened(numbers: Sequence[int], results: KickResults, paper: Published) -> str:
    short = [
        number
        for number in numbers
        if results.runs[number].parameters.duration_per_omega
        < paper.rows[number].duration_per_omega
    ]
    return f"Reduced in length: {name_runs(short)}." if short else ""


def _claims(
    texts: Sequence[tuple[str, str, str, str]], findings: Sequence[Finding] | str, paper: Published
) -> list[Claim]:
    """Join (id, claim, published key, unit) with findings, or with the reason that none exist."""
    if isinstance(findings, str):
        findings = [(None, findings)] * len(texts)
    return [
        Claim(name, text, paper.claims[key], ours, unit, note)
        for (name, text, key, unit), (ours, note) in zip(texts, findings, strict=True)
    ]


def kick_claims(results: KickResults, paper: Published) -> list[Claim]:
    texts = [
        ("kicks_gaussian_run9", "Run 9's kicks are Gaussian (p-value)", "kicks_gaussian", ""),
        ("kick_run9", "Run 9's characteristic kick", "kick_run9_m", "m"),
        ("kick_over_analytic", "Run 9's kick over the analytic step", "kick_over_analytic", ""),
    ]
    number = paper.runs["standard"]
    run, reason = results.runs.get(number), obstacle([number], results, paper)
    if reason or run is None or run.kicks is None or run.seeds is None:
        return _claims(texts, reason, paper)
    length = shortened([number], results, paper)
    notes = [
        f"The excess kurtosis is {run.kicks.excess_kurtosis:.2f}, and the correlation of"
        f" successive kicks {run.kicks.lag1_correlation:.2f}.",
        f"Error by {run.kick_error_method}.",
        f"The stated formula gives {run.analytic_step_m:.2f} m with r = r_max, and"
        f" {run.effective_step_m:.2f} m with the effective radius, for a ratio of"
        f" {run.kick_m / run.effective_step_m:.1f}.",
    ]
    kick = replace(within(run.seeds.mean, run.seeds.repeat_error), value=run.kick_m)
    over_analytic = Measured(*(value / run.analytic_step_m for value in astuple(kick)))
    values = [exact(run.kicks.p_gaussian), kick, over_analytic]
    findings = [(ours, sentences(note, length)) for ours, note in zip(values, notes, strict=True)]
    return _claims(texts, findings, paper)


def slope_claims(results: KickResults, paper: Published) -> list[Claim]:
    def claim(name: str, text: str, trend: Trend) -> Claim:
        numbers, fit, repeats = paper.runs[name], trend.fit, trend.repeat_fit
        reason = obstacle(numbers, results, paper)
        if reason or not fit or not repeats or sorted(trend.runs[trend.fitted]) != numbers:
            note = reason or "The fit is set to use other runs than the paper's."
            return Claim(name, text, paper.claims[name], None, note=note)
        note = sentences(
            f"Errors by {trend.error_method}. χ² is {fit.chi_squared:.0f} for {len(numbers) - 2}"
            f" degrees of freedom, and the scatter about the line alone would give"
            f" ±{fit.slope_scatter_error:.2f} (1σ).",
            shortened(numbers, results, paper),
        )
        ours = replace(within(repeats.slope, repeats.slope_error), value=fit.slope)
        return Claim(name, text, paper.claims[name], ours, note=note)

    return [
        claim("slope_r_max", "Slope of the kick against r_max", results.against_r_max),
        claim("slope_r_moon", "Slope of the kick against R_moon", results.against_r_moon),
    ]


def long_run_obstacle(run: LongRun | Missing, paper: Published) -> str:
    if isinstance(run, Missing):
        return f"{run.reason[0].upper()}{run.reason[1:]}."
    if run.parameters.run != paper.runs["long"] or not paper.has_row(run.parameters):
        return f"Run {run.parameters.run} is reduced, or is not the paper's long run."
    if run.compression < 1:
        return f"Run {run.parameters.run} is reduced in length, so the epochs were compressed."
    return ""


def long_run_claims(run: LongRun | Missing, paper: Published) -> list[Claim]:
    texts = [
        ("run17_passes", "Run 17 passes (p-value)", "series_passes", ""),
        ("run17_strays", "Run 17 strays as far as observed", "longitude_deviation_deg", "deg"),
    ]
    reason = long_run_obstacle(run, paper)
    if reason or isinstance(run, Missing):
        return _claims(texts, reason, paper)
    epochs = "At synthetic epochs." if run.synthetic_epochs else ""
    method = (
        "The greatest distance from the line through the end points. The interval is that of"
        " Gaussian walks with the run's long-lag diffusivity."
    )
    excursion = replace(spread(run.repeated_excursions_deg), value=run.excursion_deg)
    findings = [(exact(run.diagnosis.test.p_value), epochs), (excursion, sentences(method, epochs))]
    return _claims(texts, findings, paper)


def calibration_claims(results: KickResults, paper: Published) -> list[Claim]:
    texts = [
        ("calibrated_step", "Calibrated step, nominal case", "calibrated_step_m", "m"),
        ("calibrated_walk", "Calibrated walk in 2 years, nominal case", "calibrated_walk_m", "m"),
        ("radius_1sigma", "Particle radius if Blériot's 30 m is 1σ", "radius_1sigma_m", "m"),
        ("radius_2sigma", "Particle radius if Blériot's 30 m is 2σ", "radius_2sigma_m", "m"),
    ]
    found, number = results.calibration, paper.runs["standard"]
    reason = obstacle([number], results, paper)
    if reason or found is None or found.run != number:
        return _claims(texts, reason or f"The calibration is not set to use run {number}.", paper)
    seeds = results.runs[number].seeds
    mean = f", averaged over {len(seeds.values)} seeds" if seeds and len(seeds.values) > 1 else ""
    note = sentences(f"Calibrated on run {number}{mean}.", shortened([number], results, paper))
    powers = [
        (found.step_m, 1),
        (found.walk_m, 1),
        (found.radius_1sigma_m, 2 / 3),
        (found.radius_2sigma_m, 2 / 3),
    ]
    findings = [
        (within(value, value * power * found.relative_error), note) for value, power in powers
    ]
    return _claims(texts, findings, paper)


def mass_variation(row: RunParameters) -> float:
    """The standard deviation of the particles' masses over their mean."""
    return math.sqrt(max(0.0, row.radius_moment(6) / row.radius_moment(3) ** 2 - 1))


def count_claims(results: KickResults, paper: Published) -> list[Claim]:
    claims = []
    for number, row in paper.rows.items():
        run = results.runs.get(number)
        ours, note = None, obstacle([number], results, paper)
        if run and paper.has_row(run.parameters):
            # Drawing until a mass is reached is a renewal process, whose count has this scatter.
            expected = replace(row, particle_count=0).expected_particles
            repeats = within(expected, math.sqrt(expected) * mass_variation(row))
            ours, note = replace(repeats, value=run.n_particles), ""
            if run.parameters.particle_count:
                ours, note = None, "The count was set, not drawn."
        statement = printed_number(row.particle_count, 1)
        claims.append(Claim(f"n_run{number}", f"N of run {number}", statement, ours, note=note))
    return claims
