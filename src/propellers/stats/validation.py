"""False alarms, coverage and power, measured on synthetic series whose truth is known.

The walks are made kick by kick, not by the bootstrap's own simulator, and every series gets a
bootstrap of its own, as a user's does.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from propellers.constants import YEAR_S
from propellers.series import synthetic
from propellers.series.model import PAPER_STEP_S, Series
from propellers.stats.analysis import Analysis
from propellers.stats.best.data import Shape
from propellers.stats.best.fitting import Design, fit_model
from propellers.stats.best.smoothing import Smoother
from propellers.stats.calibrated import calibrated_test
from propellers.stats.comparison import many_p_values
from propellers.stats.paper import paper_test
from propellers.stats.periods import PeriodSearch, frequency_grid
from propellers.stats.power import draw_signal
from propellers.stats.shape import SIGNIFICANCE
from propellers.stats.terms.processes import Walk
from propellers.stats.walk import Progress, WalkModel

FALSE_ALARMS = (0.03, 0.07)
COVERAGE = (0.92, 0.98)
_SERIES_PER_DESIGN = 25  # they share their epochs and error bars
_CALIBRATED_DRAWS = 99
_LEAST_DRAWS = 19  # with fewer, no p-value can reach 5%
KICKS_M = (0.2, 1.0)
ERRORS_DEG = (0.002, 0.01)

# What is measured, and the range that it has to lie in.
MEASURES: dict[str, tuple[str, tuple[float, float] | None]] = {
    "calibrated": ("False alarms: calibrated test", FALSE_ALARMS),
    "shape": ("False alarms: its tails alone", FALSE_ALARMS),
    "lag1": ("False alarms: its lag-1 correlation alone", FALSE_ALARMS),
    "walk_only": ("False alarms: walk only", FALSE_ALARMS),
    "sinusoid_only": ("False alarms: sinusoid only", FALSE_ALARMS),
    "paper": ("False alarms: paper's test", FALSE_ALARMS),
    "paper_trimmed": ("False alarms: paper's test, 4 dropped", FALSE_ALARMS),
    "interval_68": ("Coverage: 68% diffusivity interval", None),
    "interval_95": ("Coverage: 95% diffusivity interval", COVERAGE),
    "forecast": ("Coverage: 95% forecast, a year ahead", COVERAGE),
    "history": ("Coverage: 95% history, at a random date", None),
    "calibrated_flight": ("Power: calibrated test, Lévy flight", None),
    "calibrated_sinusoid": ("Power: calibrated test, sinusoid", None),
    "walk_only_sinusoid": ("Power: walk only, sinusoid", None),
    "sinusoid_only_walk": ("Power: sinusoid only, walk", None),
}


@dataclass(frozen=True)
class Case:
    epochs: str  # clustered or even
    errors: str  # none, stated or understated (the true errors are twice the bars)

    def target(self, measure: str) -> tuple[float, float] | None:
        """The paper's test has no errors in its model, so with errors it has no target."""
        if measure.startswith("paper") and self.errors != "none":
            return None
        return MEASURES[measure][1]


CASES = tuple(
    Case(epochs, errors)
    for epochs in ("clustered", "even")
    for errors in ("none", "stated", "understated")
)


def validate_case(
    case: Case, n_series: int, seed: int, progress: Progress | None = None
) -> dict[str, float]:
    """The share of `n_series` series for which each of MEASURES came true."""
    rng = np.random.default_rng([seed, CASES.index(case)])
    counts = np.diff([*range(0, n_series, _SERIES_PER_DESIGN), n_series])
    return shares((each for count in counts for each in _Design(case, rng).trials(count)), progress)


def shares(trials: Iterable[dict[str, bool]], progress: Progress | None) -> dict[str, float]:
    done = []
    for trial in trials:
        done.append(trial)
        if progress:
            progress(1)
    return {measure: float(np.mean([each[measure] for each in done])) for measure in done[0]}


class _Design:
    """One random set of epochs and error bars."""

    def __init__(self, case: Case, rng: np.random.Generator) -> None:
        self.rng = rng
        self.has_errors = case.errors != "none"
        self.time_s = np.linspace(0, synthetic.BLERIOT_SPAN_S, synthetic.BLERIOT_BINS)
        if case.epochs == "clustered":
            self.time_s = synthetic.clustered_epochs(rng)
        unevenness = 2 ** rng.uniform(-1, 1, len(self.time_s)) if self.has_errors else 1.0
        bars = rng.uniform(*ERRORS_DEG) * unevenness * np.ones(len(self.time_s))
        self.noise = bars * (2 if case.errors == "understated" else 1)
        self.model = WalkModel(self.time_s, bars)

    def trials(self, count: int) -> list[dict[str, bool]]:
        walks, trials = zip(*(self._walk_trial() for _ in range(count)), strict=True)
        sinusoids = [draw_signal("sinusoid", self.time_s, self.rng) for _ in range(count)]
        # A sinusoid alone has no likelihood without scatter, so it has some even without bars.
        values = np.vstack([walks, self.rng.normal(sinusoids, self.noise)])
        search = PeriodSearch(self.model, frequency_grid(self.model))
        rejected = many_p_values(search, values, self.rng, _LEAST_DRAWS, False) <= SIGNIFICANCE
        for i, trial in enumerate(trials):
            trial["walk_only"], trial["sinusoid_only_walk"] = rejected[:, i]
            trial["walk_only_sinusoid"], trial["sinusoid_only"] = rejected[:, count + i]
            flight = draw_signal("levy_flight", self.time_s, self.rng)
            for name, signal in (("flight", flight), ("sinusoid", sinusoids[i])):
                trial[f"calibrated_{name}"] = self._rejections(self._observe(signal))["calibrated"]
        return list(trials)

    def _walk_trial(self) -> tuple[np.ndarray, dict[str, bool]]:
        kick_m, span_s = self.rng.uniform(*KICKS_M), self.time_s[-1]
        dates = np.array([self.rng.uniform(0, span_s), span_s + YEAR_S])
        all_times = np.concatenate([self.time_s, dates])
        walk = synthetic.gaussian_walk(all_times, self.rng, kick_m)
        line = self.rng.normal() + self.rng.normal() * all_times / span_s
        from_rest = self._observe(walk[:-2])  # as the paper's test assumes
        value, truths = from_rest + line[:-2], (walk + line)[-2:]

        error = self.model.error if self.has_errors else None
        series = Series(self.time_s, value, error, omega_per_s=1 / PAPER_STEP_S)
        analysis = Analysis(series, sinusoids=False)
        fit = analysis.walk_alone()
        walk_alone = fit_model(Design(analysis.bins.data, Shape()), Walk)
        (_, low, high), _ = Smoother(walk_alone)(dates)
        inside = (low <= truths) & (truths <= high)
        diffusivity = kick_m**2 / PAPER_STEP_S
        return value, {
            **self._rejections(value),
            "paper": paper_test(self.time_s, from_rest, PAPER_STEP_S).verdict == "rejected",
            "paper_trimmed": paper_test(self.time_s, from_rest, PAPER_STEP_S, 4).verdict
            == "rejected",
            "interval_68": fit.interval_68[0] <= diffusivity <= fit.interval_68[1],
            "interval_95": fit.interval_95[0] <= diffusivity <= fit.interval_95[1],
            "history": inside[0],
            "forecast": inside[1],
        }

    def _observe(self, signal: np.ndarray) -> np.ndarray:
        return self.rng.normal(signal, self.noise) if self.has_errors else signal

    def _rejections(self, value: np.ndarray) -> dict[str, bool]:
        test = calibrated_test(
            self.model, value, PAPER_STEP_S, self.has_errors, self.rng, _CALIBRATED_DRAWS
        )
        p_values = {"calibrated": test.p_value, "shape": test.p_shape, "lag1": test.p_lag1}
        return {name: p_value <= SIGNIFICANCE for name, p_value in p_values.items()}
