"""The propeller itself: a run's last state from above, with every body to scale."""

from collections.abc import Sequence

import numpy as np
from matplotlib.collections import EllipseCollection
from matplotlib.patches import Circle

from propellers.paper.runs import Run, no_moonlet
from propellers.paper.sources import source_of, stamp_for
from propellers.report import style
from propellers.report.placeholder import draw_placeholder

_SPACE = "#0B1021"
_ICE = "#E8EDF5"


def draw_propeller(paths: Sequence[str], record: Run) -> None:
    row = record.parameters
    if not row.has_moonlet:
        draw_placeholder(paths, no_moonlet(f"run {row.run}").reason)
        return
    x_km, y_km, radius_km = (record.last_state[name] / 1e3 for name in ("x_m", "y_m", "radius_m"))
    hill_km = row.hill_radius_m / 1e3
    half_width, half_length = (max(np.abs(each).max(), 2 * hill_km) for each in (x_km, y_km))
    height = 0.9 + min(6.5 * half_width / half_length, 5)
    stamp = stamp_for([source_of(record)], record.reduced)
    with style.figure(paths, height=height, stamp=stamp) as canvas:
        axes = canvas.subplots()
        particles = EllipseCollection(
            2 * radius_km[1:],
            2 * radius_km[1:],
            0,
            units="xy",
            offsets=np.column_stack([y_km[1:], x_km[1:]]),
            offset_transform=axes.transData,
            facecolors=_ICE,
            linewidths=0,
            rasterized=True,
        )
        axes.add_collection(particles)
        axes.add_patch(Circle((y_km[0], x_km[0]), radius_km[0], facecolor=style.PAPER))
        axes.set(xlim=(-half_length, half_length), ylim=(-half_width, half_width), aspect="equal")
        axes.set(xlabel="Along the orbit, $y$ (km)", ylabel="Outwards, $x$ (km)", facecolor=_SPACE)
        axes.tick_params(which="both", direction="out", top=False, right=False)
        axes.set_title(
            rf"Run {row.run} after {row.duration_per_omega:g}/$\Omega$:"
            f" a {row.moonlet_radius_m:g} m moonlet among particles of"
            f" {row.r_min_m:g} to {row.r_max_m:g} m, to scale"
        )
