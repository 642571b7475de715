"""The run file: what one finished simulation leaves behind, whichever engine made it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from propellers.errors import InputError
from propellers.io.hdf5 import create_hdf5, open_hdf5, write_dataset
from propellers.ring.spec import RunParameters, differences

UNITS = {
    # One sample at the step nearest each 1/Ω, from t = 0.
    "moonlet": {"time_s": "s", "delta_a_m": "m", "delta_longitude_deg": "deg"},
    # About 50 samples a run. The two 2D arrays have one row per sample.
    "health": {
        "time_s": "s",
        "n_inside_moonlet": "1",
        "n_deep_overlaps": "1",
        "pile_mass_fraction": "1",
        "velocity_dispersion_m_s": "m/s",  # columns x, y, z
        "max_abs_z_m": "m",
        "surface_density_kg_m2": "kg/m^2",  # one column per x_m
        "x_m": "m",
    },
    # The last state near the moonlet, centred on it, moonlet first, in single precision.
    "last_state": {"x_m": "m", "y_m": "m", "z_m": "m", "radius_m": "m"},
    # Only with kick_budget. Running sums at the moonlet's times; they add up to its delta_a_m.
    "budget": {"impacts_m": "m", "pile_m": "m", "horseshoe_m": "m", "passing_m": "m"},
}

Arrays = dict[str, np.ndarray]


@dataclass(frozen=True)
class RunRecord:
    """A run file in memory. The four groups hold the datasets named in UNITS, or are empty."""

    parameters: RunParameters
    n_particles: int  # without the moonlet
    n_steps: int
    n_collisions: int
    cpu_seconds: float
    wall_seconds: float
    code_fingerprint: str
    reduced: str  # how the run falls short of its table row; empty at full size and length
    moonlet: Arrays
    health: Arrays
    last_state: Arrays
    budget: Arrays


_SUMMARY = [field.name for field in fields(RunRecord) if field.name not in (*UNITS, "parameters")]


def write_run(path: str | Path, record: RunRecord) -> None:
    """Write a run file. Parameters and totals become root attributes."""
    with create_hdf5(path, made_by="propellers simulate") as file:
        parameters = asdict(record.parameters)
        file.attrs.update({name: value for name, value in parameters.items() if value is not None})
        file.attrs.update({name: getattr(record, name) for name in _SUMMARY})
        for group, units in UNITS.items():
            for name, values in getattr(record, group).items():
                write_dataset(file, f"{group}/{name}", values, units[name], compress=True)


def read_run(path: str | Path) -> RunRecord:
    with open_hdf5(path) as file:
        if "moonlet" not in file:
            raise InputError(f"{path}: not a run file")
        groups: dict[str, Any] = {
            group: {name: dataset[()] for name, dataset in file.get(group, {}).items()}
            for group in UNITS
        }
        summary = {name: _plain(file.attrs[name]) for name in _SUMMARY}
        return RunRecord(parameters=read_parameters(file), **summary, **groups)


def read_parameters(file: h5py.File) -> RunParameters:
    return RunParameters.from_stored({name: _plain(value) for name, value in file.attrs.items()})


def mismatch(path: str | Path, parameters: RunParameters, outputs: Mapping[str, Any]) -> str:
    """Why this file is not current for that run and those outputs; empty if it is."""
    try:
        record = read_run(path)
    except InputError as error:
        return str(error).removeprefix(f"{path}: ")
    if changed := differences(parameters, record.parameters):
        return f"has another {', '.join(changed)}"
    if parameters.kick_budget and not record.budget:
        return "lacks the output kick_budget"
    return ""


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value
