"""From a table row and the config, in their own units, to one named simulation in SI."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from propellers.constants import G_CM2, G_CM3, orbital_frequency
from propellers.errors import InputError
from propellers.io.hdf5 import open_hdf5
from propellers.ring.limits import check_parameters
from propellers.ring.runfile import read_parameters
from propellers.ring.spec import RunParameters, differences

Values = Mapping[str, Any]

# `reduce` leaves room for the moonlet's gaps and wakes: about run 17's box.
LEAST_WIDTH_HILL_RADII = 8
LEAST_LENGTH_HILL_RADII = 16


@dataclass(frozen=True)
class Simulation:
    """One run that the workflow can make. Each becomes a rule of this name."""

    name: str
    group: str  # the target that asks for it
    output: str  # relative to the preset's results folder, and to data/stored
    parameters: RunParameters
    reduced: str  # how it falls short of its table row; empty at full size and length

    def is_in(self, path: Path, code_fingerprint: str | None = None) -> bool:
        """Whether `path` holds a run with these parameters, and from this code if one is given."""
        try:
            with open_hdf5(path) as file:
                same_code = code_fingerprint in (None, file.attrs.get("code_fingerprint"))
                if "moonlet" not in file or not same_code:
                    return False
                return not differences(self.parameters, read_parameters(file))
        except InputError:
            return False


def run_name(run: int) -> str:
    return f"run_{run:02d}"


def vary_row(row: Values, config: Values, changes: Values) -> tuple[RunParameters, str]:
    """A row's parameters after the config's `reduce` and then `changes`, and how it is reduced."""
    values = {"seed": config["seed"], "engine": config["engine"], **config["physics"], **row}
    try:
        full = _parameters(values, row)
        parameters = _parameters(values | _reduction(full, config["reduce"]) | dict(changes), row)
    except (OverflowError, ZeroDivisionError) as error:
        raise InputError("its sizes are too extreme to compute with") from error
    check_parameters(parameters)
    return parameters, _shortfall(parameters, full)


def vary_for_study(
    row: Values, config: Values, overrides: Values, changes: Values
) -> tuple[RunParameters, str]:
    """Here `reduce` comes after the `changes`, so that every study has a quick form.

    A box that a study sets is its subject, but a duration below the row's counts as reduced.
    """
    rest = {key: value for key, value in overrides.items() if key not in changes}
    varied = {**row, **changes}
    uncapped = {**config, "reduce": dict.fromkeys(config["reduce"])}
    if "paper_n" in row and "paper_n" not in changes:
        by_mass = {"particle_count": "mass"}
        ours, printed = (vary_row({**each, **by_mass}, uncapped, {})[0] for each in (varied, row))
        varied["paper_n"] *= ours.expected_particles / printed.expected_particles
    parameters, _ = vary_row(varied, config, rest)
    intended = replace(
        parameters,
        box_x_m=varied["box_x_m"],
        box_y_m=varied["box_y_m"],
        duration_per_omega=max(row["duration_per_omega"], varied["duration_per_omega"]),
    )
    return parameters, _shortfall(parameters, intended)


def _box_area(values: Values) -> float:
    return values["box_x_m"] * values["box_y_m"]


def _parameters(values: Values, row: Values) -> RunParameters:
    semimajor_axis_m = 1000.0 * values["semimajor_axis_km"]
    omega, restitution = values["omega_per_s"], values["restitution"]
    same_name = (
        "moonlet_radius_m",
        "r_min_m",
        "r_max_m",
        "box_x_m",
        "box_y_m",
        "box_z_m",
        "duration_per_omega",
        "vertical_frequency_ratio",
        "timestep_orbits",
        "contact_rate_per_step",
        "z_scatter_m",
        "burn_in_per_omega",
    )
    numbers: dict[str, Any] = {name: float(values[name]) for name in same_name}
    return RunParameters(
        run=row["run"],
        surface_density_kg_m2=values["sigma_g_cm2"] * G_CM2,
        bulk_density_kg_m3=values["bulk_density_g_cm3"] * G_CM3,
        size_index=float(values["q"]),
        seed=values["seed"],
        engine=values["engine"],
        semimajor_axis_m=semimajor_axis_m,
        omega_per_s=orbital_frequency(semimajor_axis_m) if omega == "kepler" else float(omega),
        restitution=restitution if restitution == "bridges" else float(restitution),
        reentry=values["reentry"],
        particle_count=_particle_count(values, row),
        kick_budget=values.get("kick_budget", False),
        **numbers,
    )


def _particle_count(values: Values, row: Values) -> int:
    if values["particle_count"] == "mass":
        return 0
    if "paper_n" not in values:
        raise InputError("has no paper_n, which `particle_count: table` needs")
    share_of_box = _box_area(values) / _box_area(row)
    return max(1, round(values["paper_n"] * share_of_box))


def _reduction(full: RunParameters, caps: Values) -> dict[str, float]:
    changes = {}
    if caps["max_duration_per_omega"]:
        changes["duration_per_omega"] = min(full.duration_per_omega, caps["max_duration_per_omega"])
    if caps["max_particles"] and full.expected_particles > caps["max_particles"]:
        reach_m = max(full.hill_radius_m, full.moonlet_radius_m, 2 * full.r_max_m)
        scale = max(
            math.sqrt(caps["max_particles"] / full.expected_particles),
            LEAST_WIDTH_HILL_RADII * reach_m / full.box_x_m,
            LEAST_LENGTH_HILL_RADII * reach_m / full.box_y_m,
        )
        # Both sides alike, since REBOUND's tree needs their ratio to stay a simple one.
        percent = math.ceil(100 * scale)
        if percent < 100:
            changes["box_x_m"] = full.box_x_m * percent / 100
            changes["box_y_m"] = full.box_y_m * percent / 100
    return changes


def _shortfall(run: RunParameters, full: RunParameters) -> str:
    parts = []
    if run.box_x_m < full.box_x_m or run.box_y_m < full.box_y_m:
        parts.append(
            f"box {run.box_x_m:g} × {run.box_y_m:g} m of {full.box_x_m:g} × {full.box_y_m:g} m"
        )
    if run.duration_per_omega < full.duration_per_omega:
        parts.append(f"duration {run.duration_per_omega:g}/Ω of {full.duration_per_omega:g}/Ω")
    return "; ".join(parts)
