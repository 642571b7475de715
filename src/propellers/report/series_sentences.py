"""Results as plain sentences, each followed by what it does not show."""

import math

import numpy as np

from propellers.series.model import Series
from propellers.series.times import format_time, natural_unit
from propellers.stats import periods
from propellers.stats.analysis import Fit, History
from propellers.stats.calibrated import CalibratedTest
from propellers.stats.comparison import Comparison
from propellers.stats.diffusivity import Interval
from propellers.stats.paper import PaperTest
from propellers.stats.parabola import Parabola
from propellers.stats.shape import verdict

_FEW_RESIDUALS = 20
_SUSPECT_INFLATION = 2.0


def _unit(series: Series) -> str:
    return series.value_unit or "units"


def describe_test(series: Series, test: CalibratedTest | PaperTest) -> list[str]:
    if isinstance(test, PaperTest):
        return [_heading(series, len(test.residuals)), *_describe_paper_test(series, test)]
    lines = [_heading(series, len(test.residuals) + 2)]
    if test.parabola:
        lines.append(_describe_parabola(series, test.parabola))
    lines += [
        f"Calibrated test: {_judgement(test.verdict)} ({_p(test.p_value, test.draws)}).",
        f"Its parts: heavy tails, {_p(test.p_shape, test.draws)}; correlation between neighbouring"
        f" residuals {test.lag1:+.2f}, {_p(test.p_lag1, test.draws)}.",
    ]
    count = len(test.residuals)
    if test.error_inflation is None:
        lines.append("There are no error bars, so the values were taken as nearly exact.")
    elif test.error_inflation > _SUSPECT_INFLATION and test.walk_share < count / 2:
        lines.append(
            f"The test had to enlarge the error bars {test.error_inflation:.3g} times: the points"
            " scatter far more than they and a walk explain."
        )
    if test.verdict == "rejected":
        return [*lines, "This does not show why: outliers, jumps or a smooth signal can all do it."]
    if test.walk_share < _FEW_RESIDUALS:
        lines.append(
            f"The test is weak here: only about {test.walk_share:.0f} of the {count} residuals say"
            " more of the signal than of the errors, so most smooth curves would pass too."
        )
    return [
        *lines,
        "Passing does not show that the series is a walk."
        " `propellers fit` weighs a walk against a sinusoid.",
    ]


def describe_fit(series: Series, fit: Fit) -> list[str]:
    lines = [_heading(series, fit.n_bins)]
    if fit.parabola:
        lines.append(_describe_parabola(series, fit.parabola))
    lines += _describe_walk(series, fit)
    lines.append(_describe_errors(series, fit))
    if fit.comparison:
        lines += _describe_comparison(series, fit.comparison)
    elif fit.n_bins > periods.MAX_POINTS:
        lines.append(
            f"No sinusoid was tried: the period search is limited to {periods.MAX_POINTS} bins."
            " Wider bins would bring it within reach."
        )
    return [
        *lines,
        "None of this shows that the series is a walk: the diffusivity assumes one, and signals"
        " that were not compared can give the same numbers.",
    ]


def describe_forecast(series: Series, forecast: History) -> list[str]:
    lines = []
    for i, time_s in enumerate(forecast.time_s):
        value = _with_band(
            forecast.value[i], forecast.value_low[i], forecast.value_high[i], _unit(series)
        )
        line = f"At {format_time(time_s, series.time_unit)}: {value}"
        if forecast.delta_a_m is not None:
            assert forecast.delta_a_m_low is not None and forecast.delta_a_m_high is not None
            band = forecast.delta_a_m_low[i], forecast.delta_a_m_high[i]
            line += f"; Δa = {_with_band(forecast.delta_a_m[i], *band, 'm')}"
        lines.append(line + ".")
    return [
        *lines,
        "These bands hold if the series is a walk, and leave out the error of a new measurement."
        " A walk goes on in a straight line on average, so a curve that keeps bending leaves them.",
    ]


def describe_particles(
    radius_m: float, interval_95_m: Interval, moonlet_radius_m: float, calibration: float
) -> str:
    factor = "" if calibration == 1 else f"{calibration:g} times "
    return (
        f"For a moonlet of {moonlet_radius_m:g} m, the kick implies a ring particle radius of"
        f" {_estimate(radius_m, interval_95_m, 'm')}. That takes {factor}the paper's"
        " order-of-magnitude step at 40 g/cm² and 1 g/cm³, whose own error the interval leaves out."
    )


def _heading(series: Series, n_bins: int) -> str:
    name = f"{series.name}: " if series.name else ""
    note = f" SYNTHETIC: {series.synthetic}." if series.synthetic else ""
    span = _duration(np.ptp(series.time_s))
    return f"{name}{len(series)} points in {n_bins} bins, over {span}.{note}"


def _describe_paper_test(series: Series, test: PaperTest) -> list[str]:
    unit = _unit(series)
    scale = f"ĉ = {test.c_hat:.3g} {unit} for steps of {test.step_s:.6g} s"
    if test.drop:
        scale += f", without the {test.drop} largest residuals"
        scale += f" ({test.c_hat_untrimmed:.3g} {unit} with them)"
    return [
        f"The paper's test: {_judgement(test.verdict)} (p = {test.p_value:.2g}).",
        f"{scale}.",
        "This test ignores error bars and assumes a start from rest at zero. Errors, an offset or a"
        " drift can make it reject a true walk and inflate ĉ, and passing does not prove a walk."
        " The calibrated method allows for all three.",
    ]


def _describe_parabola(series: Series, parabola: Parabola) -> str:
    name, length = natural_unit(np.ptp(series.time_s))
    acceleration, error = (
        each * length**2 for each in (parabola.acceleration, parabola.acceleration_error)
    )
    return (
        f"CAUTION: a plain parabola, a steady acceleration of {acceleration:.3g} ± {error:.2g}"
        f" {_unit(series)}/{name}², fits at least as well as any walk. So the curve of this"
        " series is evidence neither for a walk nor for a slow sinusoid, whatever the tests below"
        " say."
    )


def _describe_walk(series: Series, fit: Fit) -> list[str]:
    unit = fit.diffusivity_unit.replace("^2", "²").replace("^3", "³")
    if fit.interval_95[0] == 0:
        lines = [f"No walk is detected: the diffusivity is {_limit(fit.interval_95, unit)}."]
    else:
        lines = [
            f"If it is a walk, its diffusivity is {fit.diffusivity:.3g} {unit}"
            f" (68%: {_range(fit.interval_68)}; 95%: {_range(fit.interval_95)})."
        ]
    if fit.kick_m is not None and fit.kick_interval_95_m is not None:
        kick = _estimate(fit.kick_m, fit.kick_interval_95_m, "m")
        return [*lines, f"The rms kick to the semimajor axis in each 1/Ω is then {kick}."]
    name, length = natural_unit(np.ptp(series.time_s))
    best, low, high = (math.sqrt(each * length**3) for each in (fit.diffusivity, *fit.interval_95))
    wander = _estimate(best, (low, high), f"{_unit(series)}/{name}")
    return [*lines, f"In 1 {name}, its slope then wanders by {wander}."]


def _describe_errors(series: Series, fit: Fit) -> str:
    if fit.error_inflation is None or fit.error_inflation_interval_95 is None:
        scatter = _estimate(fit.scatter, fit.scatter_interval_95, _unit(series))
        return f"There are no error bars, so one scatter was fitted to all points: {scatter}."
    low, high = interval = fit.error_inflation_interval_95
    if low == 0 and high > 1:
        return f"The data cannot check the error bars: their inflation is {_limit(interval, '')}."
    reading = "look too small" if low > 1 else "look too large" if high < 1 else "look right"
    inflation = _estimate(fit.error_inflation, interval, "")
    return f"The error bars {reading}: their fitted inflation is {inflation}."


def _describe_comparison(series: Series, comparison: Comparison) -> list[str]:
    p_values = comparison.p_walk_only, comparison.p_sinusoid_only
    walk_stands, sinusoid_stands = (verdict(p) == "consistent" for p in p_values)
    reading = {
        (True, True): "Either alone is enough, so these data cannot tell them apart.",
        (True, False): "A walk needs no added sinusoid, and no sinusoid in that range does alone.",
        (False, True): "A sinusoid is enough and a walk alone is not: do not use the diffusivity.",
        (False, False): "Neither alone is enough, so the diffusivity mixes a walk with more.",
    }[walk_stands, sinusoid_stands]
    walk, sinusoid = (_p(p, comparison.draws) for p in p_values)
    shortest, longest = map(_duration, comparison.period_range_s)
    lines = [
        f"Against a walk and a sinusoid together, with periods from {shortest} to {longest}:"
        f" walk only, {walk}; sinusoid only, {sinusoid}. {reading}"
    ]
    if sinusoid_stands or not walk_stands:
        lines.append(
            f"The best sinusoid has a period of {_duration(comparison.period_s)} and an amplitude"
            f" of {comparison.amplitude:.3g} {_unit(series)}."
        )
        if comparison.period_s > np.ptp(series.time_s) / 2:
            lines[-1] += " Fewer than two cycles were seen, so it is not shown to repeat."
    return lines


def _estimate(best: float, interval_95: Interval, unit: str) -> str:
    if interval_95[0] == 0:
        return _limit(interval_95, unit)
    return f"{best:.3g} {unit}".rstrip() + f" (95%: {_range(interval_95)})"


def _limit(interval_95: Interval, unit: str) -> str:
    return f"less than {interval_95[1]:.3g} {unit}".rstrip() + " (95%)"


def _range(interval: Interval) -> str:
    return f"{interval[0]:.3g} to {interval[1]:.3g}"


def _with_band(value: float, low: float, high: float, unit: str) -> str:
    """With as many digits as the band deserves, however far from zero it lies."""
    digits = max(0, 2 - math.floor(math.log10(max(high - low, 1e-15))))
    return f"{value:.{digits}f} {unit} (95%: {low:.{digits}f} to {high:.{digits}f})"


def _judgement(outcome: str) -> str:
    relation = "rejected as" if outcome == "rejected" else "consistent with"
    return f"{relation} an integrated Gaussian random walk at the 5% level"


def _p(p_value: float, draws: int) -> str:
    """The least p-value of a bootstrap is only a bound."""
    return f"p {'≤' if p_value < 1.5 / (draws + 1) else '='} {p_value:.2g}"


def _duration(seconds: float) -> str:
    name, length = natural_unit(seconds)
    return (
        f"{seconds:.6g} s"
        if name == "s"
        else f"{seconds / length:.3g} {name.replace('day', 'days')}"
    )
