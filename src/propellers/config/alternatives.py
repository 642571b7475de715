"""Keys that stand in place of a column: the optical depth, and a side in Hill radii."""

from collections.abc import Iterable, Mapping
from typing import Any

from propellers.errors import InputError
from propellers.ring.spec import RunParameters

Values = Mapping[str, Any]

# The column that each of them sets.
COLUMN_OF = {
    "optical_depth": "sigma_g_cm2",
    "box_x_hill_radii": "box_x_m",
    "box_y_hill_radii": "box_y_m",
}


def unless_changed(values: Values, changes: Iterable[str]) -> dict[str, Any]:
    """Those of `values` that `changes` do not set, by either of their keys."""
    changed = {COLUMN_OF.get(key, key) for key in changes}
    return {key: values[key] for key in values if COLUMN_OF.get(key, key) not in changed}


def without_replaced(values: Values, changes: Values) -> dict[str, Any]:
    """An alternative takes precedence over its column, so drop those whose column is changed."""
    return {key: values[key] for key in values if COLUMN_OF.get(key) not in changes}


def check_one_density(changes: Values) -> None:
    if {"optical_depth", "sigma_g_cm2"} <= changes.keys():
        raise InputError("optical_depth stands in place of sigma_g_cm2; give only one of them")


def missing_columns(required: Iterable[str], given: Iterable[str]) -> list[str]:
    """Each as "sigma_g_cm2 (or optical_depth)", if it has an alternative."""
    either = {column: f"{column} (or {key})" for key, column in COLUMN_OF.items()}
    return [either.get(name, name) for name in unless_changed(dict.fromkeys(required), given)]


def as_columns(given: Values, values: Values) -> dict[str, float]:
    """The columns that `given` sets through alternatives, for the ring that `values` describe."""
    if not (keys := [key for key in COLUMN_OF if key in given]):
        return {}
    unit_ring = {**values, **dict.fromkeys(COLUMN_OF.values(), 1), "particle_count": "mass"}
    ring, columns = RunParameters.from_keys(unit_ring), {}
    # Rounded, so that the run is the same on every machine and the sides keep their ratio.
    for key in keys:
        if key == "optical_depth":
            sigma = given[key] / ring.optical_depth  # which is that of 1 g/cm²
            columns[COLUMN_OF[key]] = float(f"{sigma:.9g}")
        elif ring.has_moonlet:
            columns[COLUMN_OF[key]] = round(given[key] * float(f"{ring.hill_radius_m:.3g}"), 6)
        else:
            raise InputError(f"{key} needs a moonlet; give {COLUMN_OF[key]} instead")
    return columns
