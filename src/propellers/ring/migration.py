"""Checkpoints of format 1, in today's layout."""

import numpy as np

from propellers.ring.observers.budget import PARTS
from propellers.ring.state import N_ROWS, Arrays, prefixed
from propellers.ring.tallies import N_TALLIES


def checkpoint_from_format_1(old: Arrays) -> Arrays:
    step, n_collisions, _, centred_at_step = old["counters"]
    time_s, x_m, y_m, *budget = old["track"].T
    engine = {
        "bodies": np.stack([old.pop(f"bodies_{row}") for row in range(N_ROWS)]),
        "step": step,
        "n_collisions": n_collisions,
        "tallies": np.pad(old["budget_m"], (0, N_TALLIES - len(PARTS))),
    }
    box = {
        "centre_m": old["frame_m"],
        "centred_at_step": centred_at_step,
        "revisions": np.array([1]),
    }
    health = {name: old[name] for name in old if name.startswith("health_")}
    return {
        **prefixed("box", box | prefixed("engine", engine)),
        **prefixed("moonlet", {"time_s": time_s, "x_m": x_m, "y_m": y_m}),
        **prefixed("budget", dict(zip(PARTS, budget, strict=True))),
        **{name.replace("_", ".", 1): values for name, values in health.items()},
        "seconds": old["seconds"],
    }
