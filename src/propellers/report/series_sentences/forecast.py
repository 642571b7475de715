"""The sentences of `propellers fit --forecast`."""

from propellers.report.series_sentences import phrases
from propellers.series.model import Series
from propellers.series.times import SECONDS, format_time
from propellers.stats.results import Fit, History


def describe_forecast(series: Series, fit: Fit, forecast: History) -> list[str]:
    if not fit.best.fits:
        return ["No model fits, so there is no forecast."]
    lines = [_describe_date(series, forecast, i) for i in range(len(forecast.time_s))]
    return [
        *lines,
        "The forecast follows the best model. Its bands leave out the error of a new measurement,"
        " and any new jump or large kick.",
    ]


def _describe_date(series: Series, forecast: History, i: int) -> str:
    band = forecast.value[i], forecast.value_low[i], forecast.value_high[i]
    value = phrases.with_band(*band, phrases.value_unit(series))
    if forecast.mid_time_s is not None:
        return (
            f"The nearest mid-time is {_exact_time(series, forecast.mid_time_s[i])},"
            f" which is {value} after that of the linear ephemeris."
        )
    if forecast.longitude_deg is not None:
        value = f"a longitude of {value}"
    line = f"At {format_time(forecast.time_s[i], series.time_unit)}: {value}"
    if forecast.delta_a_m is not None:
        assert forecast.delta_a_m_low is not None and forecast.delta_a_m_high is not None
        band = forecast.delta_a_m[i], forecast.delta_a_m_low[i], forecast.delta_a_m_high[i]
        line += f"; Δa = {phrases.with_band(*band, 'm')}"
    return f"{line}."


def _exact_time(series: Series, time_s: float) -> str:
    """To a tenth of a second, which a Julian date's usual ten digits do not reach."""
    if series.time_unit in ("jd", "mjd", "day"):
        label = "day" if series.time_unit == "day" else series.time_unit.upper()
        return f"{label} {time_s / SECONDS['day']:.6f}"
    return format_time(time_s, series.time_unit)
