"""Units as tables state them: in a column's name, in a row of their own, or in metadata."""

import re
import warnings
from typing import Any

# The usual units, by astropy's name, with the other ways in which people spell them.
_SPELLINGS = {
    "ps": "",
    "ns": "nsec nanosecond",
    "us": "µs μs usec microsec microsecond",
    "ms": "msec millisecond",
    "s": "sec second",
    "min": "minute",
    "h": "hr hour",
    "d": "day",
    "yr": "a year",
    "uas": "µas μas uarcsec",
    "mas": "marcsec milliarcsec",
    "arcsec": "arcsecond ″",
    "arcmin": "arcminute ′",
    "mdeg": "millideg",
    "deg": "degree °",
    "rad": "radian",
    **dict.fromkeys(("mrad", "mm", "cm", "m", "km"), ""),
}
_USUAL = {name: unit for unit, names in _SPELLINGS.items() for name in (unit, *names.split())}
_USUAL |= {f"{name}s": unit for name, unit in _USUAL.items() if len(name) > 2 or name[1:] == "r"}
_CALENDARS = ("jd", "mjd", "bjd", "hjd", "utc", "ut")
# At the end of a name, these more often mean something else, as in "error_min" or "value_a".
_NOT_AS_ENDING = ("a", "h", "min")
_BRACKETED = re.compile(r"(.*?)\s*[(\[{]([^()\[\]{}]*)[)\]}]\s*")
_ENDING = re.compile(r"(.*?[^\W_].*?)(?:\s+in\s+|[\s_/,.-]+)([^\s_/,.-]+)")
_NO_UNIT = ("", "-", "--", "---", "1")


def usual_unit(unit: str) -> str | None:
    """Astropy's name for a usual unit of time, angle or length, in any letter case."""
    return None if unit in ("Ms", "Mm", "Ps") else _USUAL.get(unit.lower())


def conversion(unit: str, target: str) -> float | None:
    """The factor that turns numbers in `unit` into `target`, or None if there is none."""
    if (usual_unit(unit) or unit) == (usual_unit(target) or target):
        return 1.0
    own, other = _parsed(unit), _parsed(target)
    return float(own.to(other)) if own.is_equivalent(other) else None


def is_unit(text: str) -> bool:
    if usual_unit(text):
        return True
    return type(unit := _parsed(text)).__name__ != "UnrecognizedUnit" and bool(unit.bases)


def _parsed(unit: str) -> Any:
    from astropy import units  # slow to import, and most tables do without it

    with warnings.catch_warnings(action="ignore"):
        return units.Unit(usual_unit(unit) or unit, parse_strict="silent")


def split_unit(header: str) -> tuple[str, str]:
    """A column's name and unit: ("lag", "s") for "lag(s)", "lag [s]", "lag/s" or "lag_s".

    What stands in brackets is returned even if it is no known unit.
    """
    if found := _BRACKETED.fullmatch(header):
        return found[1], found[2].strip().removeprefix("in ")
    found = _ENDING.fullmatch(header)
    if not found or not usual_unit(found[2]) or found[2].lower() in _NOT_AS_ENDING:
        return header, ""
    before = _ENDING.fullmatch(found[1])
    if before and (before[2] == "per" or usual_unit(before[2])) and before[2] != "a":
        return header, ""  # a compound, as in "speed_m_s"
    return found[1], found[2]


def units_in_row(cells: list[str]) -> list[str] | None:
    """The units that a row of units states, or None if it is some other row."""
    bare = [cell.strip("()[]{} ") for cell in cells]
    stated = [unit for unit in bare if unit not in _NO_UNIT]
    known = [unit for unit in stated if usual_unit(unit) or unit.lower() in _CALENDARS]
    bracketed = len(stated) > 1 and all(cell[:1] in "([{" for cell in cells if cell not in _NO_UNIT)
    if "1" in bare and len(known) < 2:  # it stands for no unit, but "a,1,1" is a row
        return None
    if not stated or any(re.fullmatch(r"[-+\d.,:eET ]*\d", unit) for unit in stated):
        return None
    if (
        not bracketed
        and 2 * len(known) <= len(stated)
        and not (known and all(map(is_unit, stated)))
    ):
        return None
    return ["" if unit in _NO_UNIT else unit for unit in bare]
