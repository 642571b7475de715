"""A propeller's two gaps, measured on its time-averaged map."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from propellers.paper.analysis.runs import Run
from propellers.report import style
from propellers.ring.spec import RunParameters
from propellers.studies.shared.labels import name_sizes

# The stretch of each gap that is averaged, clear of the pile and of the box's edge.
DOWNSTREAM_HILL_RADII = (4, 12)
_WIDEST_OFFSET_HILL_RADII = 4


@dataclass(frozen=True)
class Gaps:
    """Lengths are in Hill radii, and densities are shares of the undisturbed ring's."""

    record_tag = "gaps"

    x: np.ndarray
    y: np.ndarray
    density: np.ndarray  # on x and y
    profiles: np.ndarray  # across the outer and the inner gap, against the offset to its own side
    offset: np.ndarray  # of each profile's lowest point
    depth: np.ndarray  # one less the density there


def measure_gaps(records: Sequence[Run]) -> Gaps | None:
    """From the mean of these runs' maps. None if they have none, or too short a box."""
    maps = [run.groups["maps"] for run in records if run.groups.get("maps")]
    if not maps:
        return None
    row = records[0].parameters
    x, y = (maps[0][name] / row.hill_radius_m for name in ("x_m", "y_m"))
    density = np.average(
        [each["surface_density_kg_m2"] / row.surface_density_kg_m2 for each in maps],
        axis=0,
        weights=[each["n_averaged"] for each in maps],
    )
    # Outer particles lag, so the outer gap lies at y < 0. A half turn puts the inner one there.
    downstream = (-y >= DOWNSTREAM_HILL_RADII[0]) & (-y <= DOWNSTREAM_HILL_RADII[1])
    if not downstream.any():
        return None
    profiles = np.array(
        [each[:, downstream].mean(axis=1) for each in (density, density[::-1, ::-1])]
    )
    offset, lowest = np.transpose([_lowest_point(x, profile) for profile in profiles])
    return Gaps(x, y, density, profiles, offset, 1 - lowest)


def _lowest_point(x: np.ndarray, profile: np.ndarray) -> tuple[float, float]:
    """The vertex of a parabola through the five cells around the least density."""
    searched = np.flatnonzero((x > 0) & (x < _WIDEST_OFFSET_HILL_RADII))
    least = searched[np.argmin(profile[searched])]
    near = slice(max(0, least - 2), least + 3)
    parabola = np.polynomial.Polynomial.fit(x[near], profile[near], 2)
    places = np.linspace(x[near][0], x[near][-1], 101)
    place = places[np.argmin(parabola(places))]
    return float(place), max(0.0, float(parabola(place)))


def draw_map(canvas: Figure, axes: Axes, row: RunParameters, gaps: Gaps) -> None:
    x_km, y_km = (each * row.hill_radius_m / 1000 for each in (gaps.x, gaps.y))
    image = axes.pcolormesh(y_km, x_km, gaps.density, cmap="cividis", vmin=0, vmax=2)
    image.set_rasterized(True)
    axes.set(xlabel="Along the orbit (km)", ylabel="Radial (km)", aspect="equal")
    style.label_panel(axes, f"Particles of {name_sizes(row)}")
    canvas.colorbar(image, ax=axes, extend="max", label=r"$\Sigma/\Sigma_0$", pad=0.01, shrink=0.9)


def draw_profiles(axes: Axes, mapped: Sequence[tuple[RunParameters, Gaps]]) -> None:
    shades = colormaps["viridis"](np.linspace(0, 0.8, len(mapped)))
    for (row, gaps), shade in zip(mapped, shades, strict=True):
        # The band that feeds an open box lies along its edges.
        inside = np.abs(gaps.x) < 0.9 * gaps.x.max()
        profile = gaps.profiles.mean(axis=0)
        axes.plot(gaps.x[inside], profile[inside], color=shade, label=f"{row.r_max_m:g} m")
    near, far = DOWNSTREAM_HILL_RADII
    axes.set(xlabel="Radial offset (Hill radii)", ylim=(0, None))
    axes.set_ylabel(rf"$\Sigma/\Sigma_0$, {near}–{far} Hill radii behind", fontsize=8.5)
    axes.legend(loc="lower left", handlelength=1.2, fontsize=7, labelspacing=0.2)
