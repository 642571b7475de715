"""The sentences of `propellers diagonalize`."""

from propellers.report.series_sentences import phrases
from propellers.report.series_sentences.suspects import (
    count_suspects,
    describe_suspects,
    name_lines,
)
from propellers.report.series_sentences.terms import acceleration
from propellers.series.model import Series
from propellers.stats.calibrated import CalibratedTest
from propellers.stats.paper import PaperTest
from propellers.stats.rejection import Rejection

_FEW_RESIDUALS = 20
_SUSPECT_INFLATION = 2.0


def describe_test(series: Series, test: CalibratedTest | PaperTest) -> list[str]:
    if isinstance(test, PaperTest):
        name, n_bins, p_value = "the paper's test", len(test.residuals), f"p = {test.p_value:.2g}"
        details = _describe_paper_test(series, test)
    else:
        name, n_bins = "the calibrated test", len(test.residuals) + 2
        p_value = phrases.p_value(test.p_value, test.draws)
        details = _describe_calibrated_test(series, test)
        details += phrases.narrowed_bins(series, test.n_points_used)
    relation = "rejected as" if test.verdict == "rejected" else "consistent with"
    answer = (
        f"{relation} an integrated Gaussian random walk at the 5% level, by {name} ({p_value})."
    )
    causes = _describe_rejection(series, test.rejection) if test.rejection else []
    return [phrases.opening(series, n_bins, answer), *causes, *details, *series.notes]


def _describe_rejection(series: Series, rejection: Rejection) -> list[str]:
    if rejection.suspects:
        return [
            f"Behind the rejection: {count_suspects(rejection.suspects)}."
            " `propellers fit` measures the diffusivity with such rows allowed for.",
            *describe_suspects(series, rejection.suspects),
        ]
    largest = [
        f"{residual:+.1f}σ at {name_lines(series, lines)}"
        for residual, lines in zip(
            rejection.largest_residuals, rejection.largest_lines, strict=True
        )
    ]
    lines = [f"The largest residuals are {'; '.join(largest)}."]
    if rejection.best_terms is not None:
        lines[0] += " No row stands out as an outlier, a jump or a kick."
    if rejection.best_terms not in (None, ("walk",)):
        name = phrases.model_name(rejection.best_terms or ())
        lines.append(f"The series looks more like {name}; `propellers fit` describes that model.")
    return lines


def _describe_calibrated_test(series: Series, test: CalibratedTest) -> list[str]:
    lines, count = [], len(test.residuals)
    if curve := test.parabola:
        meaning = acceleration(series, None, curve.acceleration, curve.acceleration_error)
        lines.append(
            f"CAUTION: a plain parabola, {meaning}, fits at least as well as any walk. So the"
            " series' curvature is no evidence of a walk."
        )
    p_shape = phrases.p_value(test.p_shape, test.draws)
    lines.append(
        f"The test looks for heavy tails in the residuals ({p_shape})"
        f" and for a correlation between neighbours ({test.lag1:+.2f},"
        f" {phrases.p_value(test.p_lag1, test.draws)})."
    )
    if test.error_inflation is None:
        lines.append("There are no error bars, so the values were taken as nearly exact.")
    elif test.error_inflation > _SUSPECT_INFLATION and test.walk_share < count / 2:
        lines.append(
            f"The test had to enlarge the error bars {test.error_inflation:.3g} times: the points"
            " scatter far more than the bars and a walk can explain."
        )
    if test.verdict == "rejected":
        return lines
    if test.walk_share < _FEW_RESIDUALS:
        lines.append(
            f"The test is weak here: measurement errors dominate all but about"
            f" {test.walk_share:.0f} of the {count} residuals, so most smooth curves pass too."
        )
    return [
        *lines,
        "Passing does not prove that the series is a walk."
        " `propellers fit` compares a walk with other models.",
    ]


def _describe_paper_test(series: Series, test: PaperTest) -> list[str]:
    unit = phrases.value_unit(series)
    scale = f"ĉ = {test.c_hat:.3g} {unit} for steps of {test.step_s:.6g} s"
    if test.drop:
        scale += f", without the {test.drop} largest residuals"
        scale += f" ({test.c_hat_untrimmed:.3g} {unit} with them)"
    return [
        f"{scale}.",
        "This test ignores error bars and assumes a start from rest at zero. Errors, an offset or a"
        " drift can make it reject a true walk and inflate ĉ, and passing does not prove a walk."
        " The calibrated method allows for all three.",
    ]
