"""Does it matter that an open box's self-gravity is periodic in y? Double the box, and see.

`python benchmarks/self_gravity_open_box.py` takes about three minutes.
"""

import numpy as np
from self_gravity_wakes import BLOCK_PER_OMEGA, with_interval
from tabulate import tabulate
from wake_ring import settled, wake_ring

N_BLOCKS = 6


def measure(box_y_m: float) -> list[object]:
    """A 25 m moonlet's rms change of semimajor axis in 1/Ω, and the strength of the wakes."""
    run = settled(
        wake_ring(engine="stepwise", azimuthal_edge="inflow", moonlet_radius_m=25, box_y_m=box_y_m)
    )
    n_samples, axis_m = N_BLOCKS * BLOCK_PER_OMEGA, [run.box.frame.x_m]
    for _ in range(n_samples):
        run.advance_to(run.box.schedule.next_sample_step(run.step))
        axis_m.append(run.box.frame.x_m)
    kicks_m = np.sqrt((np.diff(axis_m) ** 2).reshape(N_BLOCKS, -1).mean(axis=1))
    transport = run.record((0.0, 0.0)).groups["transport"]
    viscosity = 1e4 * transport["viscosity_gravitational_m2_s"][-n_samples:].reshape(N_BLOCKS, -1)
    return [box_y_m, with_interval(kicks_m), with_interval(viscosity.mean(axis=1))]


if __name__ == "__main__":
    headers = ["box_y_m", "Kick, m", "Gravitational viscosity, cm²/s"]
    print(tabulate([measure(length) for length in (500, 1000)], headers, "github"))
