"""The autocorrelation of a sheared box, and the pitch angle and wavelength that it shows."""

import math

import numpy as np
from scipy import fft
from scipy.interpolate import RegularGridInterpolator

from propellers.ring.spec import RunParameters

_LEAST_WAKE_SCALE_LARGEST_RADII = 4  # below it, single particles hide the wakes
_LEAST_RIDGE_OVER_NOISE = 4


def sums_of_products(grid: np.ndarray, slide: float, lags: tuple[np.ndarray, ...]) -> np.ndarray:
    """Σ grid[p] grid[p + lag] for these lags in x and y, in cells.

    The next box inward has slid ahead by the share `slide` of the box's length. Shifting each
    column by its part of that makes the grid periodic.
    """
    n_x, n_y = grid.shape
    phase_per_column = -2j * np.pi * slide / n_x * np.arange(n_y // 2 + 1)
    unsheared = fft.rfft(grid, axis=1) * np.exp(np.arange(n_x)[:, None] * phase_per_column)
    by_lag_x = fft.ifft(np.abs(fft.fft(unsheared, axis=0)) ** 2, axis=0)[lags[0]]
    sheared = by_lag_x * np.exp(-lags[0][:, None] * phase_per_column)
    return fft.irfft(sheared, n_y, axis=1)[:, lags[1]]


def pitch_and_wavelength(
    autocorrelation: np.ndarray, lags_m: tuple[np.ndarray, ...], parameters: RunParameters
) -> tuple[float, float]:
    """The ridge's angle from the orbit in degrees, and twice the radial distance to the trough.

    Both are NaN if no ridge stands out, or if the box is too small to show it.
    """
    scale_m, r_max_m = parameters.wake_scale_m, parameters.r_max_m
    if not parameters.self_gravity or scale_m < _LEAST_WAKE_SCALE_LARGEST_RADII * r_max_m:
        return math.nan, math.nan
    at = RegularGridInterpolator(lags_m, autocorrelation, bounds_error=False)
    angles_deg = np.arange(-90, 90, 0.5)
    angles = np.radians(angles_deg)[:, None]
    distances_m = np.linspace(max(scale_m / 4, 2 * r_max_m), scale_m, 100)
    along_rays = at((-distances_m * np.sin(angles), distances_m * np.cos(angles))).mean(axis=1)
    noise = np.median(np.abs(np.diff(autocorrelation, axis=1)))
    if not along_rays.max() > _LEAST_RIDGE_OVER_NOISE * noise:
        return math.nan, math.nan
    is_near = (lags_m[0] >= 2 * r_max_m) & (lags_m[0] <= 1.5 * scale_m)
    outwards_m = lags_m[0][is_near]
    return angles_deg[along_rays.argmax()], 2 * _trough(outwards_m, at((outwards_m, 0.0)))


def _trough(x: np.ndarray, values: np.ndarray) -> float:
    """By a parabola through the least value and its neighbours; NaN if that is at an end."""
    if not 0 < (least := values.argmin()) < len(x) - 1:
        return math.nan
    before, middle, after = values[least - 1 : least + 2]
    return x[least] + (x[1] - x[0]) * (before - after) / (2 * (before - 2 * middle + after))
