"""Runs and their parameters as a physicist would name them, in place of config keys."""

import re
from dataclasses import dataclass

from propellers.constants import G_CM2, G_CM3
from propellers.ring.spec import SETTINGS, RunParameters


@dataclass(frozen=True)
class Quantity:
    symbol: str  # as plain text
    axis_label: str  # for Matplotlib, with the unit
    unit: str = ""
    unit_in_si: float = 1.0

    def text(self, value_in_si: float) -> str:
        return f"{self.symbol} = {value_in_si / self.unit_in_si:g} {self.unit}".rstrip()


# By the name of the attribute of RunParameters.
QUANTITIES = {
    "moonlet_radius_m": Quantity("R_moon", r"Moonlet radius $R_\mathrm{moon}$ (m)", "m"),
    "hill_radius_m": Quantity("R_Hill", r"Hill radius $R_\mathrm{Hill}$ (m)", "m"),
    "surface_density_kg_m2": Quantity("Σ", r"Surface density $\Sigma$ (g/cm²)", "g/cm²", G_CM2),
    "bulk_density_kg_m3": Quantity("ρ", r"Particles' density $\rho$ (g/cm³)", "g/cm³", G_CM3),
    "moonlet_density_kg_m3": Quantity("ρ_moon", "Moonlet's density (g/cm³)", "g/cm³", G_CM3),
    "r_min_m": Quantity("r_min", r"Smallest particle radius $r_\mathrm{min}$ (m)", "m"),
    "r_max_m": Quantity("r_max", r"Largest particle radius $r_\mathrm{max}$ (m)", "m"),
    "size_index": Quantity("q", "Index $q$ of the size distribution"),
    "semimajor_axis_m": Quantity("a", "Semimajor axis $a$ (km)", "km", 1000.0),
    "box_x_m": Quantity("L_x", "Box width $L_x$ (m)", "m"),
    "box_y_m": Quantity("L_y", "Box length $L_y$ (m)", "m"),
}


def name_sizes(row: RunParameters) -> str:
    """Such as "2 m" or "2.5–10 m"."""
    if row.r_min_m == row.r_max_m:
        return f"{row.r_max_m:g} m"
    return f"{row.r_min_m:g}–{row.r_max_m:g} m"


def name_ring(row: RunParameters) -> str:
    """Such as "100 m moonlet, 2.5–10 m particles"."""
    moonlet = f"{row.moonlet_radius_m:g} m moonlet" if row.has_moonlet else "no moonlet"
    return f"{moonlet}, {name_sizes(row)} particles"


def short_name(row: RunParameters) -> str:
    """R_moon / r_max in metres, such as "100 / 10", where there is no room for more."""
    return f"{row.moonlet_radius_m:g} / {row.r_max_m:g}"


def in_symbols(label: str) -> str:
    """A variant's label, with symbols and units in place of the config's keys.

    >>> in_symbols("sigma_g_cm2 = 20, restitution = 0.5")
    'Σ = 20 g/cm², restitution = 0.5'
    """
    by_key = {SETTINGS[name].key: each for name, each in QUANTITIES.items() if name in SETTINGS}

    def replaced(match: re.Match[str]) -> str:
        quantity = by_key.get(match["key"])
        if quantity is None:
            return match[0].replace("_", " ")
        return f"{quantity.symbol} = {match['value']} {quantity.unit}".rstrip()

    return re.sub(r"\b(?P<key>[a-z][a-z0-9_]*) = (?P<value>[^,]+)", replaced, label)
