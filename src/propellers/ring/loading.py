"""`propellers.load`: a run file as xarray."""

import json
import warnings
from dataclasses import asdict
from pathlib import Path
from typing import Any

import xarray as xr

from propellers.errors import InputError
from propellers.io.hdf5 import open_hdf5, read_attributes
from propellers.io.paths import user_path
from propellers.ring.lazy_snapshots import lazy_bodies
from propellers.ring.observers import observer_kinds
from propellers.ring.observers.base import Quantity
from propellers.ring.runfile import read_run
from propellers.ring.snapshot_file import SnapshotFile, is_snapshot_file, snapshots_path
from propellers.ring.state import Arrays


def load(path: str | Path) -> xr.DataTree:
    """Read a run file of any release.

    Args:
        path: A run file. It may also be the snapshots file of a run that has not ended, such as
            `run.h5.snapshots`, which gives the snapshots so far.

    Returns:
        A tree with a child for each group of the file, such as `moonlet`, `health` or `maps`.
        Every variable has named dimensions and the attribute `units`. The root's attributes are
        the parameters in SI, the totals, and `warnings`, which is empty for a sound run.
        Switches are 0 or 1, so that `to_netcdf` can write the tree.
        Snapshots stay on the disk until their values are used, so select a time first.

    Raises:
        InputError: The file is missing, damaged, or not a run file.

    Example:
        >>> run = load("data/stored/runs/run_13.h5")
        >>> delta_a = run["moonlet"]["delta_a_m"]
        >>> delta_a.dims, delta_a.attrs["units"]
        (('time_s',), 'm')
    """
    path = user_path(path)
    if is_snapshot_file(path):
        return _snapshots_alone(SnapshotFile.open(path))
    if not path.exists() and is_snapshot_file(snapshots_path(path)):
        raise InputError(
            f"{path}: no such file; if its run has not ended, give {snapshots_path(path)} instead"
        )
    record = read_run(path, verify=True)
    groups = {name: arrays for name, arrays in record.all_groups.items() if arrays}
    with open_hdf5(path) as file:
        attributes = read_attributes(file)
        children = {
            group: _dataset(group, arrays, {key: file[group][key].attrs["unit"] for key in arrays})
            for group, arrays in groups.items()
        }
    if "moonlet" in children:
        _share_the_times_of(children["moonlet"], children)
    if "snapshots" in children:
        try:
            snapshots = SnapshotFile.listed(snapshots_path(path), groups["snapshots"])
            children["snapshots"] = _with_bodies(children["snapshots"], snapshots)
        except InputError as error:
            warnings.warn(f"{error}, so this run's snapshots cannot be read", stacklevel=2)
            del children["snapshots"]
    # The parameters that an older file lacks take their defaults.
    attributes |= asdict(record.parameters)
    attributes |= {"outputs": json.dumps(record.outputs), "warnings": record.warnings}
    return _tree(attributes, children)


def _snapshots_alone(snapshots: SnapshotFile) -> xr.DataTree:
    description = snapshots.description
    attributes = description["parameters"] | {"format_version": description["format_version"]}
    attributes["warnings"] = (
        "Snapshots alone: without its run file, nothing says whether this run is sound or reduced."
    )
    index = _dataset("snapshots", snapshots.index, {})
    return _tree(attributes, {"snapshots": _with_bodies(index, snapshots)})


def _tree(attributes: dict[str, Any], children: dict[str, xr.Dataset]) -> xr.DataTree:
    # netCDF has neither None nor booleans.
    kept = {
        name: int(value) if isinstance(value, bool) else value
        for name, value in attributes.items()
        if value is not None
    }
    return xr.DataTree.from_dict({"/": xr.Dataset(attrs=kept), **children})


def _dataset(group: str, arrays: Arrays, stored_units: dict[str, str]) -> xr.Dataset:
    declared = next((kind.quantities for kind in observer_kinds() if kind.group == group), {})
    variables = {}
    for name, values in arrays.items():
        # An observer that is not installed here has left its units in the file, but no more.
        unnamed = tuple(f"{name}_dim_{axis}" for axis in range(values.ndim))
        quantity = declared.get(name) or Quantity(stored_units[name], unnamed)
        if not quantity.private:
            variables[name] = xr.Variable(quantity.dimensions, values, {"units": quantity.unit})
    return _with_axis_names(xr.Dataset(variables))


def _with_axis_names(dataset: xr.Dataset) -> xr.Dataset:
    if dataset.sizes.get("axis") != 3:
        return dataset
    return dataset.assign_coords(axis=("axis", ["x", "y", "z"], {"units": "1"}))


def _with_bodies(index: xr.Dataset, snapshots: SnapshotFile) -> xr.Dataset:
    return _with_axis_names(index.assign(lazy_bodies(snapshots)))


def _share_the_times_of(track: xr.Dataset, children: dict[str, xr.Dataset]) -> None:
    """A group that is sampled with the track, as the kick budget is, stores no times of its own."""
    for name, child in children.items():
        if "time_s" not in child.coords and child.sizes.get("time_s") == track.sizes["time_s"]:
            children[name] = child.assign_coords(time_s=track["time_s"])
