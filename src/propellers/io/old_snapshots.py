"""Converting the REBOUND 5.0.1 files of `propellers simulate --snapshot`, which crash 5.2.5.

Such a file is a header and a list of named fields. REBOUND 5.2.5 has dropped two of the fields,
neither of which affects the motion, and does not survive a name that it does not know.
"""

import ctypes
import struct
from pathlib import Path

import rebound

from propellers.errors import InputError

_SIGNATURE = b"REBOUND Binary File. Version: "
_HEADER_BYTES = 64
_SIZES = struct.Struct("=QQ")  # of a field's name and of its value
_FOOTER = bytes(12)  # says that no later state follows
_DROPPED = {b"output_timing_last\0", b"simulationarchive_version\0"}


def converted_snapshot(path: Path) -> bytes:
    """The same simulation, as the installed REBOUND writes it."""
    content = path.read_bytes()
    if not content.startswith(_SIGNATURE):
        raise InputError(f"{path}: not a REBOUND file")
    template = _blank_snapshot()
    known = _fields(template)
    try:
        fields = _fields(content)
        (n_bodies,) = struct.unpack("=Q", fields[b"N\0"])
    except (struct.error, KeyError, ValueError, OverflowError) as error:
        raise InputError(f"{path}: truncated or damaged, or holds more than one state") from error

    sizes = {name: len(value) for name, value in known.items()}
    sizes[b"particles\0"] = n_bodies * ctypes.sizeof(rebound.Particle)
    found = {name: len(value) for name, value in fields.items()}
    if any(found.get(name) != sizes.get(name) for name in (found | sizes).keys() - _DROPPED):
        raise InputError(f"{path}: damaged, or not written by `propellers simulate --snapshot`")
    values = {name: fields.get(name, blank) for name, blank in known.items()}
    packed = (_SIZES.pack(len(name), len(value)) + name + value for name, value in values.items())
    return template[:_HEADER_BYTES] + b"".join(packed) + _FOOTER


def _blank_snapshot() -> bytes:
    simulation = rebound.Simulation()
    simulation.integrator = "sei"
    simulation.add(m=1.0)
    _, (image,) = simulation.__reduce__()
    return bytes(image)


def _fields(content: bytes) -> dict[bytes, bytes]:
    fields: dict[bytes, bytes] = {}
    position = _HEADER_BYTES
    while b"end\0" not in fields:
        name_bytes, value_bytes = _SIZES.unpack_from(content, position)
        name_start = position + _SIZES.size
        value_start = name_start + name_bytes
        position = value_start + value_bytes
        fields[content[name_start:value_start]] = content[value_start:position]
    if content[position:] != _FOOTER:
        raise ValueError("the file does not end after its first state")
    return fields
