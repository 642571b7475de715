"""The two panels that Figures 1 to 4 and 6 share: longitudes, and the paper's test of them."""

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from propellers.paper.diagnosis import Diagnosis, Track
from propellers.report import style

_RESIDUAL_LIMIT = 3.5


def epochs_stamp(synthetic: bool) -> str:
    return "At SYNTHETIC epochs, which stand in for Blériot's." if synthetic else ""


def plot_track(axes: Axes, track: Track, label: str | None = None) -> None:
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


def plot_diagnosis(axes: Axes, diagnosis: Diagnosis) -> None:
    residuals = diagnosis.sorted_residuals
    limit = max(_RESIDUAL_LIMIT, 1.08 * np.abs(residuals).max())
    grid = np.linspace(-limit, limit, 200)
    axes.plot(grid, ndtr(grid), color=style.MODEL, label="unit Gaussian")
    kept = f"{len(residuals)} kept, {len(diagnosis.dropped_residuals)} dropped"
    axes.plot(residuals, diagnosis.cumulative_fraction, "o", color=style.DATA, label=kept)
    axes.set(xlim=(-limit, limit), ylim=(-0.03, 1.03), ylabel="Cumulative fraction")
    axes.set_xlabel(r"Diagonalized residual $\tilde r/\hat c$")
    style.label_panel(axes, f"The paper's test: {outcome(diagnosis)}")
    axes.legend(loc="upper left", reverse=True, handlelength=1.2)


def outcome(diagnosis: Diagnosis) -> str:
    p_value = diagnosis.test.p_value
    relation = "< 0.001" if p_value < 0.001 else f"= {p_value:.2g}"
    return f"{diagnosis.test.verdict}, $p$ {relation}"
