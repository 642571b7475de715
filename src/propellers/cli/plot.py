"""`propellers plot`: a run at a glance, or a movie of it."""

import math
import warnings
from pathlib import Path

import click

from propellers.cli.figure_style import FIGURE_STYLE
from propellers.cli.paths import UserPath
from propellers.errors import InputError
from propellers.terminal import say

_FILE = UserPath(dir_okay=False)


@click.command()
@click.argument("run_file", metavar="RUN.h5", type=_FILE)
@click.option(
    "-o",
    "--output",
    type=_FILE,
    required=True,
    help="A figure (.png, .pdf or .svg), or a movie of the snapshots (.gif, or .mp4 with ffmpeg).",
)
@click.option(
    "--panel",
    metavar="NAME",
    help="Draw only this panel, such as map, bodies, semimajor_axis or autocorrelation.",
)
@click.option(
    "--fps",
    type=click.FloatRange(0.1, 50),
    default=10,
    show_default=True,
    help="A movie's frames per second.",
)
@click.option(
    "--max-frames",
    type=click.IntRange(min=1),
    default=300,
    show_default=True,
    help="A movie skips snapshots evenly to stay within this.",
)
@FIGURE_STYLE
def plot(run_file: Path, output: Path, panel: str | None, fps: float, max_frames: int) -> None:
    """Show a run at a glance, or make a movie from its snapshots.

    For a movie of a run that has not ended, give its snapshots file, RUN.h5.snapshots.
    """
    # These take seconds to import, which `propellers --help` should not wait for.
    from propellers.report.run_pictures.glance import draw_glance, draw_panel
    from propellers.report.run_pictures.movie import MOVIE_FORMATS, write_movie
    from propellers.report.style import FORMATS
    from propellers.ring.loading import load

    kind = output.suffix.lower().lstrip(".")
    if kind not in FORMATS + MOVIE_FORMATS:
        raise InputError(f"{output}: the name must end in .{', .'.join(FORMATS + MOVIE_FORMATS)}")
    if output.resolve() == run_file.resolve():
        raise InputError(f"{output}: is the run file itself; give another output")
    if panel is not None and kind in MOVIE_FORMATS:
        raise InputError(f"{output}: --panel gives a figure, not a movie")
    if math.isnan(fps):
        raise InputError("--fps must be a number from 0.1 to 50")
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        run = load(run_file)
    lost = [str(each.message) for each in caught if each.category is UserWarning]
    if lost and kind in MOVIE_FORMATS and "snapshots" not in run.children:
        raise InputError(lost[0])
    detail = ""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")  # in the file's name
        if kind in MOVIE_FORMATS:
            n_frames = write_movie(run, run_file, output, fps, max_frames)
            detail = f": {n_frames} of {run['snapshots'].sizes['time_s']} snapshots"
        elif panel is not None:
            draw_panel(run, run_file, output, panel)
        else:
            draw_glance(run, run_file, output)
    for warning in [*lost, *run.attrs["warnings"].splitlines()]:
        say(f"warning: {warning}")
    say(f"Wrote {output}{detail}")
