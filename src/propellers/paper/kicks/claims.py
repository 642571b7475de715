"""The paper's claims about run 9's kicks."""

from dataclasses import astuple, replace

from propellers.paper.evidence import citing, join_claims, obstacle, shortened
from propellers.paper.published import Published
from propellers.paper.runs import name_interval
from propellers.paper.trends.analysis import KickResults
from propellers.report.verdict import Claim, Measured, exact, sentences, within


def kick_claims(results: KickResults, paper: Published) -> list[Claim]:
    texts = [
        ("kicks_gaussian_run9", "Run 9's kicks are Gaussian (p-value)", "kicks_gaussian", ""),
        ("kick_run9", "Run 9's characteristic kick", "kick_run9_m", "m"),
        ("kick_over_analytic", "Run 9's kick over the analytic step", "kick_over_analytic", ""),
    ]
    number = paper.runs["standard"]
    run, reason = results.runs.get(number), obstacle([number], results, paper)
    if reason or run is None or run.kicks is None or run.seeds is None:
        return join_claims(texts, reason, paper)
    length = shortened([number], results, paper)
    centre = ""
    if len(run.seeds.values) > 1:
        centre = (
            f" Ours is seed {run.parameters.seed}, and the interval lies about the mean of"
            f" {len(run.seeds.values)} seeds."
        )
    notes = [
        f"The excess kurtosis is {run.kicks.excess_kurtosis:.2f}, and the correlation of"
        f" successive kicks {run.kicks.lag1_correlation:.2f}.",
        f"Over {name_interval([run.parameters])}. Error by {run.kick_error_method}.{centre}",
        f"The stated formula gives {run.analytic_step_m:.2f} m with r = r_max, and"
        f" {run.effective_step_m:.2f} m with the effective radius, for a ratio of"
        f" {run.kick_m / run.effective_step_m:.1f}.",
    ]
    kick = replace(within(run.seeds.mean, run.seeds.repeat_error), value=run.kick_m)
    over_analytic = Measured(*(value / run.analytic_step_m for value in astuple(kick)))
    values = [exact(run.kicks.p_gaussian), kick, over_analytic]
    findings = [(ours, sentences(note, length)) for ours, note in zip(values, notes, strict=True)]
    return citing(join_claims(texts, findings, paper), run.sources)
