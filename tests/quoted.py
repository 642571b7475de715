"""Tie each result that the docs quote to the one place in the workflow's output that holds it.

A comment right after a number, its unit and any interval names that place:

    0.85 m (0.81 to 0.94)<!-- kick_run9 -->       a scorecard id, or a name in values.json
    1.5 m<!-- kick_run9.paper -->                 what the paper prints
    0.81 to 0.94<!-- kick_run9.interval -->
    differs<!-- kick_run9.verdict -->
    0.99<!-- c_hat_ratio / the median is -->      what follows a phrase, in a row's note
    12%<!-- box_size / the kick by over -->       the same in a study's text
    1.17<!-- box_size / run 17 / Kick (m) -->     a study's table: first cell and column heading

`python tests/quoted.py results/stored` lists the quotes that no longer fit. With `--write` it
corrects them, to the digits that they had. Reread the sentences around them afterwards.
"""

import json
import re
from decimal import Decimal
from pathlib import Path

import click

ROOT = Path(__file__).parents[1]
_NUMBER = r"(?<![\w.])[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?%?"
_UNIT = r"[^\d|<>()\n]{0,12}?"
_RANGE = rf"{_NUMBER}{_UNIT}\s(?:to|±)\s+{_NUMBER}{_UNIT}"
_INTERVAL = rf"{_NUMBER}{_UNIT}\s*[(\[]{_RANGE}[)\]]"
_QUANTITY = rf"{_INTERVAL}|{_RANGE}|{_NUMBER}{_UNIT}"
_VERDICT = "reproduced|differs|not testable|not ruled out|slip confirmed|holds|agrees"
# A comment that begins a line is an ordinary one.
_TIE = re.compile(rf"(?P<quote>{_QUANTITY}|{_VERDICT})?(?<=.)<!-- (?P<name>[^>]+?) -->")
_CODE = re.compile(r"```.*?```|`[^`\n]*`", re.DOTALL)


class Results:
    """A preset's folder of results."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.rows = {row["id"]: row for row in self._json("scorecard.json", [])}
        self.values = self._json("values.json", {})

    def _json(self, name, if_absent):
        path = self.folder / name
        return json.loads(path.read_text(encoding="utf-8")) if path.exists() else if_absent

    def look_up(self, name):
        """A verdict, or a list of numbers. LookupError unless exactly one place has this name."""
        source, *place = " ".join(name.split()).split(" / ")
        if len(place) == 2:
            return _numbers(_cell(self._study(source), *place))
        if place:
            text = self.rows[source]["note"] if source in self.rows else self._study(source)
            return _numbers(_after(place[0], text))
        claim, _, part = name.partition(".")
        if claim not in self.rows or (part and name in self.values):
            return _numbers(str(self.values[name]))
        row = self.rows[claim]
        if part == "verdict":
            return row["verdict"]
        if part == "paper":
            return _numbers(str(row["paper"]))
        if row["value"] is None:
            raise LookupError("it was not testable")
        return {"": [row["value"], *row["interval"]], "interval": row["interval"]}[part]

    def _study(self, name):
        path = self.folder / "studies" / f"{name}.md"
        if not path.exists():
            raise LookupError("no such row or study")
        return path.read_text(encoding="utf-8").replace("\\", "")


def _only(found, what):
    if len(found) != 1:
        raise LookupError(f"{len(found)} {what} match")
    return found[0]


def _cell(text, first_cell, heading):
    cells = []
    for table in re.findall(r"(?:^\|.*\n?)+", text, re.MULTILINE):
        header, _, *rows = ([c.strip() for c in row.split("|")[1:-1]] for row in table.splitlines())
        if heading in header:
            cells += [row[header.index(heading)] for row in rows if row[0] == first_cell]
    return _only(cells, "cells")


def _after(phrase, text):
    return _only(re.findall(rf"{re.escape(phrase)}\s*({_QUANTITY})", text), "phrases")


def _value(number):
    return float(number.replace("−", "-").rstrip("%")) / (100 if number.endswith("%") else 1)


def _numbers(text):
    return [_value(number) for number in re.findall(_NUMBER, text)]


def _like(number, value):
    """`number` if `value` rounds to it, and otherwise `value` with the same last digit."""
    percent = "%" if number.endswith("%") else ""
    digits = Decimal(number.replace("−", "-").rstrip("%"))
    value, last_digit = value * (100 if percent else 1), digits.as_tuple().exponent
    if abs(value - float(digits)) <= 0.5000001 * 10.0**last_digit:
        return number
    if "e" in number:
        text = f"{value:.{len(digits.as_tuple().digits) - 1}e}".replace("e-0", "e-")
    else:
        text = f"{value:.{-last_digit}f}"
    return re.sub("^-", "−", text) + percent


def _corrected(quote, found):
    if not quote or isinstance(found, str) != bool(re.fullmatch(_VERDICT, quote)):
        raise LookupError("no quote of its kind stands right before it")
    if isinstance(found, str):
        return found
    if len(re.findall(_NUMBER, quote)) > len(found):
        raise LookupError("it has fewer numbers than are quoted")
    values = iter(found)
    return re.sub(_NUMBER, lambda number: _like(number[0], next(values)), quote)


def _prose(text):
    """With examples blanked out, and every position kept."""
    return _CODE.sub(lambda code: " " * len(code[0]), text)


def ties(text):
    return list(_TIE.finditer(_prose(text)))


def untied_intervals(text):
    return re.findall(_INTERVAL, _TIE.sub("|", _prose(text)))


def check(text, results):
    """The text with every quote corrected, and a line for each that was wrong."""
    problems = []
    for tie in reversed(ties(text)):
        quote, name = tie["quote"], tie["name"]
        try:
            right = _corrected(quote, results.look_up(name))
        except LookupError as error:
            problems.append(f"{name}: cannot be looked up: {error}")
            continue
        if right != quote:
            problems.append(f"{name}: {quote} is now {right}")
            text = text[: tie.start("quote")] + right + text[tie.end("quote") :]
    return text, problems[::-1]


def pages():
    """Those that tie any number."""
    every = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    return [page for page in every if ties(page.read_text(encoding="utf-8"))]


@click.command(help=__doc__.splitlines()[0])
@click.argument("folder", type=click.Path(exists=True, file_okay=False))
@click.option("--write", is_flag=True, help="Correct the pages.")
def main(folder, write):
    for page in pages():
        text, problems = check(page.read_text(encoding="utf-8"), Results(folder))
        problems += [f"{each} is tied to nothing" for each in untied_intervals(text)]
        for problem in problems:
            click.echo(f"{page.relative_to(ROOT)}: {problem}")
        if write:
            page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
