"""What a figure or a movie says about its run."""

from pathlib import Path

import xarray as xr
from matplotlib.figure import Figure, SubFigure

from propellers.constants import G_CM2
from propellers.ring.spec import RunParameters

_LONGEST_NAME = 70


def parameters_of(run: xr.DataTree) -> RunParameters:
    # A file of snapshots alone has neither a duration nor an L_z.
    absent = {"duration_per_omega": 0.0, "box_z_m": 0.0}
    return RunParameters.from_stored(absent | {str(key): run.attrs[key] for key in run.attrs})


def stamp_of(run: xr.DataTree) -> str:
    """Whether the run is reduced, and each of its warnings."""
    sentences = [f"WARNING. {line}" for line in run.attrs["warnings"].splitlines()]
    if reduced := run.attrs.get("reduced"):
        sentences.insert(0, f"REDUCED run: {reduced}.")
    return " ".join(sentences)


def under_a_heading(canvas: Figure, source: Path, row: RunParameters) -> SubFigure:
    """The part of the canvas below the file's name and the run's main parameters."""
    name = "".join(each if each.isprintable() else "?" for each in source.name)
    if len(name) > _LONGEST_NAME:
        name = "…" + name[-_LONGEST_NAME:]
    sizes = f"{row.r_min_m:g}"
    if row.r_max_m > row.r_min_m:
        sizes += f" to {row.r_max_m:g}"
    facts = [
        f"{row.moonlet_radius_m:g} m moonlet" if row.has_moonlet else "No moonlet",
        f"particles of {sizes} m",
        f"Σ = {row.surface_density_kg_m2 / G_CM2:g} g/cm²",
        f"box {row.box_x_m:g} × {row.box_y_m:g} m ({row.azimuthal_edge})",
        f"seed {row.seed}",
    ]
    if row.self_gravity:
        facts.append("self-gravity")
    part = canvas.add_subfigure(canvas.add_gridspec(1, 1)[0])
    part.suptitle(f"{name}\n{', '.join(facts)}", fontsize=9, parse_math=False)
    return part
