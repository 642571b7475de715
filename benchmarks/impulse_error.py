"""Self-gravity as impulses against `engine: stepwise`, in runs of 1000/Ω after their burn-in.

`python benchmarks/impulse_error.py FOLDER` takes about half an hour on one core for each seed. It
keeps the runs in the folder, goes on from their checkpoints, and pools all the seeds that it finds.
"""

import argparse
from pathlib import Path

import numpy as np
from scipy import stats
from single_run import single_run
from tabulate import tabulate

from propellers.ring.run import simulate
from propellers.ring.runfile import RunRecord, read_run

ENGINES = "fast", "stepwise"
BURN_IN_SAMPLES, BLOCKS_PER_RUN, WALK_LAG_SAMPLES = 50, 20, 10

_PLAIN = {
    "moonlet_radius_m": 0,
    "sigma_g_cm2": 40,
    "bulk_density_g_cm3": 0.45,
    "r_min_m": 2,
    "r_max_m": 2,
    "box_x_m": 250,
    "box_y_m": 250,
    "azimuthal_edge": "periodic",
    "self_gravity": True,
    "burn_in_per_omega": BURN_IN_SAMPLES,
    "duration_per_omega": 1050,
    "outputs": {"transport": True},
}
# The paper's ring, in an open box of 12 × 30 Hill radii.
_OPEN = _PLAIN | {
    "bulk_density_g_cm3": 0.4,
    "r_min_m": 2.5,
    "r_max_m": 10,
    "azimuthal_edge": "inflow",
    "outputs": {},
}
CASES = {
    "dense_moonlet": _OPEN
    | {"moonlet_radius_m": 50, "moonlet_density_g_cm3": 0.9, "box_x_m": 1020, "box_y_m": 2550},
    "row_9_moonlet": _OPEN | {"moonlet_radius_m": 100, "box_x_m": 1560, "box_y_m": 3900},
    "equal_spheres": _PLAIN,
    "wide_sizes": _PLAIN | {"r_min_m": 0.7, "r_max_m": 7},
    "dense_spheres": _PLAIN | {"bulk_density_g_cm3": 0.9, "box_x_m": 350, "box_y_m": 350},
}


def series_of(run: RunRecord) -> dict[str, np.ndarray]:
    """What is compared, as time series after the burn-in."""
    is_late = run.health["time_s"] * run.parameters.omega_per_s > BURN_IN_SAMPLES
    if run.parameters.has_moonlet:
        a = run.moonlet["delta_a_m"][BURN_IN_SAMPLES:]
        walked = a[WALK_LAG_SAMPLES:] - a[:-WALK_LAG_SAMPLES]
        return {
            "Kick": np.diff(a) ** 2,
            "Diffusivity over 10/Ω": walked**2,
            "The pile's mass": run.health["pile_mass_fraction"][is_late],
        }
    transport, dispersions = run.groups["transport"], run.health["velocity_dispersion_m_s"][is_late]
    viscosity = sum(values for name, values in transport.items() if name.startswith("viscosity"))
    return {"Viscosity": viscosity[BURN_IN_SAMPLES:]} | {
        f"Dispersion in {axis}": values for axis, values in zip("xyz", dispersions.T, strict=True)
    }


def ratio_with_interval(fast: list[np.ndarray], stepwise: list[np.ndarray], power: float) -> str:
    """Of the means over all runs. The 95% interval comes from the scatter of blocks of 50/Ω."""
    ours, theirs = (
        np.array([block.mean() for each in runs for block in np.array_split(each, BLOCKS_PER_RUN)])
        for runs in (fast, stepwise)
    )
    error = np.hypot(stats.sem(ours) / ours.mean(), stats.sem(theirs) / theirs.mean())
    spread = np.exp(stats.t.ppf(0.975, len(ours) + len(theirs) - 2) * error)
    ratio, low, high = (ours.mean() / theirs.mean() * spread ** np.array([0, -1, 1])) ** power
    return f"{ratio:.3f} ({low:.3f} to {high:.3f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, nargs="*", default=[1], help="to simulate first")
    arguments, rows = parser.parse_args(), []
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for case, keys in CASES.items():
        for engine in ENGINES:
            for seed in arguments.seeds:
                if not (path := arguments.folder / f"{case}_{engine}_{seed}.h5").exists():
                    run = single_run(None, keys | {"engine": engine, "seed": seed})
                    simulate(run.parameters, path, outputs=run.outputs)
        fast, stepwise = (
            [series_of(read_run(path)) for path in arguments.folder.glob(f"{case}_{engine}_*.h5")]
            for engine in ENGINES
        )
        for name in fast[0]:
            both = [each[name] for each in fast], [each[name] for each in stepwise]
            ratio = ratio_with_interval(*both, power=0.5 if name == "Kick" else 1.0)
            rows.append([case, f"{len(fast)} and {len(stepwise)}", name, ratio])
    print(tabulate(rows, ["Case", "Runs", "Quantity", "fast / stepwise"], "github"))


if __name__ == "__main__":
    main()
