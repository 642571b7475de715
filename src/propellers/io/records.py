"""Frozen dataclasses to HDF5 and back, so that no analysis needs its own reader and writer.

Numbers and arrays become datasets, text becomes attributes, and whatever nests becomes a group
whose `kind` attribute is "list", "dict" or the dataclass's name. A field that is None is left out.
"""

import dataclasses
import pkgutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from propellers.errors import InputError
from propellers.io.hdf5 import create_hdf5, open_hdf5, write_dataset

# The first ending that fits a field's name gives its unit.
_UNIT_BY_ENDING = {
    "_per_omega": "1/Omega",
    "_per_s": "1/s",
    "_m2_s": "m^2/s",
    "_m_s": "m/s",
    "_kg_m2": "kg/m^2",
    "_kg_m3": "kg/m^3",
    "_orbits": "orbit",
    "_seconds": "s",
    "_years": "yr",
    "_deg": "deg",
    "_m": "m",
    "_s": "s",
}


@dataclasses.dataclass(frozen=True)
class Missing:
    """Stands in for an analysis whose run is absent or too short, so that the rest goes on."""

    reason: str


def save_record(path: str | Path, record: Any, made_by: str) -> None:
    """Write a dataclass.

    A field's name ends in its unit. Where it cannot, a dataclass that holds it, at any depth,
    maps the name to the unit in a `units` attribute.
    """
    with create_hdf5(path, made_by) as file:
        _write_members(file, record, {}, "1")


def load_record(path: str | Path) -> Any:
    """Read back what `save_record` wrote."""
    with open_hdf5(path) as file:
        if "kind" not in file.attrs:
            raise InputError(f"{path}: not an analysis file")
        return _read(file)


def _unit(name: str, units: Mapping[str, str]) -> str:
    endings = (unit for ending, unit in _UNIT_BY_ENDING.items() if name.endswith(ending))
    return units.get(name) or next(endings, "1")


def _write_members(group: h5py.Group, whole: Any, units: Mapping[str, str], unit: str) -> None:
    if dataclasses.is_dataclass(whole):
        group.attrs["kind"] = f"{type(whole).__module__}:{type(whole).__name__}"
        units = {**units, **getattr(whole, "units", {})}
        for field in dataclasses.fields(whole):
            _write(group, field.name, getattr(whole, field.name), units, _unit(field.name, units))
    else:
        group.attrs["kind"] = "dict" if isinstance(whole, dict) else "list"
        for key, value in whole.items() if isinstance(whole, dict) else enumerate(whole):
            _write(group, str(key), value, units, unit)


def _write(group: h5py.Group, name: str, value: Any, units: Mapping[str, str], unit: str) -> None:
    if isinstance(value, str):
        group.attrs[name] = value
    elif isinstance(value, np.ndarray | np.generic | int | float):
        write_dataset(group, name, value, unit)
    elif value is not None:
        _write_members(group.create_group(name, track_order=True), value, units, unit)


def _read(node: h5py.Group | h5py.Dataset) -> Any:
    if isinstance(node, h5py.Dataset):
        return node[()] if node.shape else node[()].item()
    members = dict(node.attrs) | {name: _read(child) for name, child in node.items()}
    kind = members.pop("kind")
    if kind == "dict":
        return {int(key) if key.isdigit() else key: value for key, value in members.items()}
    if kind == "list":
        return tuple(members[key] for key in sorted(members, key=int))
    record_type = pkgutil.resolve_name(kind) if kind.startswith("propellers.") else None
    if not (isinstance(record_type, type) and dataclasses.is_dataclass(record_type)):
        raise InputError(f"{node.file.filename}: holds an unknown kind of record, {kind}")
    fields = dataclasses.fields(record_type)
    return record_type(**{field.name: members.get(field.name) for field in fields})
