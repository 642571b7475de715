"""Runs and their parameters as a physicist would name them, in place of config keys."""

import re
from dataclasses import dataclass

from propellers.ring.spec import RunParameters


@dataclass(frozen=True)
class Label:
    symbol: str  # as plain text
    on_axis: str  # for Matplotlib, with the unit
    unit: str = ""


# By config key, or by the name of a ratio.
_LABELS = {
    "moonlet_radius_m": Label("R_moon", r"Moonlet radius $R_\mathrm{moon}$ (m)", "m"),
    "sigma_g_cm2": Label("Σ", r"Surface density $\Sigma$ (g/cm²)", "g/cm²"),
    "bulk_density_g_cm3": Label("ρ", r"Particles' density $\rho$ (g/cm³)", "g/cm³"),
    "moonlet_density_g_cm3": Label("ρ_moon", "Moonlet's density (g/cm³)", "g/cm³"),
    "r_min_m": Label("r_min", r"Smallest particle radius $r_\mathrm{min}$ (m)", "m"),
    "r_max_m": Label("r_max", r"Largest particle radius $r_\mathrm{max}$ (m)", "m"),
    "q": Label("q", "Index $q$ of the size distribution"),
    "semimajor_axis_km": Label("a", "Semimajor axis $a$ (km)", "km"),
    "box_x_m": Label("L_x", "Box width $L_x$ (m)", "m"),
    "box_y_m": Label("L_y", "Box length $L_y$ (m)", "m"),
    "box_x_hill_radii": Label("L_x/R_Hill", r"Box width $L_x$ (Hill radii)"),
    "box_y_hill_radii": Label("L_y/R_Hill", r"Box length $L_y$ (Hill radii)"),
    "r_min_over_r_max": Label("r_min/r_max", r"$r_\mathrm{min} / r_\mathrm{max}$"),
    "omega_per_s": Label("Ω", r"Orbital frequency $\Omega$ (1/s)", "/s"),
    "vertical_frequency_ratio": Label("Ω_z/Ω", r"Vertical frequency $\Omega_z / \Omega$"),
    "restitution": Label("restitution", "Coefficient of restitution"),
    "timestep_orbits": Label("timestep", "Timestep (orbits)", "orbits"),
    "sample_interval_s": Label("sample interval", "Sample interval (s)", "s"),
    "z_scatter_m": Label("starting height", "rms height of new particles (m)", "m"),
}


def quantity(key: str) -> Label:
    words = key.replace("_", " ")
    return _LABELS.get(key, Label(words, words.capitalize()))


def name_value(key: str, value: float) -> str:
    """Such as "Σ = 40 g/cm²", from a value in the key's unit."""
    if key.endswith("_hill_radii"):
        value = float(f"{value:.2g}")  # the box was set from a rounded Hill radius
    return in_symbols(f"{key} = {value:g}")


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

    def replaced(match: re.Match[str]) -> str:
        named, value = quantity(match["key"]), match["value"].replace("_", " ")
        return f"{named.symbol} = {value} {named.unit if value[-1].isdigit() else ''}".rstrip()

    return re.sub(r"\b(?P<key>[a-z][a-z0-9_]*) = (?P<value>[^,]+)", replaced, label)
