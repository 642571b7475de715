"""Figures 2 and 3."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from propellers.paper.diagnosis_panels import epochs_stamp, outcome, plot_diagnosis, plot_track
from propellers.paper.published import Published
from propellers.paper.walks.analysis import Experiment, Experiments
from propellers.report import style


def gaussian_walk(paths: Sequence[str], experiments: Experiments, paper: Published) -> None:
    with style.figure(paths, stamp=epochs_stamp(experiments.synthetic_epochs)) as canvas:
        left, right = canvas.subplots(1, 2)
        _plot_experiment(left, right, experiments.gaussian, experiments.error_fraction)
        left.set_title("Integrated Gaussian walk with 1 m kicks")
        test, true_c = experiments.gaussian.example.test, experiments.true_c_deg
        ratios = f"{test.c_hat / true_c:.2f} ({test.c_hat_untrimmed / true_c:.2f} untrimmed)"
        _corner(right, rf"$\hat c/c$ = {ratios}", 0.11)
        _corner(right, f"paper, trimmed: {paper.value('c_hat_ratio'):g}", 0.04, style.PAPER)


def levy_flight(paths: Sequence[str], experiments: Experiments, paper: Published) -> None:
    with style.figure(paths, stamp=epochs_stamp(experiments.synthetic_epochs)) as canvas:
        left, right = canvas.subplots(1, 2)
        _plot_experiment(left, right, experiments.levy, experiments.error_fraction)
        left.set_title("Integrated Lévy flight (arbitrary scale)")


def _plot_experiment(left: Axes, right: Axes, experiment: Experiment, fraction: float) -> None:
    plot_track(left, experiment.example.track)
    noisy = experiment.noisy_example
    right.plot(
        noisy.sorted_residuals,
        noisy.cumulative_fraction,
        "s",
        markersize=2.6,
        markerfacecolor="none",
        markeredgewidth=0.6,
        color=style.SECOND,
        label=f"with {fraction:.0%} errors:\n{outcome(noisy)}",
    )
    plot_diagnosis(right, experiment.example)


def _corner(axes: Axes, text: str, height: float, color: str = style.MODEL) -> None:
    axes.text(0.97, height, text, transform=axes.transAxes, ha="right", fontsize=8, color=color)
