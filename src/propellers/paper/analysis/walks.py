"""The checks of the paper's section 2.2 at the observed epochs: once to draw, and many times."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from propellers.paper.analysis.diagnosis import (
    DISPLAY_POINTS,
    Diagnosis,
    LongitudeTrack,
    diagnose,
    for_display,
)
from propellers.series import synthetic
from propellers.series.model import Series
from propellers.stats.paper import PaperTest, paper_test

if TYPE_CHECKING:  # it imports numba, which a figure's job can do without
    from propellers.paper.analysis.observations import Observations

# A Gaussian sample of 41 has a value this far out about once in 400 times.
_OUTLIER_SIGMAS = 4.0
_STEP_DIVISOR = 10
_INVARIANCE_WALKS = 40


@dataclass(frozen=True)
class Trials:
    """The paper's test on each of many realizations."""

    record_tag = "trials"

    passed: np.ndarray
    c_hat_deg: np.ndarray
    c_hat_untrimmed_deg: np.ndarray
    outliers: np.ndarray  # residuals beyond 4 ĉ


@dataclass(frozen=True)
class Experiment:
    """One kind of walk. The examples are the first realization, not a chosen one."""

    record_tag = "experiment"

    example: Diagnosis
    noisy_example: Diagnosis
    exact: Trials
    noisy: Trials
    line_removed: Trials  # tested as displayed, less the line through the end points
    whole_track: LongitudeTrack | None = None  # of the example, between the epochs too


@dataclass(frozen=True)
class Invariance:
    """Walks with steps of δt/10, each tested with δt/10 and with δt."""

    record_tag = "invariance"

    median_change: np.ndarray  # of the residuals over ĉ
    greatest_change: np.ndarray
    scaled_c_hat_ratio: np.ndarray  # over the expected 10^(3/2)


@dataclass(frozen=True)
class Experiments:
    record_tag = "experiments"

    synthetic_epochs: bool
    error_fraction: float
    true_c_deg: float
    gaussian: Experiment
    levy: Experiment
    invariance: Invariance
    gaussian_at_even_epochs: Experiment  # shows how much the errors' effect owes to the cadence


def run_experiments(observations: "Observations", settings: Mapping[str, Any]) -> Experiments:
    time_s, step_s = observations.binned.time_s, observations.step_s
    even_s = np.linspace(time_s[0], time_s[-1], len(time_s))
    rngs = np.random.default_rng([settings["seed"], 2]).spawn(4)
    return Experiments(
        synthetic_epochs=observations.synthetic,
        error_fraction=settings["error_fraction"],
        true_c_deg=synthetic.longitude_step_deg(step_s=step_s),
        gaussian=_repeat("gaussian_walk", time_s, step_s, rngs[0], settings),
        levy=_repeat("levy_flight", time_s, step_s, rngs[1], settings),
        invariance=_vary_step(time_s, step_s, rngs[2]),
        gaussian_at_even_epochs=_repeat("gaussian_walk", even_s, step_s, rngs[3], settings),
    )


def _repeat(
    kind: str,
    time_s: np.ndarray,
    step_s: float,
    rng: np.random.Generator,
    settings: Mapping[str, Any],
) -> Experiment:
    drop, fraction = settings["drop"][kind], settings["error_fraction"]
    draw = getattr(synthetic, kind)
    # Over the same span, a copy of the generator gives the first walk's kicks.
    dense_s = np.linspace(time_s[0], time_s[-1], DISPLAY_POINTS)
    whole = Series(dense_s, draw(dense_s, deepcopy(rng), step_s=step_s))
    exact, noisy = [], []
    for _ in range(settings["realizations"]):
        exact.append(draw(time_s, rng, step_s=step_s))
        noisy.append(synthetic.add_relative_errors(time_s, exact[-1], rng, fraction, False)[0])
    displayed = [synthetic.remove_endpoint_line(time_s, walk) for walk in exact]

    def trials(walks: list[np.ndarray]) -> Trials:
        return _summarize([paper_test(time_s, walk, step_s, drop) for walk in walks])

    return Experiment(
        example=diagnose(Series(time_s, exact[0]), step_s, drop),
        noisy_example=diagnose(Series(time_s, noisy[0]), step_s, drop),
        exact=trials(exact),
        noisy=trials(noisy),
        line_removed=trials(displayed),
        whole_track=for_display(whole),
    )


def _summarize(tests: Sequence[PaperTest]) -> Trials:
    return Trials(
        passed=np.array([test.verdict == "consistent" for test in tests]),
        c_hat_deg=np.array([test.c_hat for test in tests]),
        c_hat_untrimmed_deg=np.array([test.c_hat_untrimmed for test in tests]),
        outliers=np.array([np.sum(np.abs(test.residuals) > _OUTLIER_SIGMAS) for test in tests]),
    )


def _vary_step(time_s: np.ndarray, step_s: float, rng: np.random.Generator) -> Invariance:
    fine_step_s = step_s / _STEP_DIVISOR
    changes, ratios = [], []
    for _ in range(_INVARIANCE_WALKS):
        walk = synthetic.gaussian_walk(time_s, rng, step_s=fine_step_s)
        coarse, fine = paper_test(time_s, walk, step_s), paper_test(time_s, walk, fine_step_s)
        changes.append(np.abs(coarse.residuals - fine.residuals))
        ratios.append(coarse.c_hat / fine.c_hat / _STEP_DIVISOR**1.5)
    return Invariance(np.median(changes, axis=1), np.max(changes, axis=1), np.array(ratios))
