"""The ring particle radius that a fitted kick implies, by the paper's equation 18."""

from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import Any, TypeVar

from propellers import theory
from propellers.constants import G_CM2, G_CM3
from propellers.errors import InputError
from propellers.series.model import Series
from propellers.stats.best.result import Noise
from propellers.stats.orbit import Orbit

_LEAST, _GREATEST = 1e-9, 1e9  # so that no power overflows


@dataclass(frozen=True)
class Moonlet:
    """A moonlet and its ring. The fields are named as the options and config keys are."""

    record_tag = "moonlet_in_ring"

    moonlet_radius_m: float
    step_calibration: float = 1.0
    sigma_g_cm2: float = theory.NOMINAL_SURFACE_DENSITY_KG_M2 / G_CM2
    bulk_density_g_cm3: float = theory.NOMINAL_BULK_DENSITY_KG_M3 / G_CM3  # the moonlet's too


MOONLET_KEYS = tuple(each.name for each in fields(Moonlet))


def moonlet_of(series: Series, **settings: Any) -> Moonlet | None:
    """From those of MOONLET_KEYS that are given and not None. Other settings are ignored."""
    given = {key: settings[key] for key in MOONLET_KEYS if settings.get(key) is not None}
    for key, value in given.items():
        if not isinstance(value, Real) or not _LEAST <= float(value) <= _GREATEST:
            raise InputError(f"{key} is {value!r}, but must be a number from 1e-9 to 1e9")
    if "moonlet_radius_m" not in given:
        return None
    if not series.is_longitude:
        raise series.refusal("has no longitudes, so a moonlet's radius does not apply")
    return Moonlet(**given)


T = TypeVar("T", bound=Noise)


def with_particle_radius(model: T, moonlet: Moonlet | None, orbit: Orbit | None) -> T:
    if moonlet is None:
        return model
    if orbit is None or model.kick_m is None or model.kick_interval_95_m is None:
        raise InputError("a particle radius needs the semimajor axis of the moonlet's orbit")
    radius_m, low_m, high_m = (
        theory.implied_particle_radius_m(
            kick_m,
            moonlet.moonlet_radius_m,
            moonlet.step_calibration,
            G_CM2 * moonlet.sigma_g_cm2,
            G_CM3 * moonlet.bulk_density_g_cm3,
            omega_per_s=abs(orbit.omega_per_s),
        )
        for kick_m in (model.kick_m, *model.kick_interval_95_m)
    )
    return replace(model, particle_radius_m=radius_m, particle_radius_interval_95_m=(low_m, high_m))
