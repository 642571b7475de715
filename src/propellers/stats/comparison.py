"""Walk, sinusoid or both: likelihood ratios, calibrated with the period search included."""

from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr, bdtrc

from propellers.stats.periods import Fits, PeriodSearch
from propellers.stats.shape import SIGNIFICANCE, tail_probability, verdict
from propellers.stats.walk import Progress

DRAWS = 499
_WRONG_SIDE = 0.005  # the chance that stopping early changes a verdict
_NO_GAIN = 0.01  # in deviance: below this, fits differ only by the search's tolerance


@dataclass(frozen=True)
class Comparison:
    """Each p-value tests one simple model against a walk and a sinusoid together."""

    record_tag = "comparison"

    p_walk_only: float
    p_sinusoid_only: float
    gain_over_walk: float  # 2 ln of the likelihood ratio
    gain_over_sinusoid: float
    # The sinusoid of the simplest model that has one and stands: alone, or else with a walk.
    period_s: float
    amplitude: float
    period_range_s: tuple[float, float]
    draws: int


def compare_models(
    search: PeriodSearch,
    value: np.ndarray,
    rng: np.random.Generator,
    draws: int | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Without a number of `draws`, a long series stops drawing once both verdicts are clear."""
    model = search.model
    row = model.detrend(value)
    walk, sinusoid, both = fits = search.fit(row)
    observed = _gains(search, row, *fits)[:, 0]
    simulated = np.empty((2, 0))
    for count in model.batches(draws or DRAWS, progress):
        simulated = np.hstack(
            [simulated, _null_gains(search, row, walk, sinusoid, count, rng)[:, 0]]
        )
        if draws is None and model.is_long and _are_clear(observed, simulated):
            break
    p_walk_only, p_sinusoid_only = tail_probability(observed, simulated).tolist()
    shown = sinusoid if verdict(p_sinusoid_only) == "consistent" else both
    amplitudes, _ = model.regress(row, search.waves(shown.frequency), shown.log_ratio[0])
    return Comparison(
        p_walk_only=p_walk_only,
        p_sinusoid_only=p_sinusoid_only,
        gain_over_walk=float(observed[0]),
        gain_over_sinusoid=max(float(observed[1]), 0.0),
        period_s=float(model.span_s / shown.frequency[0]),
        amplitude=float(np.hypot(*amplitudes)),
        period_range_s=tuple((model.span_s / search.frequencies[[-1, 0]]).tolist()),
        draws=simulated.shape[1],
    )


def _are_clear(observed: np.ndarray, simulated: np.ndarray) -> bool:
    """Whether each p-value is surely on one side of the level."""
    exceeding, draws = np.sum(simulated >= observed[:, None], axis=1), simulated.shape[1]
    below, above = bdtr(exceeding, draws, SIGNIFICANCE), bdtrc(exceeding - 1, draws, SIGNIFICANCE)
    return bool(np.all(np.minimum(below, above) < _WRONG_SIDE))


def many_p_values(
    search: PeriodSearch, values: np.ndarray, rng: np.random.Generator, draws: int, pooled: bool
) -> np.ndarray:
    """[walk only, sinusoid only] × series. Series of one kind can pool their draws."""
    rows = search.model.detrend(values)
    walk, sinusoid, both = search.fit(rows)
    simulated = _null_gains(search, rows, walk, sinusoid, draws, rng)
    return tail_probability(
        _gains(search, rows, walk, sinusoid, both),
        simulated.reshape(2, 1, -1) if pooled else simulated,
    )


def _gains(
    search: PeriodSearch, rows: np.ndarray, walk: Fits, sinusoid: Fits, both: Fits
) -> np.ndarray:
    """How much "both" lowers the deviance of each simple model.

    A slow sinusoid absorbs what a faint walk would add, so under that null nearly every gain is
    zero, and a test at 5% would reject under 1%. The loss on forcing a faint walk breaks the ties.
    """
    over_walk, over_sinusoid = np.array([walk.deviance, sinusoid.deviance]) - both.deviance
    forced = sinusoid.deviance - search.deviance_with_faint_walk(rows, sinusoid.frequency)
    return np.array([over_walk, np.where(over_sinusoid < _NO_GAIN, forced, over_sinusoid)])


def _null_gains(
    search: PeriodSearch,
    rows: np.ndarray,
    walk: Fits,
    sinusoid: Fits,
    draws: int,
    rng: np.random.Generator,
) -> np.ndarray:
    """[walk only, sinusoid only] × series × draw: the gains when each fitted null is true."""
    model = search.model
    signals = []
    for row, frequency in zip(rows, sinusoid.frequency, strict=True):
        waves = search.waves(frequency)
        amplitudes, chi_square = model.regress(row, waves, model.log_ratios[0])
        # In units of the errors, whose estimate allows for the sinusoid's three parameters.
        scatter = max(np.sqrt(chi_square / (model.degrees_of_freedom - 3)), 1e-9 * np.ptp(row))
        signals.append(amplitudes @ waves / scatter)
    walks, noise = (model.simulate(np.repeat(f.log_ratio, draws), rng) for f in (walk, sinusoid))
    nulls = model.detrend(np.vstack([walks, noise + np.repeat(signals, draws, axis=0)]))
    # A long series pins the ratio of its walk, so that the periodograms at others are not needed.
    fits = search.fit(nulls, scan=not model.is_long)
    gains = _gains(search, nulls, *fits).reshape(2, 2, len(rows), draws)
    return gains[[0, 1], [0, 1]]
