"""Outliers, jumps and kicks, each with its line, date and size."""

from collections import Counter
from collections.abc import Sequence

from propellers.io.tables.table import count_of
from propellers.report.series_sentences import phrases
from propellers.report.verdict import listed
from propellers.series.model import Series
from propellers.series.times import format_time
from propellers.stats.best.suspects import Suspect

_MOST_LISTED = 100
_MOST_LINES = 6


def count_suspects(suspects: Sequence[Suspect]) -> str:
    """As in "2 outliers and 1 jump"."""
    counts = Counter(each.kind for each in suspects)
    return listed([count_of(count, kind) for kind, count in counts.items()])


def describe_suspects(series: Series, suspects: Sequence[Suspect]) -> list[str]:
    largest = sorted(suspects, key=lambda each: each.size_error / abs(each.size))[:_MOST_LISTED]
    lines = [_describe(series, each) for each in sorted(largest, key=lambda each: each.time_s)]
    if len(suspects) > _MOST_LISTED:
        lines.append(
            f"Those are the {_MOST_LISTED} most significant of {len(suspects)} suspects."
            " The JSON output and the workflow's fit.h5 list them all."
        )
    return lines


def name_lines(series: Series, lines: Sequence[int]) -> str:
    noun = "point" if series.line is None else "line"
    if len(lines) > _MOST_LINES:
        return f"{len(lines)} {noun}s from {lines[0]} to {lines[-1]}"
    plural = "s" if len(lines) > 1 else ""
    return f"{noun}{plural} {listed([str(each) for each in lines])}"


def _describe(series: Series, suspect: Suspect) -> str:
    where = f"{name_lines(series, suspect.lines)} ({format_time(suspect.time_s, series.time_unit)})"
    unit = phrases.value_unit(series)
    if suspect.kind == "kick":
        per, length = phrases.time_unit(series)
        size = phrases.with_error(suspect.size * length, suspect.size_error * length, "+")
        text = f"Kick just before {where}: the slope changes by {size} {unit}/{per}"
        if suspect.delta_a_m is None:
            return f"{text}."
        error_m = abs(suspect.delta_a_m * suspect.size_error / suspect.size)
        change = phrases.with_error(suspect.delta_a_m, error_m, "+")
        return f"{text}, so the semimajor axis changes by {change} m."
    size = f"{phrases.with_error(suspect.size, suspect.size_error, '+')} {unit}"
    if suspect.kind == "jump":
        return f"Jump just before {where}: the values shift by {size}."
    text = f"Outlier at {where}: it lies {size} from the model, which leaves it out."
    if suspect.at_end:
        text += " At an end of the series, a jump or a kick would look the same."
    return text
