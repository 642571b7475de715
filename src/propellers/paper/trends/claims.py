"""The paper's claims about the two slopes, and about the theory as run 9 calibrates it."""

from dataclasses import replace

from propellers.paper.evidence import citing, join_claims, obstacle, shortened, sources_of
from propellers.paper.published import Published
from propellers.paper.trends.analysis import KickResults, Trend
from propellers.report.verdict import Claim, sentences, within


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
        found = Claim(name, text, paper.claims[name], ours, note=note)
        return citing([found], sources_of(numbers, results))[0]

    return [
        claim("slope_r_max", "Slope of the kick against r_max", results.against_r_max),
        claim("slope_r_moon", "Slope of the kick against R_moon", results.against_r_moon),
    ]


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
        return join_claims(
            texts, reason or f"The calibration is not set to use run {number}.", paper
        )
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
    return citing(join_claims(texts, findings, paper), sources_of([number], results))
