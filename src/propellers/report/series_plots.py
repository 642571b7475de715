"""The figures of `propellers diagonalize --plot` and `propellers fit --plot`."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from propellers.report import style
from propellers.series.model import Series
from propellers.series.times import format_time, natural_unit
from propellers.stats.analysis import Fit, History
from propellers.stats.calibrated import CalibratedTest
from propellers.stats.kicks import plotting_positions
from propellers.stats.paper import PaperTest

_MANY_POINTS = 2000  # beyond this, points are drawn as an image and without error bars
_PARABOLA_NOTE = "A plain parabola fits at least as well as any walk."


def plot_test(
    paths: Iterable[str | Path], series: Series, test: CalibratedTest | PaperTest
) -> None:
    """The series, its diagonalized residuals in time, and their distribution."""
    is_paper = isinstance(test, PaperTest)
    kept = test.kept if isinstance(test, PaperTest) else np.ones(len(test.residuals), dtype=bool)
    has_rival = isinstance(test, CalibratedTest) and test.parabola is not None
    with style.figure(paths, height=3.8, stamp=_stamp(series, has_rival)) as figure:
        panels = figure.subplot_mosaic("ac;bc", width_ratios=[3, 2])
        data, in_time, shape = panels["a"], panels["b"], panels["c"]
        data.sharex(in_time)
        data.tick_params(labelbottom=False)
        _draw_points(data, series)

        time, dense = _elapsed(series, test.time_s), len(kept) > _MANY_POINTS
        in_time.axhspan(-2, 2, color=style.FAINT, alpha=0.2, linewidth=0, label=r"$\pm 2\sigma$")
        in_time.plot(time[kept], test.residuals[kept], ".", rasterized=dense)
        if not kept.all():
            in_time.plot(time[~kept], test.residuals[~kept], "x", c=style.PAPER, label="dropped")
        if np.abs(test.residuals).max() > 10:
            in_time.set_yscale("symlog", linthresh=3)
        in_time.set(xlabel=_time_label(series), ylabel="Diagonalized residual")
        in_time.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=2, borderaxespad=0)

        ordered, gaussian = np.sort(test.residuals[kept]), np.linspace(-3.5, 3.5, 200)
        shape.plot(gaussian, ndtr(gaussian), color=style.MODEL, label="unit Gaussian")
        shape.plot(
            ordered, plotting_positions(len(ordered)), "o", label="residuals", rasterized=dense
        )
        shape.set(xlabel="Diagonalized residual", ylabel="Cumulative fraction")
        method = "Paper's" if is_paper else "Calibrated"
        shape.set_title(f"{method} test: {test.verdict}, $p$ = {test.p_value:.2g}")
        shape.legend(loc="upper left")


def plot_fit(
    paths: Iterable[str | Path],
    series: Series,
    fit: Fit,
    history: History,
    forecast: History | None = None,
) -> None:
    """The smoothed series and its rate (Δa for longitudes), with their bands."""
    with style.figure(paths, height=4.8, stamp=_stamp(series, fit.parabola is not None)) as figure:
        top, bottom = figure.subplots(2, sharex=True, height_ratios=[3, 2])
        _draw_points(top, series)
        for axes, (middle, low, high) in zip((top, bottom), _curves(series, history), strict=True):
            time = _elapsed(series, history.time_s)
            axes.plot(time, middle, color=style.MODEL, label="smoothed, if a walk")
            axes.fill_between(time, low, high, color=style.FAINT, alpha=0.4, lw=0, label="95% band")
        if forecast is not None:
            curves, time = _curves(series, forecast), _elapsed(series, forecast.time_s)
            for axes, (middle, *band) in zip((top, bottom), curves, strict=True):
                reach = np.abs(np.array(band) - middle)
                axes.errorbar(time, middle, reach, fmt="s", color=style.SECOND, label="forecast")
        top.legend()
        slope = f"Slope ({style.plain(series.value_unit or 'units')}/{_time_unit(series)[0]})"
        bottom.set_ylabel(r"$\Delta a$ (m)" if series.is_longitude else slope)
        bottom.set(xlabel=_time_label(series), title=_fit_title(fit))


def _fit_title(fit: Fit) -> str:
    unit = style.plain(fit.diffusivity_unit).replace("^2", "²").replace("^3", "³")
    low, high = fit.interval_95
    title = f"$D$ < {high:.2g} {unit} (95%)"
    if low:
        title = f"$D$ = {fit.diffusivity:.2g} {unit} (95%: {low:.2g} to {high:.2g})"
    if fit.comparison:
        title += f";  walk only, $p$ = {fit.p_walk_only:.2g}"
        title += f";  sinusoid only, $p$ = {fit.p_sinusoid_only:.2g}"
    return title


def _curves(series: Series, history: History) -> list[np.ndarray]:
    values = np.array([history.value, history.value_low, history.value_high])
    if series.is_longitude:
        return [
            values,
            np.array([history.delta_a_m, history.delta_a_m_low, history.delta_a_m_high]),
        ]
    rates = np.array([history.rate, history.rate_low, history.rate_high])
    return [values, rates * _time_unit(series)[1]]


def _draw_points(axes: Axes, series: Series) -> None:
    dense = len(series) > _MANY_POINTS
    time, error = _elapsed(series, series.time_s), None if dense else series.error
    axes.errorbar(
        time,
        series.value,
        error,
        fmt=".",
        elinewidth=0.6,
        rasterized=dense,
        label="series",
        zorder=1.5,
    )
    unit = f" ({style.plain(series.value_unit)})" if series.value_unit else ""
    axes.set_ylabel(("Longitude" if series.is_longitude else "Value") + unit)
    axes.set_title(style.plain(Path(series.name).name))


def _stamp(series: Series, has_rival: bool) -> str:
    notes = [f"SYNTHETIC: {series.synthetic}."] if series.synthetic else []
    return " ".join(notes + [_PARABOLA_NOTE] * has_rival)


def _time_unit(series: Series) -> tuple[str, float]:
    return natural_unit(np.ptp(series.time_s))


def _elapsed(series: Series, time_s: np.ndarray) -> np.ndarray:
    return (time_s - series.time_s[0]) / _time_unit(series)[1]


def _time_label(series: Series) -> str:
    start = (
        format_time(series.time_s[0], series.time_unit) if series.time_s[0] else "the first point"
    )
    return f"Time since {start} ({_time_unit(series)[0]})"
