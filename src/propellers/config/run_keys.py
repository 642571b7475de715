"""From a run's parameters in SI back to the config keys that give them."""

from typing import Any

from propellers.constants import G_CM3
from propellers.ring.spec import SETTINGS, RunParameters


def as_keys(row: RunParameters) -> dict[str, Any]:
    """Every key in its own unit, with numbers in place of `kepler`, `auto` and null densities.

    >>> as_keys(RunParameters(1, 100, 400, 400, 2.5, 10, 3, 3500, 17500, 1000, 540))["sigma_g_cm2"]
    40.0
    """
    keys = {}
    for name, setting in SETTINGS.items():
        value = getattr(row, name)
        keys[setting.key] = value if setting.unit == 1 else _rounded(value / setting.unit)
    keys["moonlet_density_g_cm3"] = _rounded(row.moonlet_bulk_density_kg_m3 / G_CM3)
    keys["particle_count"] = "table" if row.particle_count else "mass"
    if row.fill_by_cells:
        keys["particle_count"] = "cells"
    return keys


def _rounded(value: float) -> float:
    """A change of unit and back can alter the last bit."""
    return float(f"{value:.15g}")
