"""The one style of every figure, and how figures are saved."""

import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.rcsetup
import matplotlib.style
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from propellers.errors import InputError
from propellers.io.atomic import atomic_path

# Widths of a journal's column and page, in inches.
COLUMN = 3.6
PAGE = 7.2

# Okabe and Ito's colours, which stay apart for colour-blind readers.
DATA = "#0072B2"  # what we measured
MODEL = "#222222"  # a fit or an expectation
PAPER = "#D55E00"  # what the paper prints
SECOND = "#009E73"
THIRD = "#CC79A7"
FAINT = "#9A9A9A"
WARNING = "#B00020"

FORMATS = ("pdf", "png", "svg")
# Without a date inside, the same results give the same bytes.
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
_STAMP_CHARACTERS_PER_INCH = 17

_STYLE: Any = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.7,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 5),
    "axes.prop_cycle": matplotlib.rcsetup.cycler(color=[DATA, SECOND, THIRD, PAPER]),
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "xtick.minor.visible": True,
    "ytick.minor.visible": True,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "lines.linewidth": 1.1,
    "lines.markersize": 3.5,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
    "figure.constrained_layout.wspace": 0.05,
    "savefig.dpi": 250,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
}


def plain(text: str) -> str:
    """Text from a user, escaped so that a label never reads it as mathematics."""
    return text.replace("$", r"\$")


def label_plainly(axis: Axis) -> None:
    """Label a logarithmic axis 1, 2, 5, 10, and not by powers of ten."""
    axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())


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
    """
    targets = [Path(path) for path in paths]
    for path in targets:
        if _format(path) not in FORMATS:
            raise InputError(f"{path}: a figure's name must end in .{', .'.join(FORMATS)}")
    stamp_lines = textwrap.wrap(stamp, int(width * _STAMP_CHARACTERS_PER_INCH))
    note_lines = textwrap.wrap(note, int(width * _STAMP_CHARACTERS_PER_INCH))
    with matplotlib.style.context(_STYLE, after_reset=True):
        canvas = Figure(figsize=(width, height + 0.15 * (len(stamp_lines) + len(note_lines))))
        if stamp_lines:
            canvas.suptitle(plain("\n".join(stamp_lines)), color=WARNING, fontsize=8)
        if note_lines:
            canvas.supxlabel(plain("\n".join(note_lines)), color=MODEL, fontsize=7)
        yield canvas
        for path in targets:
            with atomic_path(path) as scratch:
                canvas.savefig(scratch, format=_format(path), metadata=_UNDATED.get(_format(path)))


def _format(path: Path) -> str:
    return path.suffix.lower().lstrip(".")
