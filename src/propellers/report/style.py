"""How every figure looks, in a report, a journal or a talk, and how figures are saved."""

import string
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from propellers.errors import InputError
from propellers.io.atomic import atomic_path

# Widths of a journal's column and page, in inches.
COLUMN = 3.6
PAGE = 7.2

# C0 to C3 are the first colours of the style sheet's cycle.
DATA = "C0"  # what we measured
MODEL = "#222222"  # a fit or an expectation
PAPER = "C3"  # what the paper prints
SECOND = "C1"
THIRD = "C2"
FAINT = "#9A9A9A"
WARNING = "#B00020"

FORMATS = ("pdf", "png", "svg")
# Without a date inside, the same results give the same bytes.
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
_STAMP_CHARACTERS_PER_INCH = 17

_STYLE_SHEETS = Path(__file__).parent / "styles"
_TALK_ENLARGEMENT = 1.15  # of the canvas, since the lettering is much wider
_PANEL_LABEL = "panel_label"
_current = ContextVar("figure_style", default="report")


@contextmanager
def using(name: str) -> Iterator[None]:
    """Draw every figure inside the block in the style `report`, `journal` or `talk`.

    >>> with using("journal"):
    ...     _current.get()
    'journal'
    """
    token = _current.set(name)
    try:
        yield
    finally:
        _current.reset(token)


def label_panel(axes: Axes, text: str) -> None:
    """A title that tells a panel from its neighbours. Unlike other titles, every style keeps it."""
    axes.set_title(text, gid=_PANEL_LABEL)


def plain(text: str) -> str:
    """Text from a user, escaped so that a label never reads it as mathematics."""
    return text.replace("$", r"\$")


def logarithmic(axes: Axes, which: str = "xy") -> None:
    """Make these axes logarithmic, labelled 1, 2, 5, 10 and not by powers of ten."""
    for name in which:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())


def plot_measurements(
    axes: Axes, x: np.ndarray, y: np.ndarray, error: np.ndarray | None, label: str | None = None
) -> None:
    """Points. Those with error bars are small, so that they do not hide the bars."""
    if error is None:
        axes.plot(x, y, "o", color=DATA, label=label)
    else:
        thin = matplotlib.rcParams["lines.linewidth"] / 2
        axes.errorbar(
            x,
            y,
            error,
            fmt="o",
            color=DATA,
            label=label,
            ms=2.5 * thin,
            mew=thin,
            lw=thin,
            capsize=1.8,
        )


@contextmanager
def figure(
    paths: Iterable[str | Path],
    width: float = PAGE,
    height: float = 3.0,
    stamp: str = "",
    note: str = "",
) -> Iterator[Figure]:
    """Yield an empty figure in the project's style, then save it to every one of `paths`.

    `stamp` is plain text set above the panels, for what is synthetic, reduced or unsound.
    `note` is plain text set below them, for where the data came from.
    A journal or a talk gets neither, and no titles: only a small mark, if the stamp has the word
    SYNTHETIC or REDUCED.
    """
    targets = [Path(path) for path in paths]
    for path in targets:
        if _format(path) not in FORMATS:
            raise InputError(f"{path}: a figure's name must end in .{', .'.join(FORMATS)}")
    sheets = [_STYLE_SHEETS / f"{name}.mplstyle" for name in ("report", _current.get())]
    with matplotlib.style.context(sheets, after_reset=True):
        if _current.get() == "report":
            canvas = _canvas_with_notes(width, height, stamp, note)
            yield canvas
        else:
            scale = _TALK_ENLARGEMENT if _current.get() == "talk" else 1
            canvas = Figure(figsize=(scale * width, scale * height))
            yield canvas
            _remove_titles(canvas)
            if _current.get() == "journal":
                _letter_panels(canvas)
            if mark := _short_stamp(stamp):
                canvas.suptitle(mark, x=0.99, ha="right", color=WARNING, fontsize=7)
        for path in targets:
            with atomic_path(path) as scratch:
                canvas.savefig(scratch, format=_format(path), metadata=_UNDATED.get(_format(path)))


def _canvas_with_notes(width: float, height: float, stamp: str, note: str) -> Figure:
    stamp_lines = textwrap.wrap(stamp, int(width * _STAMP_CHARACTERS_PER_INCH))
    note_lines = textwrap.wrap(note, int(width * _STAMP_CHARACTERS_PER_INCH))
    canvas = Figure(figsize=(width, height + 0.15 * (len(stamp_lines) + len(note_lines))))
    if stamp_lines:
        canvas.suptitle(plain("\n".join(stamp_lines)), color=WARNING, fontsize=8)
    if note_lines:
        canvas.supxlabel(plain("\n".join(note_lines)), color=MODEL, fontsize=7)
    return canvas


def _remove_titles(canvas: Figure) -> None:
    for part in (canvas, *canvas.subfigs):
        if part.get_suptitle():
            part.suptitle("")
    for axes in canvas.axes:
        if not any(child.get_gid() == _PANEL_LABEL for child in axes.get_children()):
            axes.set_title("")


def _letter_panels(canvas: Figure) -> None:
    panels: dict[Any, Axes] = {}  # by place, which twin axes share
    for axes in canvas.axes:
        if axes.get_subplotspec() and axes.get_label() != "<colorbar>":
            panels.setdefault(axes.get_subplotspec(), axes)
    if len(panels) > 1:
        for letter, axes in zip(string.ascii_lowercase, panels.values(), strict=False):
            label_panel(axes, f"({letter}) {axes.get_title('left')}".strip())


def _short_stamp(stamp: str) -> str:
    marks = []
    if "SYNTHETIC" in stamp:
        marks.append("SYNTHETIC epochs" if "SYNTHETIC epochs" in stamp else "SYNTHETIC data")
    if "REDUCED" in stamp:
        marks.append("REDUCED simulation")
    return "; ".join(marks)


def _format(path: Path) -> str:
    return path.suffix.lower().lstrip(".")
