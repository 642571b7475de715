"""The propeller itself: a run's last state from above, with every body to scale."""

from collections.abc import Sequence

import numpy as np

from propellers.paper.runs import Run, no_moonlet
from propellers.paper.sources import source_of, stamp_for
from propellers.report import style
from propellers.report.bodies import draw_bodies, frame_view
from propellers.report.placeholder import draw_placeholder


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
        frame_view(axes, (half_width, half_length), "km")
        draw_bodies(axes, x_km, y_km, radius_km, has_moonlet=True)
        axes.set_title(
            rf"Run {row.run} after {row.duration_per_omega:g}/$\Omega$:"
            f" a {row.moonlet_radius_m:g} m moonlet among particles of"
            f" {row.r_min_m:g} to {row.r_max_m:g} m, to scale"
        )
