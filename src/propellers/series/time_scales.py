"""UTC, TT, TDB and the others, through astropy. Nothing is downloaded.

Times are a clock's readings, as seconds since it showed 1970, in days of 86400 s.
"""

import re
import warnings

import numpy as np
from numpy.typing import ArrayLike

from propellers.constants import DAY_S

SCALES = ("utc", "tai", "gps", "tt", "tdb", "tcg", "tcb")
JD_OF_1970 = 2440587.5
_OTHER_NAMES = {"ut": "utc", "gmt": "utc", "tdt": "tt", "et": "tdb"}
_NAMED = re.compile(rf"(?:(?<![a-z])|(?<=jd))({'|'.join([*SCALES, *_OTHER_NAMES])})(?![a-z])")
_TAI_LESS_GPS_S = 19.0


def named_scale(text: str) -> str:
    """The scale that a text such as "BJD_TDB" or "time (UTC)" names, or "" if none."""
    found = _NAMED.search(text.lower())
    return _OTHER_NAMES.get(found[1], found[1]) if found else ""


def convert(time_s: ArrayLike, scale: str, target: str) -> np.ndarray:
    """The same instants on another scale. If either is "", for unknown, they stay as they are."""
    time_s = np.asarray(time_s, dtype=float)
    if scale == target or not (scale and target):
        return time_s
    tt_s = time_s + _behind_tt_s(time_s, scale)
    return tt_s - _behind_tt_s(tt_s - _behind_tt_s(tt_s, target), target)


def from_julian_utc(time_s: np.ndarray) -> np.ndarray:
    """Readings for a JD or an MJD in UTC, in which a day with a leap second has 86401 s."""
    leap_s = _behind_tt_s(time_s + DAY_S, "utc") - _behind_tt_s(time_s, "utc")
    return np.asarray(time_s + np.rint(leap_s) * (time_s % DAY_S / DAY_S))


def _behind_tt_s(time_s: np.ndarray, scale: str) -> np.ndarray:
    from astropy.time import Time  # slow to import, and most series do without it
    from astropy.utils import iers

    if scale == "gps":
        return _behind_tt_s(time_s, "tai") + _TAI_LESS_GPS_S
    days = np.nan_to_num(time_s).clip(-1e11, 1e11) / DAY_S  # the calendar has limits
    # A leap second comes at midnight, but astropy would spread it over its day.
    time = Time(JD_OF_1970, np.floor(days) if scale == "utc" else days, format="jd", scale=scale)
    # Beyond the installed table of leap seconds, its last entry holds.
    with iers.conf.set_temp("auto_download", False), warnings.catch_warnings(action="ignore"):
        return np.asarray((time.tt.jd1 - time.jd1 + (time.tt.jd2 - time.jd2)) * DAY_S)
