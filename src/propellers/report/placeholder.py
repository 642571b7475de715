"""What stands in a figure's place when its run is absent or too short."""

import textwrap
from collections.abc import Iterable
from pathlib import Path

from matplotlib.axes import Axes

from propellers.report import style


def leave_blank(axes: Axes, reason: str) -> None:
    axes.set_axis_off()
    text = style.plain(textwrap.fill(f"Not drawn: {reason}.", 45))
    axes.text(0.5, 0.5, text, ha="center", va="center", color=style.WARNING)


def draw_placeholder(paths: Iterable[str | Path], reason: str) -> None:
    with style.figure(paths, style.COLUMN, height=1.2) as canvas:
        leave_blank(canvas.subplots(), reason)
