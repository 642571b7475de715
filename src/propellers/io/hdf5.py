"""The project's HDF5 files: their format version, their provenance and their units."""

import io
import os
import platform
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import ArrayLike

from propellers.errors import InputError
from propellers.io.atomic import atomic_path

FORMAT_VERSION = 3
_RECORDED_PACKAGES = ("propellers", "rebound", "numba", "numpy", "scipy", "h5py")


def check_format_version(path: str | Path, version: int) -> None:
    if version > FORMAT_VERSION:
        raise InputError(f"{path}: format_version {version} needs a newer propellers")


@contextmanager
def create_hdf5(path: str | Path, made_by: str) -> Iterator[h5py.File]:
    """Write an HDF5 file atomically, stamped with its format version and what made it."""
    # Built in memory: the HDF5 library can crash on a full disk, where a plain write raises.
    image = io.BytesIO()
    with h5py.File(image, "w") as file:
        file.attrs["format_version"] = FORMAT_VERSION
        file.attrs["made_by"] = made_by
        file.attrs["interpreter"] = platform.python_implementation()  # its path names the user
        file.attrs["version_python"] = platform.python_version()
        for name in _RECORDED_PACKAGES:
            try:
                file.attrs[f"version_{name}"] = metadata.version(name)
            except metadata.PackageNotFoundError:
                file.attrs[f"version_{name}"] = "unknown"
        yield file
    with atomic_path(path) as scratch:
        scratch.write_bytes(image.getbuffer())


@contextmanager
def open_hdf5(path: str | Path) -> Iterator[h5py.File]:
    """Open one of the project's HDF5 files for reading, or refuse with the reason."""
    if not Path(path).is_file():
        raise InputError(f"{path}: no such file")
    if not os.access(path, os.R_OK):
        raise InputError(f"{path}: you have no permission to read it")
    try:
        # Locking fails on some network file systems, and each file has only one writer.
        # HDF5's default driver would refuse a file that this process has open with locking.
        file = h5py.File(path, "r", driver="stdio", locking=False)
    except OSError as error:
        raise InputError(f"{path}: truncated, or not an HDF5 file") from error
    with file:
        version = file.attrs.get("format_version")
        if version is None:
            raise InputError(f"{path}: has no format_version, so propellers did not write it")
        check_format_version(path, version)
        yield file


def read_attributes(file: h5py.File) -> dict[str, Any]:
    """As Python's own numbers, texts and lists."""
    return {name: np.asarray(value).tolist() for name, value in file.attrs.items()}


def write_dataset(
    group: h5py.Group, name: str, values: ArrayLike, unit: str, compress: bool = False
) -> h5py.Dataset:
    """Store an array with its unit ("1" for a pure number)."""
    array = np.asarray(values)
    packing = {"compression": "gzip", "shuffle": True} if compress and array.size > 64 else {}
    dataset = group.create_dataset(name, data=array, **packing)
    dataset.attrs["unit"] = unit
    return dataset
