"""The ring seen from above, with the orbit running to the right and the planet below."""

from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from propellers.report import style
from propellers.report.bodies import draw_bodies, draw_density, frame_view
from propellers.ring.spec import RunParameters

_MAP_HILL_RADII = (15.0, 75.0)  # half of the box in most rows of the table


class View(NamedTuple):
    """A rectangle about the centre."""

    half_x_m: float
    half_y_m: float

    @classmethod
    def within(cls, row: RunParameters, hill_radii: tuple[float, float]) -> "View":
        """The box, or as much of it as lies within so many Hill radii of a moonlet in x and y."""
        reach_m = max(row.hill_radius_m, row.moonlet_radius_m) if row.has_moonlet else np.inf
        return cls(
            min(row.box_x_m / 2, hill_radii[0] * reach_m),
            min(row.box_y_m / 2, hill_radii[1] * reach_m),
        )

    def height_at(self, width: float, most: float) -> float:
        """The height that it needs on a page, to scale."""
        return float(np.clip(width * self.half_x_m / self.half_y_m, 0.6, most))


def last_state_view(last: xr.Dataset, row: RunParameters) -> View:
    least_m = 2 * max(row.hill_radius_m, row.moonlet_radius_m, row.r_max_m)
    return View(*(np.abs(last[name].values).max(initial=least_m) for name in ("x_m", "y_m")))


def draw_last_state(axes: Axes, last: xr.Dataset, row: RunParameters) -> None:
    frame_view(axes, last_state_view(last, row))
    draw_bodies(
        axes, last["x_m"].values, last["y_m"].values, last["radius_m"].values, row.has_moonlet
    )
    axes.set_title(rf"The bodies at $t$ = {row.duration_per_omega:g}/$\Omega$, to scale")


def map_view(maps: xr.Dataset, row: RunParameters) -> View:
    return View.within(row, _MAP_HILL_RADII)


def draw_map(axes: Axes, maps: xr.Dataset, row: RunParameters) -> None:
    density, half_sides = maps["surface_density_kg_m2"].values, (row.box_x_m / 2, row.box_y_m / 2)
    image = draw_density(axes, density, half_sides, row.surface_density_kg_m2)
    view = map_view(maps, row)
    frame_view(axes, view)
    if row.has_moonlet:
        axes.add_patch(Circle((0, 0), row.moonlet_radius_m, facecolor=style.PAPER))
    thickness = max(0.02, 0.04 * view.half_x_m / view.half_y_m)  # in widths of the map
    bar = axes.inset_axes((1 + thickness, 0, thickness, 1))
    axes.figure.colorbar(image, cax=bar, extend="max", label=r"$\Sigma$ (g/cm$^2$)")
    start = float(maps["start_time_s"]) * row.omega_per_s
    axes.set_title(
        rf"Mean surface density, $t$ = {round(start, 1):g} to {row.duration_per_omega:g}/$\Omega$"
    )
