"""The propeller itself: a run's last state from above, whole and close up."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from scipy.ndimage import gaussian_filter

from propellers.paper.analysis.runs import Run, no_moonlet
from propellers.paper.analysis.sources import source_of, stamp_for
from propellers.report import style
from propellers.report.bodies import draw_bodies, draw_density, frame_view
from propellers.report.panels import draw_placeholder
from propellers.theory import sphere_mass_kg

_CLOSE_UP_HILL_RADII = (5.0, 18.0)  # half sides, across and along the orbit
_SMOOTHING_HILL_RADII = (0.35, 1.5)  # the shear draws everything out along the orbit
_CELLS = (120, 400)


def draw_propeller(paths: Sequence[str], record: Run) -> None:
    row = record.parameters
    if not row.has_moonlet:
        draw_placeholder(paths, no_moonlet(f"run {row.run}").reason)
        return
    x_km, y_km, radius_km = (record.last_state[name] / 1e3 for name in ("x_m", "y_m", "radius_m"))
    hill_km = row.hill_radius_m / 1e3
    half_x, half_y = (max(np.abs(each).max(), 2 * hill_km) for each in (x_km, y_km))
    near_x, near_y = np.minimum((half_x, half_y), np.multiply(_CLOSE_UP_HILL_RADII, hill_km))
    heights = [1.3, min(6.3 * near_x / near_y, 4)]
    stamp = stamp_for([source_of(record)], record.reduced)
    note = (
        f"Run {row.run} after {row.duration_per_omega:g}/Ω: a {row.moonlet_radius_m:g} m moonlet"
        f" among particles of {row.r_min_m:g} to {row.r_max_m:g} m."
    )
    with style.figure(paths, height=1.6 + sum(heights), stamp=stamp, note=note) as canvas:
        whole, near = canvas.subplots(2, height_ratios=heights)
        _draw_smoothed(whole, record, half_x, half_y)
        close_up = "Every body, to scale"
        if near_x < half_x or near_y < half_y:
            corner = (-near_y, -near_x)
            whole.add_patch(Rectangle(corner, 2 * near_y, 2 * near_x, fill=False, color="white"))
            close_up = "Every body inside the white frame, to scale"
        reaches_ends = 2e3 * half_y > 0.95 * row.box_y_m
        extent = "The box from end to end" if reaches_ends else "The middle of the box"
        style.label_panel(whole, f"{extent}, smoothed")

        frame_view(near, (near_x, near_y), "km")
        draw_bodies(near, x_km, y_km, radius_km, has_moonlet=True)
        style.label_panel(near, close_up)


def _draw_smoothed(axes: Axes, record: Run, half_x_km: float, half_y_km: float) -> None:
    row, last = record.parameters, record.last_state
    half_m = 1e3 * np.array([half_x_km, half_y_km], dtype=float)
    cell_m = 2 * half_m / _CELLS
    # Smoothing would smear the moonlet and its pile over the gaps.
    moonlet_x_m, moonlet_y_m = last["x_m"][0], last["y_m"][0]
    distance_m = np.hypot(last["x_m"] - moonlet_x_m, last["y_m"] - moonlet_y_m)
    free = distance_m > 1.5 * max(row.hill_radius_m, row.moonlet_radius_m)
    x_m, y_m, radius_m = (last[name][free].astype(float) for name in ("x_m", "y_m", "radius_m"))
    mass_kg = sphere_mass_kg(1.0, row.bulk_density_kg_m3) * radius_m**3
    cells_kg, *_ = np.histogram2d(x_m, y_m, _CELLS, np.outer(half_m, (-1, 1)), weights=mass_kg)
    widths = np.multiply(_SMOOTHING_HILL_RADII, row.hill_radius_m) / cell_m
    frame_view(axes, (half_x_km, half_y_km), "km")
    density = gaussian_filter(cells_kg, widths) / cell_m.prod()
    image = draw_density(axes, density, (half_x_km, half_y_km), row.surface_density_kg_m2)
    axes.set_aspect("auto")
    axes.plot(moonlet_y_m / 1e3, moonlet_x_m / 1e3, "o", color=style.PAPER)
    axes.figure.colorbar(image, ax=axes, pad=0.015, aspect=12, label=r"$\Sigma$ (g/cm$^2$)")
