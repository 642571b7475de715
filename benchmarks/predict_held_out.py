"""The law of `propellers predict` against every run that it was not fitted to.

    python benchmarks/predict_held_out.py [FOLDER ...]

It takes the stored runs, and every run file under the folders. Runs that differ only in seed and
length are pooled. Last come the fitted ensembles, each predicted by a law fitted to the others.
"""

import math
import sys
from pathlib import Path

from tabulate import tabulate

from propellers.cli.predict import stored_law
from propellers.config.run_keys import as_keys
from propellers.constants import orbital_frequency
from propellers.io.paths import project_root
from propellers.paper.analysis.runs import load_run
from propellers.prediction.law import are_alike, fit_law, gather_repeats
from propellers.ring.runfile import is_run_file
from propellers.ring.spec import SETTINGS

OTHER_PHYSICS = [each.key for each in SETTINGS.values() if each.section == "physics"]
NOT_LISTED = ("semimajor_axis_km", "omega_per_s", "burn_in_per_omega", "vertical_frequency_ratio")
HEADER = ["Run", "Seeds", "R (m)", "r (m)", "Σ", "a (km)", "Box (R_Hill)", "Lag", "Measured"]
HEADER += ["Over predicted (95%)", "Inside", "Differs in, and warnings"]


def kind_of(ensemble):
    row = ensemble.parameters
    if row.self_gravity:
        return "Self-gravity, which the law leaves out"
    if row.contact != "overlap":
        return "The contacts of 2012, which the law leaves out"
    return "Open boxes" if row.azimuthal_edge == "inflow" else "Closed boxes"


def compare(ensemble, law):
    """A row of the table, the measured over the predicted, and whether the interval holds it."""
    row, found = ensemble.parameters, ensemble.diffusivity
    value, low, high = map(math.exp, law.log_diffusivity(row))
    keys, usual = as_keys(row), as_keys(law.ensembles[0].parameters)
    notes = [key for key in OTHER_PHYSICS if keys[key] != usual[key] and key not in NOT_LISTED]
    if not math.isclose(row.omega_per_s, orbital_frequency(row.semimajor_axis_m), rel_tol=1e-3):
        notes.append("omega_per_s")
    if len(notes) > 3:
        notes[3:] = ["..."]
    notes += {line.partition(":")[0] for run in ensemble.runs for line in run.warnings.splitlines()}
    ratio, inside = found.value_m2_s / value, low <= found.value_m2_s <= high
    cells = [
        row.run,
        len(ensemble.runs),
        row.moonlet_radius_m,
        f"{row.r_min_m:g}–{row.r_max_m:g}",
        keys["sigma_g_cm2"],
        keys["semimajor_axis_km"],
        f"{row.box_x_m / row.hill_radius_m:.0f} × {row.box_y_m / row.hill_radius_m:.0f}",
        round(found.lag_per_omega),
        f"{found.value_m2_s:.2e} ± {found.relative_error:.0%}",
        f"{ratio:.2f} ({low / value:.2f} to {high / value:.2f})",
        "yes" if inside else "NO",
        ", ".join(notes),
    ]
    return cells, ratio, inside


def report(title, comparisons):
    rows, ratios, inside = zip(*comparisons, strict=True)
    logs = [math.log(ratio) for ratio in ratios]
    mean, rms = sum(logs) / len(logs), math.sqrt(sum(each**2 for each in logs) / len(logs))
    print(f"\n{title}\n\n{tabulate(sorted(rows), HEADER)}\n")
    print(
        f"{sum(inside)} of {len(rows)} lie inside the interval. Measured over predicted has a"
        f" geometric mean of {math.exp(mean):.2f}, and is off by an rms factor of"
        f" {math.exp(rms):.2f}."
    )


def main(folders):
    law = stored_law()
    size, depth = (law.fit.interval_95(index) for index in (1, 2))
    fitted = [run for each in law.ensembles for run in each.runs]
    print(f"The law rests on {len(fitted)} runs in {len(law.ensembles)} ensembles.")
    print(
        f"D / D₀ = {math.exp(law.fit.coefficients[0]):.2f} at r_eff / R_Hill ="
        " {:.3f} and τ = {:.3f}.".format(*map(math.exp, law.fit.log_pivots))
    )
    for name, exponent in (("r_eff / R_Hill", size), ("τ", depth)):
        print("Exponent of {}: {:.2f} ({:.2f} to {:.2f})".format(name, *exponent))
    print(f"Scatter: {math.expm1(law.fit.total_scatter):.0%}")

    paths = [path for folder in folders for path in sorted(folder.rglob("*.h5"))]
    runs = [load_run(path) for path in paths if is_run_file(path)]
    by_kind = {}
    for ensemble in gather_repeats(runs):
        if not any(are_alike(each.parameters, ensemble.parameters) for each in law.ensembles):
            by_kind.setdefault(kind_of(ensemble), []).append(compare(ensemble, law))
    for kind in sorted(by_kind):
        report(kind, by_kind[kind])

    def without(ensemble):
        return fit_law(run for each in law.ensembles if each is not ensemble for run in each.runs)

    report("Each left out in turn", [compare(each, without(each)) for each in law.ensembles])


if __name__ == "__main__":
    main([project_root() / "data/stored", *map(Path, sys.argv[1:])])
