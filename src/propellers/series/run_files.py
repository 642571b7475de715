"""A simulated moonlet's track, as a series."""

from dataclasses import fields
from pathlib import Path

import numpy as np

from propellers.errors import InputError
from propellers.io.tables import Warn, limits
from propellers.series.layout import Layout
from propellers.series.model import Series

_HDF5_MARK = b"\x89HDF\r\n\x1a\n"


def is_hdf5(path: Path) -> bool:
    try:
        if not path.is_file():  # looking into a pipe would use up its start
            return False
        with path.open("rb") as file:
            return file.read(len(_HDF5_MARK)) == _HDF5_MARK
    except OSError:
        return False


def read_track(path: Path, layout: Layout, warn: Warn) -> Series:
    """The longitudes of a run file's moonlet, after the burn-in."""
    from propellers.ring.runfile import read_run  # slow to import, and tables do without it

    try:
        run = read_run(path, verify=True)
    except InputError as error:
        cause = str(error).removeprefix(f"{path}: ")
        raise InputError(f"{path}: a binary file that cannot be read as a run: {cause}") from None
    for field in fields(layout):
        if getattr(layout, field.name) not in (None, (), {}):
            option = "--" + field.name.replace("_", "-")
            raise InputError(
                f"{path}: a run file has no columns to name, so {option} does not apply"
            )
    if not len(run.moonlet.get("time_s", ())):
        raise InputError(f"{path}: the run has no moonlet, so it holds no longitudes")
    parameters, time_s = run.parameters, run.moonlet["time_s"]
    limits.check_rows(str(path), len(time_s))
    # Samples fall on the step nearest their time, so the first may be half a step early.
    burn_in_s = parameters.burn_in_per_omega / parameters.omega_per_s
    steady = time_s >= burn_in_s - parameters.timestep_s / 2
    if not steady.any():
        raise InputError(f"{path}: the run ends within its burn-in")
    warnings = run.warnings.splitlines()
    for warning in warnings:
        warn(warning)
    origin = f"a reduced simulation ({run.reduced})" if run.reduced else "a simulation"
    if warnings:  # so that the figures carry them too
        names = (warning.partition(":")[0].lower() for warning in warnings)
        origin += f" that is not sound ({', '.join(names)})"
    note = (
        f"Took the moonlet's longitudes after the burn-in of {parameters.burn_in_per_omega:g}/Ω,"
        f" and the run's semimajor axis of {parameters.semimajor_axis_m / 1000:g} km."
    )
    return Series(
        time_s[steady],
        run.moonlet["delta_longitude_deg"][steady],
        name=str(path),
        synthetic=origin,
        line=1 + np.flatnonzero(steady),
        semimajor_axis_m=parameters.semimajor_axis_m,
        notes=(note,),
    )
