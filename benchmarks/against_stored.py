"""Compare fresh runs of the table with the stored ones: their kicks, dispersions and piles.

`python benchmarks/against_stored.py results/paper/runs`, after `snakemake --cores 2`.
"""

import argparse
from pathlib import Path

import numpy as np
import scipy.stats
from tabulate import tabulate

from propellers.ring.runfile import read_run
from propellers.stats.kicks import kick_distribution

STORED = Path(__file__).parents[1] / "data" / "stored" / "runs"
QUANTITIES = ["Kick", "Dispersion in x", "in y", "in z", "Pile's mass", "Collisions"]


def measure(path: Path) -> tuple[np.ndarray, float]:
    """The quantities after the burn-in, and the relative standard error of the kick."""
    run = read_run(path)
    burn_in_s = run.parameters.burn_in_per_omega / run.parameters.omega_per_s
    track = run.moonlet["delta_a_m"][run.moonlet["time_s"] >= burn_in_s]
    kicks = kick_distribution(np.diff(track), np.random.default_rng(0), resamples=200)
    steady = run.health["time_s"] >= burn_in_s
    dispersion = run.health["velocity_dispersion_m_s"][steady].mean(axis=0)
    pile = run.health["pile_mass_fraction"][steady].mean()
    values = np.r_[kicks.width_m, dispersion, pile, run.n_collisions / run.n_steps]
    return values, kicks.width_error_m / kicks.width_m


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds run_01.h5 and so on")
    paths = sorted(parser.parse_args().folder.glob("run_??.h5"))
    if len(paths) < 2:
        parser.error("the folder holds fewer than two runs")
    lines, logs = [], []
    for path in paths:
        (fresh, fresh_error), (stored, stored_error) = measure(path), measure(STORED / path.name)
        logs.append(np.log(fresh / stored))
        deviation = logs[-1][0] / np.hypot(fresh_error, stored_error)
        lines.append([path.stem, *fresh / stored, deviation])
    mean = np.mean(logs, axis=0)
    half_width = scipy.stats.t.ppf(0.975, len(logs) - 1) * scipy.stats.sem(logs, axis=0)
    for name, shift in ("Mean", 0), ("95% from", -half_width), ("to", half_width):
        lines.append([name, *np.exp(mean + shift)])
    headers = ["Fresh / stored", *QUANTITIES, "Kicks apart, in σ"]
    print(tabulate(lines, headers, "github", floatfmt=".3f"))


if __name__ == "__main__":
    main()
