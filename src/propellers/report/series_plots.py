"""The figures of `propellers diagonalize --plot` and `propellers fit --plot`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator
from numpy.polynomial import Polynomial
from scipy.special import ndtr

from propellers.report import style
from propellers.report.panels import outcome
from propellers.report.series_sentences.phrases import model_name, time_unit, with_powers
from propellers.report.verdict import sentences
from propellers.series.model import Series
from propellers.series.times import format_time
from propellers.stats.best.suspects import Suspect
from propellers.stats.calibrated import CalibratedTest
from propellers.stats.kicks import plotting_positions
from propellers.stats.paper import PaperTest
from propellers.stats.results import Fit, History

_MANY_POINTS = 2000  # beyond this, points are drawn as an image and without error bars
_PARABOLA_NOTE = "A plain parabola fits at least as well as any walk."
_SUSPECT_STYLES: dict[str, dict[str, Any]] = {
    "outlier": {"color": style.WARNING, "marker": "o", "ms": 7, "mfc": "none", "ls": ""},
    "jump": {"color": style.WARNING, "ls": "--", "lw": 0.8},
    "kick": {"color": style.THIRD, "ls": ":", "lw": 1.3},
}


def plot_test(
    paths: Iterable[str | Path], series: Series, test: CalibratedTest | PaperTest
) -> None:
    """The series, its diagonalized residuals in time, and their distribution."""
    is_paper = isinstance(test, PaperTest)
    kept = test.kept if isinstance(test, PaperTest) else np.ones(len(test.residuals), dtype=bool)
    has_rival = isinstance(test, CalibratedTest) and test.parabola is not None
    with style.figure(
        paths, height=3.8, stamp=_stamp(series, _PARABOLA_NOTE if has_rival else "")
    ) as figure:
        panels = figure.subplot_mosaic("ac;bc", width_ratios=[3, 2])
        data, in_time, shape = panels["a"], panels["b"], panels["c"]
        data.sharex(in_time)
        data.tick_params(labelbottom=False)
        line = Polynomial.fit(series.time_s, series.value, 1)
        _draw_points(data, series, line)
        if test.rejection and test.rejection.suspects:
            _mark_suspects(data, series, test.rejection.suspects, line)
            data.legend()

        time, dense = _elapsed(series, test.time_s), len(kept) > _MANY_POINTS
        in_time.axhspan(-2, 2, color=style.FAINT, alpha=0.2, linewidth=0)
        in_time.plot(time[kept], test.residuals[kept], ".", rasterized=dense)
        if not kept.all():
            in_time.plot(time[~kept], test.residuals[~kept], "x", c=style.PAPER, label="dropped")
            in_time.legend()
        if np.abs(test.residuals).max() > 10:
            in_time.set_yscale("symlog", linthresh=3)
        in_time.set(xlabel=_time_label(series), ylabel="Diagonalized\nresidual (grey: ±2)")
        figure.align_ylabels([data, in_time])

        ordered, gaussian = np.sort(test.residuals[kept]), np.linspace(-3.5, 3.5, 200)
        shape.plot(gaussian, ndtr(gaussian), color=style.MODEL, label="unit Gaussian")
        shape.plot(
            ordered, plotting_positions(len(ordered)), "o", label="residuals", rasterized=dense
        )
        shape.set(xlabel="Diagonalized residual", ylabel="Cumulative fraction")
        method = "Paper's" if is_paper else "Calibrated"
        style.label_panel(shape, f"{method} test: {outcome(test)}")
        shape.legend(loc="upper left")


def plot_fit(
    paths: Iterable[str | Path],
    series: Series,
    fit: Fit,
    history: History,
    forecast: History | None = None,
) -> None:
    """The detrended series and its best model, the residuals, and the rate (Δa for longitudes)."""
    best, series = fit.best, _without_offsets(series, fit)
    during = history.time_s <= series.time_s[-1]
    during &= history.time_s >= series.time_s[0]
    if during.sum() > 1:
        line = Polynomial.fit(history.time_s[during], history.value[during], 1)
    else:
        line = Polynomial.fit(series.time_s, series.value, 1)
    with style.figure(paths, height=6.0, stamp=_stamp(series, _caution(fit))) as figure:
        top, middle, bottom = figure.subplots(3, sharex=True, height_ratios=[5, 2, 2.5])
        _draw_points(top, series, line)
        time, label = _elapsed(series, history.time_s), "best model"
        if not best.fits:
            label = "closest model, which does not fit"
        for axes, (mean, low, high) in zip(
            (top, bottom), _curves(series, history, line), strict=True
        ):
            axes.plot(time, mean, color=style.MODEL, lw=0.8, label=label, zorder=2.5)
            if best.fits:
                axes.fill_between(
                    time, low, high, color=style.FAINT, alpha=0.4, lw=0, label="95% band"
                )
        if forecast is not None and best.fits:
            curves, time = _curves(series, forecast, line), _elapsed(series, forecast.time_s)
            for axes, (mean, *band) in zip((top, bottom), curves, strict=True):
                reach = np.abs(np.array(band) - mean)
                axes.errorbar(time, mean, reach, fmt="s", color=style.SECOND, label="forecast")
        _mark_suspects(top, series, fit.suspects, line)
        _draw_residuals(middle, series, fit)
        top.set_title(f"{top.get_title('left')}\n{_fit_title(fit)}")
        figure.legend(*top.get_legend_handles_labels(), loc="outside lower center", ncols=4)
        slope = f"Slope ({style.plain(series.value_unit or 'units')}/{time_unit(series)[0]})"
        bottom.set_ylabel(r"$\Delta a$ (m)" if fit.semimajor_axis_m else slope)
        bottom.set_xlabel(_time_label(series))
        bottom.locator_params(axis="y", min_n_ticks=3)
        figure.align_ylabels()


def _caution(fit: Fit) -> str:
    if not fit.best.fits:
        return "No model fits this series, so the curve is not to be trusted."
    if any(each.terms == ("parabola",) for each in fit.best.rivals):
        return "A plain parabola fits almost as well."
    return ""


def _fit_title(fit: Fit) -> str:
    model, name = fit.best, f"Best model: {model_name(fit.best.terms)}"
    if not fit.best.fits:
        return f"Closest model: {model_name(fit.best.terms)}"
    unit, (low, high) = with_powers(style.plain(fit.diffusivity_unit)), model.interval_95
    if low:
        interval = f"{_typeset(low)} to {_typeset(high)}"
        return f"{name};  $D$ = {_typeset(model.diffusivity)} {unit} (95%: {interval})"
    return f"{name};  $D$ < {_typeset(high)} {unit} (95%)"


def _typeset(value: float) -> str:
    """Two figures, with a power of ten if the number is far from 1."""
    if 0.01 <= value < 100 or value == 0 or not np.isfinite(value):
        return f"{float(f'{value:.2g}'):g}"
    figures, power = f"{value:.1e}".split("e")
    return rf"${figures} \times 10^{{{int(power)}}}$"


def _without_offsets(series: Series, fit: Fit) -> Series:
    if not fit.best.offsets or series.instrument is None:
        return series
    offsets = np.array(fit.best.offsets)[np.unique(series.instrument, return_inverse=True)[1]]
    return replace(series, value=series.value - offsets)


def _curves(series: Series, history: History, line: Polynomial) -> list[np.ndarray]:
    """The value and the rate, less those of the line, each as its mean and its band's ends."""
    values = np.array([history.value, history.value_low, history.value_high])
    if history.residual is not None:
        values += history.residual - history.value
    values -= line(history.time_s)
    if history.delta_a_m is not None:
        return [
            values,
            np.array([history.delta_a_m, history.delta_a_m_low, history.delta_a_m_high]),
        ]
    rates = np.array([history.rate, history.rate_low, history.rate_high])
    return [values, rates * time_unit(series)[1]]


def _draw_points(axes: Axes, series: Series, line: Polynomial) -> None:
    dense = len(series) > _MANY_POINTS
    time, value = _elapsed(series, series.time_s), series.value - line(series.time_s)
    if dense or series.error is None:
        axes.plot(time, value, ".", rasterized=dense, label="series", zorder=1.5)
    else:
        style.plot_measurements(axes, time, value, series.error, r"series, $\pm 1\sigma$")
    unit = f" ({style.plain(series.value_unit)})" if series.value_unit else ""
    name = "Longitude" if series.is_longitude else "Mid-time" if series.ephemeris else "Value"
    axes.set_ylabel(f"{name},\ndetrended{unit}")
    axes.set_title(style.plain(Path(series.name).name))


def _draw_residuals(axes: Axes, series: Series, fit: Fit) -> None:
    axes.set_ylabel("Residual ($\\sigma$)\n(grey: ±2)")
    time, residuals = _elapsed(series, fit.best.residual_time_s), fit.best.residuals
    axes.axhspan(-2, 2, color=style.FAINT, alpha=0.2, linewidth=0)
    informative = residuals != 0
    axes.plot(time[informative], residuals[informative], ".", rasterized=len(time) > _MANY_POINTS)
    for suspect in fit.suspects:
        at = _elapsed(series, np.array(suspect.time_s))
        if suspect.kind == "outlier":
            axes.plot(at, suspect.size / suspect.size_error, **_SUSPECT_STYLES["outlier"])
        else:
            axes.axvline(float(at), **_SUSPECT_STYLES[suspect.kind])
    if max(np.abs(axes.get_ylim())) > 10:
        axes.set_yscale("symlog", linthresh=3, linscale=2)
        decades = 10.0 ** np.arange(1, 13, 1 + int(np.log10(max(np.abs(axes.get_ylim()))) // 2))
        axes.yaxis.set_major_locator(FixedLocator([*-decades, -2, 0, 2, *decades]))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.margins(y=0.1)


def _mark_suspects(
    axes: Axes, series: Series, suspects: Sequence[Suspect], line: Polynomial
) -> None:
    lines = np.arange(1, 1 + len(series)) if series.line is None else series.line
    wrong = np.isin(lines, [n for each in suspects if each.kind == "outlier" for n in each.lines])
    if wrong.any():
        time_s, value = series.time_s[wrong], series.value[wrong]
        style_of = _SUSPECT_STYLES["outlier"]
        axes.plot(_elapsed(series, time_s), value - line(time_s), label="outlier", **style_of)
    for kind in ("jump", "kick"):
        times = _elapsed(series, np.array([each.time_s for each in suspects if each.kind == kind]))
        for number, time in enumerate(times):
            axes.axvline(time, label=None if number else kind, **_SUSPECT_STYLES[kind])


def _stamp(series: Series, caution: str) -> str:
    return sentences(f"SYNTHETIC: {series.synthetic}." if series.synthetic else "", caution)


def _elapsed(series: Series, time_s: np.ndarray) -> np.ndarray:
    return (time_s - series.time_s[0]) / time_unit(series)[1]


def _time_label(series: Series) -> str:
    start = (
        format_time(series.time_s[0], series.time_unit) if series.time_s[0] else "the first point"
    )
    return f"Time since {start} ({time_unit(series)[0]})"
