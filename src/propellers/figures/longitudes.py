"""Figures 1 to 4 and 6: a series of longitudes, and the paper's test beside it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from propellers.analysis.diagnosis import Diagnosis, Track
from propellers.analysis.experiments import Experiment, Experiments
from propellers.analysis.long_run import LongRun
from propellers.analysis.observations import Observations
from propellers.report import style
from propellers.scorecard.published import Published

_STAND_IN = "SYNTHETIC: a Gaussian walk with errors, in place of Blériot's measured longitudes."
SYNTHETIC_EPOCHS = "At SYNTHETIC epochs, which stand in for Blériot's."
_RESIDUAL_LIMIT = 3.5


def observed_longitudes(paths: Sequence[str], observed: Observations, paper: Published) -> None:
    with style.figure(paths, stamp=_STAND_IN * observed.synthetic) as canvas:
        axes = canvas.subplots()
        _plot_track(axes, observed.track)
        axes.set_title(f"{_subject(observed)}: {len(observed.series)} longitudes")


def observed_test(paths: Sequence[str], observed: Observations, paper: Published) -> None:
    with style.figure(paths, stamp=_STAND_IN * observed.synthetic) as canvas:
        left, right = canvas.subplots(1, 2)
        _plot_track(left, observed.diagnosis.track)
        left.set_title(f"{_subject(observed)}: {len(observed.binned)} bins")
        label = f"{len(observed.realizations)} redrawn within\nthe error bars"
        for index, each in enumerate(observed.realizations):
            right.plot(
                each.sorted_residuals,
                each.cumulative_fraction,
                color=style.FAINT,
                linewidth=0.5,
                label=None if index else label,
            )
        _plot_test(right, observed.diagnosis)


def gaussian_walk(paths: Sequence[str], experiments: Experiments, paper: Published) -> None:
    with style.figure(paths, stamp=SYNTHETIC_EPOCHS * experiments.synthetic_epochs) as canvas:
        left, right = canvas.subplots(1, 2)
        _plot_experiment(left, right, experiments.gaussian, experiments.error_fraction)
        left.set_title("Integrated Gaussian walk with 1 m kicks")
        test, true_c = experiments.gaussian.example.test, experiments.true_c_deg
        ratios = f"{test.c_hat / true_c:.2f} ({test.c_hat_untrimmed / true_c:.2f} untrimmed)"
        _corner(right, rf"$\hat c/c$ = {ratios}", 0.11)
        _corner(right, f"paper, trimmed: {paper.value('c_hat_ratio'):g}", 0.04, style.PAPER)


def levy_flight(paths: Sequence[str], experiments: Experiments, paper: Published) -> None:
    with style.figure(paths, stamp=SYNTHETIC_EPOCHS * experiments.synthetic_epochs) as canvas:
        left, right = canvas.subplots(1, 2)
        _plot_experiment(left, right, experiments.levy, experiments.error_fraction)
        left.set_title("Integrated Lévy flight (arbitrary scale)")


def long_run(paths: Sequence[str], run: LongRun, paper: Published) -> None:
    stamps = [f"REDUCED run: {run.reduced}."] * bool(run.reduced)
    stamps += [SYNTHETIC_EPOCHS] * run.synthetic_epochs
    if run.compression < 1:
        stamps.append(
            f"The {len(run.series)} epochs are compressed to {run.compression:.1%} of their span"
            " to fit into the run, with every gap at least δt."
        )
    with style.figure(paths, stamp=" ".join(stamps)) as canvas:
        left, right = canvas.subplots(1, 2)
        whole = run.whole_track
        left.plot(whole.time_years, whole.longitude_deg, color=style.FAINT, label="whole track")
        _plot_track(left, run.diagnosis.track, f"{len(run.series)} epochs")
        left.set_title(f"The moonlet of run {run.parameters.run}")
        left.legend()
        _plot_test(right, run.diagnosis)


def _subject(observed: Observations) -> str:
    return "Stand-in for Blériot" if observed.synthetic else "Blériot"


def _plot_track(axes: Axes, track: Track, label: str | None = None) -> None:
    axes.axhline(0, color=style.FAINT, linewidth=0.5, linestyle=":")
    axes.errorbar(
        track.time_years,
        track.longitude_deg,
        track.error_deg,
        fmt="o",
        markersize=3,
        elinewidth=0.7,
        color=style.DATA,
        label=label,
    )
    axes.set_xlabel("Time since the first epoch (yr)")
    axes.set_ylabel(r"Longitude residual $\Delta\lambda$ (deg)")


def _plot_experiment(left: Axes, right: Axes, experiment: Experiment, fraction: float) -> None:
    _plot_track(left, experiment.example.track)
    noisy = experiment.noisy_example
    right.plot(
        noisy.sorted_residuals,
        noisy.cumulative_fraction,
        "s",
        markersize=2.6,
        markerfacecolor="none",
        markeredgewidth=0.6,
        color=style.SECOND,
        label=f"with {fraction:.0%} errors:\n{_outcome(noisy)}",
    )
    _plot_test(right, experiment.example)


def _plot_test(axes: Axes, diagnosis: Diagnosis) -> None:
    residuals = diagnosis.sorted_residuals
    limit = max(_RESIDUAL_LIMIT, 1.08 * np.abs(residuals).max())
    grid = np.linspace(-limit, limit, 200)
    axes.plot(grid, ndtr(grid), color=style.MODEL, label="unit Gaussian")
    kept = f"{len(residuals)} kept, {len(diagnosis.dropped_residuals)} dropped"
    axes.plot(residuals, diagnosis.cumulative_fraction, "o", color=style.DATA, label=kept)
    axes.set(xlim=(-limit, limit), ylim=(-0.03, 1.03), ylabel="Cumulative fraction")
    axes.set_xlabel(r"Diagonalized residual $\tilde r/\hat c$")
    axes.set_title(f"The paper's test: {_outcome(diagnosis)}")
    axes.legend(loc="upper left", reverse=True, handlelength=1.2)


def _outcome(diagnosis: Diagnosis) -> str:
    p_value = diagnosis.test.p_value
    relation = "< 0.001" if p_value < 0.001 else f"= {p_value:.2g}"
    return f"{diagnosis.test.verdict}, $p$ {relation}"


def _corner(axes: Axes, text: str, height: float, color: str = style.MODEL) -> None:
    axes.text(0.97, height, text, transform=axes.transAxes, ha="right", fontsize=8, color=color)
