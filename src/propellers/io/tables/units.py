"""Units as tables state them: in a column's name, in a row of their own, or in metadata."""

import math
import re
import warnings

from propellers.constants import DAY_S, YEAR_S

# The usual units, with their kind and size. They spare most files the slow import of astropy.
_SPELLINGS = {
    ("time", 1e-12): "ps",
    ("time", 1e-9): "ns nsec nanosecond nanoseconds",
    ("time", 1e-6): "us µs μs usec microsec microsecond microseconds",
    ("time", 1e-3): "ms msec millisecond milliseconds",
    ("time", 1.0): "s sec secs second seconds",
    ("time", 60.0): "min mins minute minutes",
    ("time", 3600.0): "h hr hrs hour hours",
    ("time", DAY_S): "d day days",
    ("time", YEAR_S): "a yr yrs year years",
    ("angle", 1 / 3.6e9): "uas µas μas uarcsec",
    ("angle", 1 / 3.6e6): "mas marcsec milliarcsec",
    ("angle", 1 / 3600): "arcsec arcsecs arcsecond arcseconds ″",
    ("angle", 1 / 60): "arcmin arcminute arcminutes ′",
    ("angle", 1e-3): "mdeg millideg",
    ("angle", 1.0): "deg degree degrees °",
    ("angle", math.degrees(1e-3)): "mrad",
    ("angle", math.degrees(1)): "rad radian radians",
    ("length", 1e-3): "mm",
    ("length", 1e-2): "cm",
    ("length", 1.0): "m",
    ("length", 1e3): "km",
}
_USUAL = {name: size for size, names in _SPELLINGS.items() for name in names.split()}
_CALENDARS = ("jd", "mjd", "bjd", "hjd", "utc", "ut")
# At the end of a name, these more often mean something else, as in "error_min" or "value_a".
_NOT_AS_ENDING = ("a", "h", "min")
_BRACKETED = re.compile(r"(.*?)\s*[(\[{]([^()\[\]{}]*)[)\]}]\s*")
_ENDING = re.compile(r"(.*?[^\W_].*?)(?:\s+in\s+|[\s_/,.-]+)([^\s_/,.-]+)")
_NO_UNIT = ("", "-", "--", "---", "1")


def usual_unit(unit: str) -> tuple[str, float] | None:
    """The kind and size of a usual unit: a time in seconds, an angle in degrees, or metres."""
    if unit in ("Ms", "Mm", "Ps"):  # where a capital changes the prefix
        return None
    return _USUAL.get(unit.lower())


def conversion(unit: str, target: str) -> float | None:
    """The factor that turns numbers in `unit` into `target`, or None if there is none."""
    if unit == target:
        return 1.0
    own, other = usual_unit(unit), usual_unit(target)
    if own and other:
        return own[1] / other[1] if own[0] == other[0] else None
    from astropy import units

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return float(units.Unit(unit).to(units.Unit(target)))
    except (ValueError, TypeError):
        return None


def is_unit(text: str) -> bool:
    if usual_unit(text):
        return True
    from astropy import units

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        parsed = units.Unit(text, parse_strict="silent")
    return not isinstance(parsed, units.UnrecognizedUnit) and bool(parsed.bases)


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
    if not stated or any(re.fullmatch(r"[-+\d.,:eET ]*\d", unit) for unit in stated):
        return None
    if (
        not bracketed
        and 2 * len(known) <= len(stated)
        and not (known and all(map(is_unit, stated)))
    ):
        return None
    return ["" if unit in _NO_UNIT else unit for unit in bare]
