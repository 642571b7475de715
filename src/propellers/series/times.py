"""Time units, and dates as text."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from propellers.constants import DAY_S, YEAR_S
from propellers.errors import InputError
from propellers.series.time_scales import JD_OF_1970, SCALES, convert, named_scale

# Seconds in each unit. "utc" stands for calendar dates, held as seconds since 1970.
SECONDS = {"s": 1.0, "day": DAY_S, "year": YEAR_S, "jd": DAY_S, "mjd": DAY_S, "utc": 1.0}
DATE_ORDERS = ("dmy", "mdy")
# The start of 1970 in each unit that has a calendar. Years are Julian epochs, as in J2000.0.
START_OF_1970_S = {
    "utc": 0.0,
    "jd": JD_OF_1970 * DAY_S,
    "mjd": (JD_OF_1970 - 2400000.5) * DAY_S,
    "year": 2000 * YEAR_S - 10957.5 * DAY_S,
}
_START_OF_1970 = datetime(1970, 1, 1, tzinfo=UTC)

_CLOCK = re.compile(
    r"(?:T|,? +)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[AP]M)? ?(?:Z|UTC?|GMT)?(?:(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?$"
)
_SCALE = re.compile(rf" \(?({'|'.join(SCALES).upper()})\)?$")
_YEAR_LAST = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)(?!\d)")
_DAY_OF_YEAR = re.compile(r"(\d{4})-(\d{3})")  # as the Cassini archive writes dates
_PLAIN_FORMATS = (
    "%Y %m %d",
    "%d %b %Y",
    "%d %B %Y",
    "%b %d %Y",
    "%B %d %Y",
    "%Y %b %d",
    "%d %b %y",
)


def proven_date_order(cells: Iterable[str]) -> str | None:
    """The order of day and month, if a day above 12 shows it and no date contradicts it."""
    orders = set()
    for cell in cells:
        if (found := _YEAR_LAST.match(cell)) and len(found[3]) == 4:
            orders |= {order for i, order in enumerate(DATE_ORDERS, 1) if int(found[i]) > 12}
    return orders.pop() if len(orders) == 1 else None


def utc_seconds(text: str, date_order: str | None = None) -> float:
    """Seconds since 1970. The ValueError completes a sentence that starts with the text."""
    text = _SCALE.sub("", " ".join(text.upper().replace("\u2212", "-").split()))
    clock = _CLOCK.search(text)
    day = _parse_day(text[: clock.start()] if clock else text, date_order)
    return (day.replace(tzinfo=UTC) - _START_OF_1970).total_seconds() + _clock_seconds(clock)


def parse_date(text: str, time_unit: str, time_scale: str) -> float:
    """A time that a user asks about, on a series' own axis.

    It is written as the series' times are, or else is a calendar date in UTC. It may name a scale.
    """
    bare = _SCALE.sub("", text.upper())
    scale = named_scale(text) or ("utc" if re.search(r":[\d.]+ ?(Z|[+-][\d:]+)$", bare) else "")
    origin_s = START_OF_1970_S.get(time_unit)
    with suppress(ValueError):
        if time_unit != "utc" and math.isfinite(seconds := float(bare) * SECONDS[time_unit]):
            if origin_s is None or not scale:
                return seconds
            return origin_s + float(convert(seconds - origin_s, scale, time_scale))
    if origin_s is None:
        raise InputError(f"the date {text!r} must be a number, like the series' time_{time_unit}")
    try:
        seconds = utc_seconds(text)
    except ValueError as error:
        raise InputError(f"the date {text!r} {error}") from None
    scale = scale or (time_scale if time_unit == "utc" else "utc")
    return origin_s + float(convert(seconds, scale, time_scale))


def natural_unit(duration_s: float) -> tuple[str, float]:
    """The name and the seconds of the largest unit that fits twice into a duration."""
    units = (("yr", YEAR_S), ("day", DAY_S))
    return next((unit for unit in units if duration_s >= 2 * unit[1]), ("s", 1.0))


def format_time(time_s: float, time_unit: str, digits: int = 10) -> str:
    """A time as its series' file would give it."""
    if time_unit == "utc":
        return f"{_START_OF_1970 + timedelta(seconds=round(time_s)):%Y-%m-%dT%H:%M:%S}"
    number = f"{time_s / SECONDS[time_unit]:.{digits - 3 if time_unit == 'year' else digits}g}"
    label = time_unit.upper() if time_unit.endswith("jd") else time_unit
    return f"{number} s" if time_unit == "s" else f"{label} {number}"


def _parse_day(text: str, date_order: str | None) -> datetime:
    formats: Iterable[str] = _PLAIN_FORMATS
    if found := _YEAR_LAST.fullmatch(text):
        date_order = date_order or proven_date_order([text])
        if date_order is None and (int(found[1]) != int(found[2]) or len(found[3]) == 2):
            raise ValueError(
                "could be day first or month first; write YYYY-MM-DD, or give --date-order"
            )
        year = "%Y" if len(found[3]) == 4 else "%y"
        formats = [f"%m %d {year}" if date_order == "mdy" else f"%d %m {year}"]
    elif _DAY_OF_YEAR.fullmatch(text):
        formats = ["%Y %j"]
    elif len(text) == len("YYYY-MM-DD") and "W" not in text:
        with suppress(ValueError):
            return datetime.fromisoformat(text)  # ten times quicker than strptime
    for pattern in formats:
        with suppress(ValueError):
            return datetime.strptime(re.sub(r"[-/., ]+", " ", text), pattern)
    raise ValueError("is not a date like 2005-04-30T15:52:44")


def _clock_seconds(clock: re.Match[str] | None) -> float:
    if clock is None:
        return 0.0
    hour, minute = int(clock["hour"]), int(clock["minute"])
    second = float((clock["second"] or "0").replace(",", "."))
    if hour > (12 if clock["half"] else 23) or minute > 59 or second >= 61:
        raise ValueError("has an impossible time of day")
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "PM")
    zone = 3600 * int(clock["hours"] or 0) + 60 * int(clock["minutes"] or 0)
    return 3600 * hour + 60 * minute + second + (zone if clock["sign"] == "-" else -zone)
