"""UTC's leap seconds, from the table that is installed with astropy. Nothing is downloaded."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from propellers.constants import DAY_S

_MJD_OF_1970 = 40587


def leap_seconds(utc_s: ArrayLike) -> np.ndarray:
    """TAI − UTC at times in seconds since 1970. Beyond the table, its nearest entry holds."""
    starts_s, offsets_s = _table()
    entry = np.searchsorted(starts_s, np.asarray(utc_s, dtype=float), side="right") - 1
    return np.asarray(offsets_s[np.maximum(entry, 0)])


@cache
def _table() -> tuple[np.ndarray, np.ndarray]:
    from astropy.utils import iers  # slow to import, and most series do without it

    table = iers.LeapSeconds.from_iers_leap_seconds(iers.IERS_LEAP_SECOND_FILE)
    starts_s = (np.asarray(table["mjd"], dtype=float) - _MJD_OF_1970) * DAY_S
    return starts_s, np.asarray(table["tai_utc"], dtype=float)
