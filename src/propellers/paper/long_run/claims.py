"""The paper's claims about run 17, and our own checks of its diffusivity."""

from dataclasses import replace

from propellers.io.records import Missing
from propellers.paper.evidence import citing, join_claims
from propellers.paper.long_run.analysis import LongRun
from propellers.paper.published import Published
from propellers.paper.runs import name_lag
from propellers.paper.series_fits import SeriesResults
from propellers.report.verdict import Claim, Measured, Statement, at_lag, exact, sentences, spread


def long_run_obstacle(run: LongRun | Missing, paper: Published) -> str:
    if isinstance(run, Missing):
        return run.as_sentence
    if run.parameters.run != paper.runs["long"] or not paper.has_row(run.parameters):
        return f"Run {run.parameters.run} is reduced, or is not the paper's long run."
    if run.compression < 1:
        return f"Run {run.parameters.run} is reduced in length, so the epochs were compressed."
    return ""


def long_run_claims(run: LongRun | Missing, paper: Published) -> list[Claim]:
    texts = [
        ("run17_passes", "Run 17 passes (p-value)", "series_passes", ""),
        ("run17_strays", "Run 17 wanders as far as observed", "longitude_deviation_deg", "deg"),
    ]
    reason = long_run_obstacle(run, paper)
    if reason or isinstance(run, Missing):
        return join_claims(texts, reason, paper)
    epochs = "At synthetic epochs." if run.synthetic_epochs else ""
    method = (
        "The greatest distance from the line through the end points. The interval is that of"
        " Gaussian walks with the run's long-lag diffusivity."
    )
    excursion = replace(spread(run.repeated_excursions_deg), value=run.excursion_deg)
    findings = [(exact(run.diagnosis.test.p_value), epochs), (excursion, sentences(method, epochs))]
    return citing(join_claims(texts, findings, paper), run.sources)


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
    step, lag = map(name_lag, run.diffusivity.lag_per_omega)
    claims = [
        Claim(
            *track,
            Statement(None, one_step.low, one_step.high),
            long_lag,
            "m²/s",
            f"From the whole track, over {lag}. Over {step} it is {one_step.value:.3g}."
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
    return citing(claims, run.sources)
