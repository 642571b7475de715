"""A ring's bodies seen from above, to scale, with the orbit running to the right."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import to_rgba_array
from matplotlib.image import AxesImage

from propellers.constants import G_CM2
from propellers.report import style

_SPACE = "#0B1021"
_ICE = "#E8EDF5"


def frame_view(axes: Axes, half_sides: tuple[float, float], unit: str = "m") -> None:
    """Show a rectangle about the centre, with these half sides in x and y."""
    half_x, half_y = half_sides
    axes.set(xlim=(-half_y, half_y), ylim=(-half_x, half_x), aspect="equal", facecolor=_SPACE)
    axes.set(xlabel=f"Along the orbit, $y$ ({unit})", ylabel=f"Outwards, $x$ ({unit})")
    axes.tick_params(which="both", direction="out", top=False, right=False)


def draw_bodies(
    axes: Axes, x: np.ndarray, y: np.ndarray, radius: np.ndarray, has_moonlet: bool
) -> EllipseCollection:
    """Every body that is in view. The arrays are in the view's unit, with any moonlet first."""
    shown = (np.abs(x) - radius <= axes.get_ylim()[1]) & (np.abs(y) - radius <= axes.get_xlim()[1])
    order = np.flatnonzero(shown)[::-1]  # the moonlet last, so that its pile does not hide it
    colours = to_rgba_array([_ICE, style.PAPER])[((order == 0) & has_moonlet).astype(int)]
    discs = EllipseCollection(
        2 * radius[order],
        2 * radius[order],
        0,
        units="xy",
        offsets=np.column_stack([y[order], x[order]]),
        offset_transform=axes.transData,
        facecolors=colours,
        linewidths=0,
        rasterized=True,
    )
    axes.add_collection(discs, autolim=False)
    return discs


def draw_density(
    axes: Axes, density_kg_m2: np.ndarray, half_sides: Sequence[float], ring_kg_m2: float
) -> AxesImage:
    """A map on x and y, in g/cm². The ring sets the scale, not the far denser pile."""
    half_x, half_y = half_sides
    return axes.imshow(
        density_kg_m2 / G_CM2,
        extent=(-half_y, half_y, -half_x, half_x),
        origin="lower",
        cmap="cividis",
        vmin=0,
        vmax=2 * ring_kg_m2 / G_CM2,
    )
