"""Writes one series in a random mixture of the forms that instruments and people use."""

import gzip
from dataclasses import dataclass, field

import numpy as np

NOTES = ["cable swapped", "retuned", "(cloudy)", "2 cables swapped", "see log 12", "# dim"]
BANNERS = [
    "Observatory clock log",
    "Run 5 of 2020, second reduction",
    "Time series of the lag, with its error",
    "Written 2020-03-01 by version 2.1",
    "==========",
    "% a remark",
    "",
]
FOOTERS = ["End of data", "(14 rows)", "Total 14 points", "-----", "14 rows written in all"]
MISSING = ["NA", "nan", "", ""]
SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6}


@dataclass
class Written:
    content: bytes
    layout: dict
    points: np.ndarray  # the complete rows: MJD, then value and any error in seconds
    lines: list[int]
    has_gap: bool  # whether a row lacks a value
    forms: list[str] = field(default_factory=list)


class TableWriter:
    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)
        self.forms = []

    def uses(self, form, chance=0.25):
        if used := self.rng.random() < chance:
            self.forms.append(form)
        return used

    def pick(self, choices):
        return choices[self.rng.integers(len(choices))]

    def write(self):
        self.style = self.pick([",", ";", "\t", "|", " ", "aligned", "aligned", "mixed"])
        self.forms.append(f"delimiter {self.style!r}")
        has_header = self.uses("header", 0.7)
        has_units = has_header and self.uses("errors in another unit", 0.4)
        error_unit = self.pick(list(SECONDS)) if has_units else "s"
        rows, points = self.numbers(SECONDS[error_unit])
        gap = int(self.rng.integers(len(rows))) if self.uses("missing value") else None
        if gap is not None:
            rows[gap][self.pick([1, 2])] = self.pick(MISSING)
        heading, layout = self.heading(has_units, error_unit) if has_header else ([], {})
        if not has_header:
            layout = {"time_column": 1, "time_unit": "mjd", "value_column": 2, "error_column": 3}
        if self.uses("errors left unread", 0.2):
            layout["error_column"], points = "none", points[:, :2]
            gap = gap if gap is not None and rows[gap][1] in MISSING else None
        if self.uses("labels", 0.2):
            rows = [[*row, self.pick(["GASP", "L-wide"])] for row in rows]
            heading = [[*row, extra] for row, extra in zip(heading, ["flag", "-"], strict=False)]
        texts = self.joined(heading + rows)
        lines, numbers = self.surrounded(texts[: len(heading)], texts[len(heading) :])
        kept = [i for i in range(len(rows)) if i != gap]
        content = self.encoded(lines)
        numbers = [numbers[i] for i in kept]
        return Written(content, layout, points[kept], numbers, gap is not None, self.forms)

    def numbers(self, error_unit_s):
        count = self.rng.integers(8, 20)
        mjd = 55000 + np.cumsum(self.rng.uniform(1, 30, count))
        value = self.rng.normal(0, self.pick([0.3, 20, 400]), count)
        error = self.rng.uniform(0.2, 3, count)
        formats = [
            self.pick([".1f", ".5f"]),
            *(self.pick([".2f", ".4f", ".3e", ".4g"]) for _ in "ve"),
        ]
        rows = [list(map(format, row, formats)) for row in zip(mjd, value, error, strict=True)]
        points = np.array(rows, dtype=float) * [1, 1, error_unit_s]
        if self.style != "," and self.uses("decimal commas", 0.15):
            rows = [[cell.replace(".", ",") for cell in row] for row in rows]
        return rows, points

    def heading(self, has_units, error_unit):
        names = ["MJD", "lag", self.pick(["e_lag", "lag Er", "uncertainty"])]
        rows = [names]
        if has_units and self.uses("row of units", 0.5):
            rows.append([self.pick(["{}", "({})"]).format(unit) for unit in ("d", "s", error_unit)])
        elif has_units:
            form = self.pick(["{}({})", "{} [{}]", "{}_{}"])
            names[1:] = form.format(names[1], "s"), form.format(names[2], error_unit)
        named = dict(zip(("time_column", "value_column", "error_column"), names, strict=True))
        return rows, named if self.uses("named columns", 0.5) else {}

    def joined(self, rows):
        if self.style == "aligned":
            widths = [
                max(map(len, column)) + self.pick([1, 2, 4]) for column in zip(*rows, strict=True)
            ]
            align = self.pick([str.rjust, str.rjust, str.ljust])
            return ["".join(map(align, row, widths)).rstrip() for row in rows]
        if self.style == "mixed":
            gaps = [" ", "\t", "  ", " \t", "\t\t"]
            return ["".join(cell + self.pick(gaps) for cell in row).rstrip() for row in rows]
        return [self.style.join(row) for row in rows]

    def surrounded(self, heading, rows):
        """The file's lines, and the number of each row's line."""
        lines = []
        if self.uses("banner"):
            lines += [self.pick(BANNERS) for _ in range(self.rng.integers(1, 4))]
        if self.uses("long comment head", 0.03):
            lines += ["# 1 2 3 a remark"] * 1100
        mark = "#" if heading and self.uses("header behind #") else ""
        lines += [mark + (text.removeprefix(" ") if mark else text) for text in heading]
        if heading and self.uses("rule", 0.1):
            lines.append("-" * 20)
        note_chance = self.pick([0.1, 0.3, 0.7]) if self.uses("notes") else 0
        break_chance = 0.1 if self.uses("text among the rows", 0.15) else 0
        numbers = []
        for text in rows:
            if self.rng.random() < note_chance:
                text += (self.style if len(self.style) == 1 else " ") + self.pick(NOTES)
            lines.append(text)
            numbers.append(len(lines))
            if self.rng.random() < break_chance:
                lines.append(self.pick(["", "# pause", "Receiver was changed here today"]))
        if self.uses("footer"):
            lines.append(self.pick(FOOTERS))
        return lines, numbers

    def encoded(self, lines):
        text = self.pick(["\n", "\r\n"]).join(lines)
        content = text.encode(self.pick(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))
        return gzip.compress(content) if self.uses("gzip", 0.1) else content
