"""Generalised least squares through the Kalman filter, and what its residuals still hold."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from propellers.stats import kalman, periodogram

_COLLINEAR = 1e-7  # a column is lost if less than this share of it is left by the others


@dataclass(frozen=True, eq=False)
class Regression:
    """The last of `columns`, fitted by the others. The fields are the filter's arguments."""

    steps: np.ndarray
    variances: np.ndarray
    flags: np.ndarray
    columns: np.ndarray
    ratio: float
    least_chi_square: float

    @cached_property
    def gains(self) -> np.ndarray:
        return kalman.gains(self.steps, self.variances, self.flags, self.ratio)

    @cached_property
    def _triangle(self) -> np.ndarray:
        whitened = self._innovations * np.sqrt(self.gains[2])[:, None]
        return np.asarray(np.linalg.qr(whitened, mode="r"))

    @cached_property
    def _innovations(self) -> np.ndarray:
        return kalman.innovations(self.steps, self.gains, self.columns)

    @property
    def is_determined(self) -> bool:
        triangle = self._triangle[:-1, :-1]
        return bool(np.all(np.diag(triangle) ** 2 > _COLLINEAR**2 * np.sum(triangle**2, axis=0)))

    @property
    def chi_square(self) -> float:
        return float(self._triangle[-1, -1] ** 2 + self.least_chi_square)

    @property
    def degrees_of_freedom(self) -> int:
        return int(np.sum(self.flags == 0)) - self.columns.shape[1] + 1

    @cached_property
    def scatter(self) -> float:
        """The fitted error of a typical point."""
        return float(np.sqrt(self.chi_square / self.degrees_of_freedom))

    @cached_property
    def basis(self) -> np.ndarray:
        """Turns the columns into regressors that whiten to orthonormal ones, and the residual."""
        triangle = self._triangle.copy()
        triangle[-1, -1] = 1.0
        return np.linalg.inv(triangle)

    @property
    def coefficients(self) -> np.ndarray:
        return -self.basis[:-1, -1]

    @cached_property
    def coefficient_errors(self) -> np.ndarray:
        return self.scatter * np.linalg.norm(self.basis[:-1, :-1], axis=1)

    @cached_property
    def innovations(self) -> np.ndarray:
        """Those of the basis."""
        return self._innovations @ self.basis

    @cached_property
    def whitened(self) -> np.ndarray:
        """The innovations at unit weight. They are zero at flagged points."""
        return self.innovations * np.sqrt(self.gains[2])[:, None]

    @cached_property
    def disturbances(self) -> tuple[np.ndarray, np.ndarray]:
        return kalman.disturbances(self.steps, self.gains, self.innovations)

    @cached_property
    def flag_sizes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The flagged points after the first, the sizes of their outliers or jumps, and errors."""
        at = np.flatnonzero(self.flags)[1:]
        evidence, information = self.disturbances
        u_u, v_v, v_r, r_r, u_r = information[:, at]
        error, value, cross = self.variances[at], self.gains[3, at], self.gains[4, at]
        # The innovation, less the parts of it that the later points put down to chance.
        sizes = self.innovations[at] - np.einsum(
            "ik,ikj->kj", np.array([error, value, cross]), evidence[:, at]
        )
        known = error * (error * u_u + 2 * cross * u_r)
        known += value * (value * v_v + 2 * cross * v_r) + cross**2 * r_r
        variance = np.maximum(error + value - known, 1e-12 * (error + value))
        variance += np.sum(sizes[:, :-1] ** 2, axis=1)
        return at, sizes[:, -1], self.scatter * np.sqrt(variance)

    def shock_statistics(self, gaps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """t² for [an outlier, a jump, a kick] × point, and how long before it the kick is."""
        (u, of_value, of_rate), (u_u, v_v, v_r, r_r, _) = self.disturbances

        def left(variance: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
            return variance - np.einsum("kj,kj->k", first[:, :-1], second[:, :-1])

        def t_square(evidence: np.ndarray, variance: np.ndarray) -> np.ndarray:
            unexplained = left(variance, evidence, evidence)
            is_new = unexplained > 1e-9 * variance + 1e-250
            return evidence[:, -1] ** 2 / np.where(is_new, unexplained, np.inf) / self.scatter**2

        # A kick `lead` before a point shocks the value there by lead and the rate by 1.
        value, rate, shared = of_value[:, -1], of_rate[:, -1], left(v_r, of_value, of_rate)
        with np.errstate(all="ignore"):
            free = (left(r_r, of_rate, of_rate) * value - shared * rate) / (
                left(v_v, of_value, of_value) * rate - shared * value
            )
        leads = np.array([np.clip(np.nan_to_num(free), 0, gaps), gaps])
        kicks = np.array(
            [
                t_square(lead[:, None] * of_value + of_rate, lead * (lead * v_v + 2 * v_r) + r_r)
                for lead in leads
            ]
        )
        statistics = np.array([t_square(u, u_u), t_square(of_value, v_v), kicks.max(axis=0)])
        return statistics, np.where(kicks[0] >= kicks[1], *leads)

    def wave_gains(self, waves: np.ndarray) -> np.ndarray:
        """How far each frequency of `periodogram.waves` would lower χ²."""
        products = periodogram.wave_products(self.steps, self.gains, waves)
        ridge = 1e-10 * (products[0] + products[2])  # also for a period that the terms explain
        overlap = periodogram.overlaps(self.disturbances[0][0], waves)
        sines, cosines = overlap[:, :-1]
        products -= np.sum([sines**2, sines * cosines, cosines**2], axis=1)
        return periodogram.explained(products, overlap[:, -1], ridge)
