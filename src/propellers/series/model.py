"""A time series in memory."""

from dataclasses import dataclass

import numpy as np

from propellers.errors import InputError

PAPER_STEP_S = 8842.0  # the paper's δt = 1/Ω
MAX_POINTS = 1_000_000


@dataclass(frozen=True)
class Series:
    """Measurements, kept in time order. Longitudes are in degrees."""

    time_s: np.ndarray  # from the origin of `time_unit`
    value: np.ndarray
    error: np.ndarray | None = None  # one standard deviation
    is_longitude: bool = True
    time_unit: str = "s"  # how the user wrote the times; a key of times.SECONDS
    name: str = ""
    value_unit: str = "deg"  # empty if unknown
    synthetic: str = ""  # says how, if these are not real measurements

    def __post_init__(self) -> None:
        order = np.lexsort((self.value, self.time_s))
        for column in ("time_s", "value", "error"):
            if (values := getattr(self, column)) is not None:
                object.__setattr__(self, column, np.asarray(values, dtype=float)[order])

    def __len__(self) -> int:
        return len(self.time_s)

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self.name}: {cause}" if self.name else cause)


def remove_fitted_line(time_s: np.ndarray, value: np.ndarray) -> np.ndarray:
    """Each series (along the last axis) less its least-squares line."""
    centred = time_s - time_s[0]
    centred = centred - centred.mean()
    level = value - value.mean(axis=-1, keepdims=True)
    return level - (level @ centred)[..., None] * centred / (centred @ centred or 1.0)
