"""Rows that the paper lacks. One of our measurements takes the place of its statement."""

import math
from collections.abc import Iterable

from propellers.analysis.engines import EngineComparison
from propellers.analysis.long_run import LongRun
from propellers.io.records import Missing
from propellers.paper.series_fits import SeriesResults
from propellers.scorecard.published import Published, Statement
from propellers.scorecard.simulations import long_run_obstacle
from propellers.scorecard.verdict import Claim, Measured, at_lag, sentences, within

_EQUAL = Statement(None, 1.0, 1.0)


def engine_claims(comparison: EngineComparison, expected_runs: Iterable[int]) -> list[Claim]:
    claims = []
    for number in sorted({*expected_runs, *comparison.pairs}):
        pair = comparison.pairs.get(number)
        ours, note = None, "There is no pair of runs from the two engines with these settings."
        if pair and pair.fast.kicks and pair.reference.kicks:
            runs = (pair.fast, pair.reference)
            ratio = pair.fast.kick_m / pair.reference.kick_m
            ours = within(ratio, ratio * math.hypot(*(r.kick_error_m / r.kick_m for r in runs)))
            note = (
                f"{pair.fast.kick_m:.2f} m against {pair.reference.kick_m:.2f} m, from"
                f" {pair.fast.n_kicks} kicks each."
            )
        text = f"Run {number}'s kick on the fast engine over that on REBOUND's own"
        claims.append(Claim(f"engines_run{number}", text, _EQUAL, ours, note=note))
    return claims


def diffusivity_claims(
    run: LongRun | Missing, results: SeriesResults | Missing, paper: Published
) -> list[Claim]:
    track = ("diffusivity_run17_track", "Run 17's long-lag diffusivity equals its one-step one")
    fitted = (
        "diffusivity_run17_fit",
        "A fit to its noisy longitudes finds that of its whole track",
    )
    reason = long_run_obstacle(run, paper)
    if reason or isinstance(run, Missing) or isinstance(results, Missing):
        return [Claim(*each, None, None, "m²/s", reason) for each in (track, fitted)]
    one_step, long_lag = at_lag(run.diffusivity, 0), at_lag(run.diffusivity, -1)
    lag = run.diffusivity.lag_per_omega[-1]
    return [
        Claim(
            *track,
            Statement(None, one_step.low, one_step.high),
            long_lag,
            "m²/s",
            f"From the whole track, over {lag:.0f}/Ω. Over 1/Ω it is {one_step.value:.3g}."
            " The two agree if the kicks are independent, as the paper assumes.",
        ),
        Claim(
            *fitted,
            Statement(None, long_lag.low, long_lag.high),
            Measured(results.fit.diffusivity, *results.fit.interval_95),
            "m²/s",
            sentences(
                f"From {len(run.series)} longitudes. The whole track gives {long_lag.value:.3g}.",
                "At synthetic epochs." if run.synthetic_epochs else "",
            ),
        ),
    ]
