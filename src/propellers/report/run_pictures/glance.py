"""A run at a glance: one panel for each thing that its file holds."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from propellers.constants import G_CM2
from propellers.errors import InputError
from propellers.report import style
from propellers.report.run_pictures import from_above, structure
from propellers.report.run_pictures.labels import parameters_of, stamp_of, under_a_heading
from propellers.ring.spec import RunParameters

Panel = Callable[[Axes, xr.Dataset, RunParameters], None]

_ROW_INCHES = 1.9
_LABEL_INCHES = 0.7  # a view's title and axis
_MOST_POINTS_MARKED = 12
_DELTA_A = r"$\Delta a$ (m)"
_VIEWS = {"map": from_above.map_view, "bodies": from_above.last_state_view}


def draw_glance(run: xr.DataTree, source: Path, output: Path) -> None:
    """Draw what `load(source)` gave, as a PDF, PNG or SVG."""
    row = parameters_of(run)
    held = _panels(run, row)
    views = [
        (*held[name], view_of(held[name][1], row))
        for name, view_of in _VIEWS.items()
        if name in held
    ]
    panels = [held[name] for name in held if name not in _VIEWS]
    if not views and not panels:
        raise InputError(f"{source}: holds only snapshots; ask for a .gif or .mp4 to see them")
    # Views that are nearly square stand side by side, and long ones each take a row.
    abreast = all(view.half_y_m <= 1.5 * view.half_x_m for *_, view in views)
    view_rows = [views] if abreast and views else [[each] for each in views]
    heights = [
        _LABEL_INCHES + max(view.height_at(5.8 / len(line), 2.8) for *_, view in line)
        for line in view_rows
    ]
    n_panel_rows = math.ceil(len(panels) / 2)
    if panels:
        heights.append(_ROW_INCHES * n_panel_rows)
    with style.figure([output], height=0.4 + sum(heights), stamp=stamp_of(run)) as canvas:
        below = under_a_heading(canvas, source, row)
        parts = below.subfigures(len(heights), 1, squeeze=False, height_ratios=heights)[:, 0]
        for part, line in zip(parts, view_rows, strict=False):
            for place, (draw, data, _) in enumerate(line, start=1):
                draw(part.add_subplot(1, len(line), place), data, row)
        grid = parts[-1].add_gridspec(n_panel_rows, 2) if panels else []
        for place, (panel, data) in enumerate(panels):
            panel(parts[-1].add_subplot(grid[place]), data, row)


def draw_panel(run: xr.DataTree, source: Path, output: Path, name: str) -> None:
    """Draw one panel alone: a column wide, or a page for a long view."""
    row = parameters_of(run)
    held = _panels(run, row)
    if name not in held:
        raise InputError(f"{source}: has no panel {name!r}; it has {', '.join(held) or 'none'}")
    (draw, data), width, height = held[name], style.COLUMN, 2.7
    if name in _VIEWS:
        view = _VIEWS[name](data, row)
        width = style.COLUMN if view.half_y_m <= 1.5 * view.half_x_m else style.PAGE
        height = _LABEL_INCHES + view.height_at(width - 1.4, 4.0)
    with style.figure([output], width, height, stamp=stamp_of(run)) as canvas:
        draw(canvas.add_subplot(), data, row)


def _panels(run: xr.DataTree, row: RunParameters) -> dict[str, tuple[Panel, xr.Dataset]]:
    """Those that the file has data for, by the names that `--panel` takes."""
    groups = {name: child.to_dataset() for name, child in run.children.items()}
    candidates: dict[str, tuple[Panel, str, str]] = {
        "map": (from_above.draw_map, "maps", "surface_density_kg_m2"),
        "bodies": (from_above.draw_last_state, "last_state", "x_m"),
        "semimajor_axis": (_semimajor_axis, "moonlet", "delta_a_m"),
        "longitude": (_longitude, "moonlet", "delta_longitude_deg"),
        "eccentricity": (_eccentricity, "moonlet", "eccentricity"),
        "dispersion": (_dispersion, "health", "velocity_dispersion_m_s"),
        "pile": (_pile, "health", "pile_mass_fraction"),
        "profile": (_profile, "health", "surface_density_kg_m2"),
        "overlaps": (_overlaps, "health", "n_deep_overlaps"),
        "budget": (_budget, "budget", "impacts_m"),
        "viscosity": (_viscosities, "transport", "viscosity_local_m2_s"),
        "toomre_q": (_toomre_q, "structure", "toomre_q"),
        "filling_factor": (_filling_factor, "structure", "filling_factor"),
        "autocorrelation": (structure.draw_autocorrelation, "structure", "autocorrelation"),
        "transmission": (structure.draw_transmission, "structure", "transmission"),
    }
    return {
        name: (panel, groups[group])
        for name, (panel, group, needed) in candidates.items()
        if needed in groups.get(group, ())
        and (groups[group][needed].count() or name == "bodies")
        and (row.has_moonlet or name != "pile")
    }


def _against_time(
    axes: Axes, row: RunParameters, title: str, ylabel: str, curves: dict[str, xr.DataArray]
) -> None:
    for label, values in curves.items():
        marker = "o" if values.size <= _MOST_POINTS_MARKED else ""
        axes.plot(values["time_s"] * row.omega_per_s, values, marker=marker, label=label)
    end = max(row.duration_per_omega, 1 / row.steps_per_omega)
    axes.axvspan(0, min(row.burn_in_per_omega, end), color="0.92", linewidth=0, zorder=0)
    axes.set(
        xlim=(0, end), xlabel=r"Time (1/$\Omega$); the burn-in is grey", ylabel=ylabel, title=title
    )
    if len(curves) > 1:
        low, high = axes.get_ylim()
        axes.set_ylim(low, high + 0.25 * (high - low))  # a strip for the legend
        axes.legend(loc="upper center", ncols=len(curves), handlelength=1, columnspacing=0.8)


def _semimajor_axis(axes: Axes, track: xr.Dataset, row: RunParameters) -> None:
    _against_time(axes, row, "The moonlet's semimajor axis", _DELTA_A, {"": track["delta_a_m"]})


def _longitude(axes: Axes, track: xr.Dataset, row: RunParameters) -> None:
    curves = {"": 3600 * track["delta_longitude_deg"]}
    _against_time(axes, row, "The moonlet's longitude", r"$\Delta\lambda$ (arcsec)", curves)


def _eccentricity(axes: Axes, track: xr.Dataset, row: RunParameters) -> None:
    curves = {"": row.semimajor_axis_m * track["eccentricity"]}
    _against_time(axes, row, "The moonlet's eccentricity", "$a\\,e$ (m)", curves)
    axes.set_ylim(bottom=0)


def _toomre_q(axes: Axes, data: xr.Dataset, row: RunParameters) -> None:
    _against_time(axes, row, "Toomre's parameter", "$Q$", {"": data["toomre_q"]})
    axes.set_ylim(bottom=0)


def _filling_factor(axes: Axes, data: xr.Dataset, row: RunParameters) -> None:
    _against_time(axes, row, "The midplane", "Filling factor", {"": data["filling_factor"]})
    axes.set_ylim(bottom=0)


def _dispersion(axes: Axes, health: xr.Dataset, row: RunParameters) -> None:
    speeds = 1e3 * health["velocity_dispersion_m_s"]
    curves = {f"${axis}$": speeds.sel(axis=axis) for axis in "xyz"}
    _against_time(axes, row, "Velocity dispersion", "mm/s", curves)
    axes.set_ylim(bottom=0)


def _pile(axes: Axes, health: xr.Dataset, row: RunParameters) -> None:
    curves = {"": 100 * health["pile_mass_fraction"]}
    _against_time(axes, row, "Particles piled on the moonlet", "% of its mass", curves)


def _overlaps(axes: Axes, health: xr.Dataset, row: RunParameters) -> None:
    curves = {"deep overlaps": health["n_deep_overlaps"]}
    if row.has_moonlet:
        curves["inside the moonlet"] = health["n_inside_moonlet"]
    _against_time(axes, row, "Deep overlaps", "Number", curves)
    top = max(1.3, axes.get_ylim()[1])
    axes.set_ylim(-0.05 * top, top)
    axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True))
    axes.tick_params(axis="y", which="minor", left=False, right=False)


def _profile(axes: Axes, health: xr.Dataset, row: RunParameters) -> None:
    density = health["surface_density_kg_m2"] / G_CM2
    late = density.isel(time_s=slice(density.sizes["time_s"] // 2, None)).mean("time_s")
    asked = row.surface_density_kg_m2 / G_CM2
    axes.plot(late["x_m"], late, drawstyle="steps-mid", label="second half of the run")
    axes.axhline(asked, color=style.MODEL, linestyle=":", label="asked for")
    axes.set(
        xlim=(-row.box_x_m / 2, row.box_x_m / 2), ylim=(0, 1.35 * np.max([asked, *late.values]))
    )
    axes.set(xlabel="Outwards, $x$ (m)", ylabel=r"$\Sigma$ (g/cm$^2$)", title="Radial profile")
    axes.legend(loc="upper center", ncols=2, handlelength=1, columnspacing=0.8)


def _budget(axes: Axes, budget: xr.Dataset, row: RunParameters) -> None:
    curves = {str(name).removesuffix("_m"): values for name, values in budget.items()}
    _against_time(axes, row, "What changed the semimajor axis", _DELTA_A, curves)


def _viscosities(axes: Axes, transport: xr.Dataset, row: RunParameters) -> None:
    parts = ["local", "collisional"]
    if row.self_gravity or transport["viscosity_gravitational_m2_s"].any():
        parts.append("gravitational")
    curves = {part: 1e4 * transport[f"viscosity_{part}_m2_s"] for part in parts}
    _against_time(axes, row, "Viscosity", r"$\nu$ (cm$^2$/s)", curves)
