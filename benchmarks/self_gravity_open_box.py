"""Does it matter that an open box's self-gravity is periodic in y? Double the box, and see.

`python benchmarks/self_gravity_open_box.py` takes about three minutes.
"""

import numpy as np
from self_gravity_wakes import BLOCK_PER_OMEGA, with_interval
from tabulate import tabulate
from wake_ring import settled, wake_ring

N_BLOCKS = 8


def kicks_m(box_y_m: float) -> np.ndarray:
    """The rms change of a 25 m moonlet's semimajor axis in 1/Ω, in each block."""
    parameters = wake_ring(azimuthal_edge="inflow", moonlet_radius_m=25, box_y_m=box_y_m)
    box = settled(parameters).box
    axis_m = [box.frame.x_m]
    for _ in range(N_BLOCKS * BLOCK_PER_OMEGA):
        box.advance_to(box.schedule.next_sample_step(box.step))
        axis_m.append(box.frame.x_m)
    return np.sqrt((np.diff(axis_m) ** 2).reshape(N_BLOCKS, -1).mean(axis=1))


if __name__ == "__main__":
    rows = [(length, with_interval(kicks_m(length))) for length in (500, 1000)]
    print(tabulate(rows, ["box_y_m", "Kick in m, and its 95% interval"], "github"))
