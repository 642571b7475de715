"""Which quantities a set of runs varies, and which of those move only with others."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from propellers.config.run_keys import as_keys
from propellers.ring.spec import RunParameters
from propellers.studies.shared.labels import quantity

_NOT_PHYSICAL = (
    "run",
    "seed",
    "duration_per_omega",
    "burn_in_per_omega",
    "box_z_m",
    "kick_budget",
)
# Of quantities that move together, the earliest is fitted. Other keys come between these.
_FIRST = ("moonlet_radius_m", "r_max_m", "sigma_g_cm2", "bulk_density_g_cm3", "semimajor_axis_km")
BOX_KEYS = ("box_x_m", "box_y_m")
# A length that users hold in proportion to another: the name of their ratio, and of that other.
_RATIOS = {
    "box_x_m": ("box_x_hill_radii", "the Hill radius"),
    "box_y_m": ("box_y_hill_radii", "the Hill radius"),
    "r_min_m": ("r_min_over_r_max", "r_max"),
}
# A quantity moves with others if their power law gives it to within this share of its spread.
_TIED = 0.25
_ALIKE = 0.1  # in the logarithm: ratios this close count as one value


@dataclass(frozen=True)
class Varied:
    keys: tuple[str, ...]  # each is a config key, or the name of a ratio
    values: np.ndarray  # a row for each run and a column for each key, in the key's unit
    ties: tuple[str, ...]  # such as "L_x follows the Hill radius"


def choices(row: RunParameters) -> dict[str, Any]:
    """The keys that no power law can take: words, switches, and numbers that are not positive."""
    return {key: value for key, value in _physical_keys(row).items() if not _has_logarithm(value)}


def find_varied(rows: Sequence[RunParameters], ignoring: Sequence[str] = ()) -> Varied:
    """The independent quantities among runs that have the same `choices`."""
    keys = [_physical_keys(row) for row in rows]
    numeric = [key for key, value in keys[0].items() if _has_logarithm(value)]
    middle = [key for key in numeric if key not in (*_FIRST, *BOX_KEYS)]
    found: dict[str, np.ndarray] = {}
    ties = []
    for key in (*_FIRST, *middle, *BOX_KEYS):
        values = np.array([each[key] for each in keys], dtype=float)
        if key in ignoring or np.allclose(values, values[0], rtol=1e-9, atol=0):
            continue
        ratio = values / [_measured_against(key, row) for row in rows]
        leaders = _moves_with(values, found)
        if not leaders and key in _RATIOS and _count_unlike(ratio) < _count_unlike(values):
            key, values = _RATIOS[key][0], ratio
            leaders = _moves_with(values, found)
        if not leaders:
            found[key] = values
        elif key in _RATIOS and _count_unlike(ratio) == 1:
            ties.append(f"{quantity(key).symbol} follows {_RATIOS[key][1]}")
        elif (key, leaders) != ("omega_per_s", ["semimajor_axis_km"]):  # which goes without saying
            names = " and ".join(quantity(each).symbol for each in leaders)
            ties.append(f"{quantity(key).symbol} moves with {names}")
    table = np.array(list(found.values())).reshape(len(found), len(rows)).T
    return Varied(tuple(found), table, tuple(ties))


def _physical_keys(row: RunParameters) -> dict[str, Any]:
    return {key: value for key, value in as_keys(row).items() if key not in _NOT_PHYSICAL}


def _has_logarithm(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and value > 0


def _measured_against(key: str, row: RunParameters) -> float:
    return row.hill_radius_m if key in BOX_KEYS else row.r_max_m


def _count_unlike(values: np.ndarray) -> int:
    return 1 + int(np.sum(np.diff(np.log(np.sort(values))) > _ALIKE))


def _moves_with(values: np.ndarray, others: dict[str, np.ndarray]) -> list[str]:
    """Those of `others` whose power law gives `values`; none if `values` vary by themselves."""
    if not others:
        return []
    logs = np.log(np.column_stack([*others.values(), values]))
    logs -= logs.mean(axis=0)
    design, target = logs[:, :-1], logs[:, -1]
    exponents = np.linalg.lstsq(design, target, rcond=None)[0]
    if np.abs(target - design @ exponents).max() > _TIED * target.std():
        return []
    effects = np.abs(exponents) * design.std(axis=0)
    return [key for key, each in zip(others, effects, strict=True) if each >= _TIED * effects.max()]
