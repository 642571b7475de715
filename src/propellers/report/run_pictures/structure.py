"""The wakes' autocorrelation, and the transmission against azimuth."""

import math

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from propellers.report import style
from propellers.ring.spec import RunParameters


def draw_autocorrelation(axes: Axes, structure: xr.Dataset, row: RunParameters) -> None:
    values, x_m, y_m = (
        structure[name].values for name in ("autocorrelation", "lag_x_m", "lag_y_m")
    )
    limit = np.nanquantile(np.abs(values), 0.99)  # touching particles make a far higher peak
    image = axes.pcolormesh(
        y_m, x_m, values, cmap="RdBu_r", vmin=-limit, vmax=limit, rasterized=True
    )
    bar = axes.inset_axes((1.05, 0, 0.05, 1))
    axes.figure.colorbar(image, cax=bar, extend="both", label=r"Autocorrelation of $\Sigma$")
    title, pitch_deg = "No wakes to measure", float(structure["pitch_angle_deg"])
    if math.isfinite(pitch_deg):
        slope = -math.tan(math.radians(pitch_deg))
        axes.axline((0, 0), slope=slope, color=style.MODEL, linestyle=":", linewidth=0.8)
        title = f"Pitch {pitch_deg:.0f}°"
    if math.isfinite(wavelength_m := float(structure["wavelength_m"])):
        title += rf", $\lambda_x$ = {wavelength_m:.3g} m"
    axes.set(
        xlabel="Lag along the orbit (m)", ylabel="Lag outwards (m)", title=title, aspect="equal"
    )


def draw_transmission(axes: Axes, structure: xr.Dataset, row: RunParameters) -> None:
    for curve in structure["transmission"]:
        label = f"$B$ = {float(curve['elevation_deg']):g}°"
        axes.plot(curve["azimuth_deg"], curve, marker="o", markersize=3, label=label)
    axes.set(xlim=(-5, 180), xticks=range(0, 181, 45), title="Transmission at elevation $B$")
    axes.set(xlabel="Azimuth from $+x$ towards $+y$ (deg)", ylabel="Share of rays that pass")
    axes.set_ylim(0, 1.3 * axes.get_ylim()[1])  # a strip for the legend
    axes.legend(loc="upper center", ncols=3, handlelength=1, columnspacing=0.8)
