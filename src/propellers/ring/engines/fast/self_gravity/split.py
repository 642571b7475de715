"""How Newton's force is divided between the mesh and the pairs.

The mesh takes each particle as a cloud of density ∝ (1 − r²)², one cutoff in radius. Outside the
cloud that is exact. The pairs add what is missing inside it.
"""

from typing import Any

import numpy as np
from scipy.special import j0

from propellers.ring.compiled import inlined
from propellers.ring.physics.arithmetic import fma, larger, smaller, sqrt

_QUADRATURE_POINTS = 96


@inlined
def short_range_strength(distance_squared: Any, softening_squared: float) -> Any:
    """A unit point mass's pull less its cloud's, over the distance. It is 0 beyond the cutoff."""
    q = smaller(larger(distance_squared, softening_squared), 1.0)
    return 1.0 / (q * sqrt(q)) - fma(fma(15 / 8, q, -21 / 4), q, 35 / 8)


def cloud_response(wavenumbers: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """Minus the potential at each height above a sheet of clouds with density exp(ikx), times k.

    The factor k keeps it finite, and smooth enough to interpolate. Indexed [wavenumber, height].
    """
    k = wavenumbers[:, None]
    return 2 * np.pi * np.exp(-k * heights) - k * _short_range_transform(wavenumbers, heights)


def uniform_cloud_response(heights: np.ndarray) -> np.ndarray:
    """Minus the potential at each height above a uniform sheet of clouds."""
    return -2 * np.pi * heights - _short_range_transform(np.zeros(1), heights)[0]


def _short_range_transform(wavenumbers: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """The Hankel transform, over a plane at each height, of 1/r less the cloud's potential."""
    points, weights = np.polynomial.legendre.leggauss(_QUADRATURE_POINTS)
    radii = (points + 1) / 2
    near = heights < 1
    q = np.minimum(radii**2 + heights[near, None] ** 2, 1.0)
    potential = 1 / np.sqrt(q) - (35 - 35 * q + 21 * q**2 - 5 * q**3) / 16
    rings = np.pi * weights * radii * j0(wavenumbers[:, None] * radii)
    transform = np.zeros((len(wavenumbers), len(heights)))
    # Not a matrix product, whose rounding may depend on the threads of the BLAS library.
    transform[:, near] = np.einsum("kr,hr->kh", rings, potential)
    return transform
