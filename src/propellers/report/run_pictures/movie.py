"""A movie of a run's snapshots, drawn and encoded one frame at a time."""

import itertools
import math
import shutil
import subprocess
import tempfile
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image
from tqdm import tqdm

from propellers.errors import InputError
from propellers.io.atomic import atomic_path
from propellers.report import style
from propellers.report.bodies import draw_bodies, frame_view
from propellers.report.run_pictures.from_above import View
from propellers.report.run_pictures.labels import parameters_of, stamp_of, under_a_heading
from propellers.ring.spec import RunParameters

MOVIE_FORMATS = ("gif", "mp4")
_DPI = 150
_HILL_RADII = (8.0, 30.0)  # in view on either side of a moonlet
_MOST_PARTICLES = 100_000  # more would each be much smaller than a pixel


def write_movie(
    run: xr.DataTree, source: Path, output: Path, frames_per_s: float, most_frames: int
) -> int:
    """Write a GIF or MP4 of what `load(source)` gave, and return the number of frames.

    If there are more than `most_frames` snapshots, it takes every second one, or third, and so on.
    """
    count = run["snapshots"].sizes["time_s"] if "snapshots" in run.children else 0
    if not count:
        raise InputError(
            f"{source}: has no snapshots to make a movie from; simulate it with "
            "--set outputs.snapshots_every_per_omega=0.5, or ask for a .png"
        )
    encode = _encode_gif if output.suffix.lower() == ".gif" else _encode_mp4
    if encode is _encode_mp4 and not shutil.which("ffmpeg"):
        raise InputError(
            f"{output}: an .mp4 needs ffmpeg on the PATH; install it, or ask for a .gif"
        )
    numbers = range(0, count, math.ceil(count / most_frames))
    with closing(_frames(run, source, numbers)) as frames, atomic_path(output) as scratch:
        encode(frames, scratch, frames_per_s)
    return len(numbers)


def _view(row: RunParameters) -> View:
    half_x, half_y = View.within(row, _HILL_RADII)
    in_view = row.expected_particles * 4 * half_x * half_y / (row.box_x_m * row.box_y_m)
    shrink = min(1.0, math.sqrt(_MOST_PARTICLES / in_view))
    return View(shrink * half_x, shrink * half_y)


def _frames(run: xr.DataTree, source: Path, numbers: range) -> Generator[Image.Image, None, None]:
    row, snapshots = parameters_of(run), run["snapshots"].to_dataset()
    view = _view(row)
    height = 1.4 + view.height_at(6.3, 5.0)
    with style.figure([], height=height, stamp=stamp_of(run)) as canvas:
        canvas.set_dpi(_DPI)
        canvas.set_layout_engine("constrained", w_pad=0.1)
        screen = FigureCanvasAgg(canvas)
        axes = under_a_heading(canvas, source, row).subplots()
        frame_view(axes, view)
        clock = axes.set_title(r"$t$ = 0/$\Omega$")
        # The layout and the labels are drawn once, which is quick and keeps them from shaking.
        screen.draw()
        canvas.set_layout_engine("none")
        clock.set_text("")
        screen.draw()
        background = screen.copy_from_bbox(canvas.bbox)
        for number in tqdm(numbers, unit="frame", leave=False, disable=None):
            snapshot = snapshots.isel(time_s=number)
            x_m, y_m, _ = snapshot["position_m"].values.T
            discs = draw_bodies(axes, x_m, y_m, snapshot["radius_m"].values, row.has_moonlet)
            elapsed = float(snapshot["time_s"]) * row.omega_per_s
            clock.set_text(f"t = {elapsed:.2f}/Ω ({elapsed / (2 * math.pi):.2f} orbits)")
            screen.restore_region(background)
            axes.draw_artist(discs)
            axes.draw_artist(clock)
            discs.remove()
            yield Image.fromarray(np.asarray(screen.buffer_rgba())).convert("RGB")


def _encode_gif(frames: Iterator[Image.Image], path: Path, frames_per_s: float) -> None:
    # One palette for all the frames, or their colours would flicker.
    first = next(frames).quantize(64, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    rest = (frame.quantize(palette=first, dither=Image.Dither.NONE) for frame in frames)
    duration_ms = 10 * round(100 / frames_per_s)  # a GIF counts in hundredths of a second
    first.save(
        path, "GIF", save_all=True, append_images=rest, duration=duration_ms, loop=0, optimize=False
    )


def _encode_mp4(frames: Iterator[Image.Image], path: Path, frames_per_s: float) -> None:
    first = next(frames)
    command = ["ffmpeg", "-loglevel", "error", "-y", "-f", "rawvideo", "-pix_fmt", "rgb24"]
    command += ["-s", f"{first.width}x{first.height}", "-r", f"{frames_per_s:g}", "-i", "-"]
    # Players need this pixel format, and it needs even sides.
    command += ["-pix_fmt", "yuv420p", "-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white"]
    command += ["-f", "mp4", f"file:{path.absolute()}"]
    with tempfile.TemporaryFile() as log:
        with (
            suppress(BrokenPipeError),  # ffmpeg has stopped, and its log says why
            subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log) as ffmpeg,
        ):
            assert ffmpeg.stdin
            for frame in itertools.chain([first], frames):
                ffmpeg.stdin.write(frame.tobytes())
        if ffmpeg.wait():
            log.seek(0)
            cause = log.read().decode(errors="replace").strip().partition("\n")[0]
            raise OSError(f"ffmpeg failed: {cause or f'exit status {ffmpeg.returncode}'}")
