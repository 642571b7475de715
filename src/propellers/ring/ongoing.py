"""A run under way: its engine, and the samples taken so far."""

import math

import numpy as np

from propellers.ring.checkpoint import State
from propellers.ring.filling import fill_box
from propellers.ring.frame import Frame, sort_in_space
from propellers.ring.health import check_health, density_bin_centres_m, measure_health
from propellers.ring.model import RADIUS, X, Y, Z
from propellers.ring.runfile import UNITS, Arrays
from propellers.ring.sheet import STATE_ROWS, Engine
from propellers.ring.spec import RunParameters

_HEALTH_SAMPLES = 50
_PICTURE_HILL_RADII = (8.0, 30.0)  # half the width and length of the stored last state
_PICTURE_PARTICLES = 40_000


def make_engine(parameters: RunParameters, bodies: np.ndarray, step: int, threads: int) -> Engine:
    if parameters.engine == "rebound":
        from propellers.ring.reference import ReferenceEngine

        return ReferenceEngine(parameters, bodies, step)
    from propellers.ring.engines.fast.integrator import FastEngine

    return FastEngine(parameters, bodies, step, threads)


class OngoingRun:
    """Starts from a filled box, or from what `state()` gave earlier."""

    def __init__(self, parameters: RunParameters, threads: int = 1, saved: State | None = None):
        self.parameters = parameters
        self._n_samples = 0
        self._frame = Frame()
        self._health: dict[str, list] = {}
        # Time, x and y of the guiding centre, and the budget's four parts.
        self._track = np.zeros((math.ceil(parameters.duration_per_omega) + 2, 7))
        if saved is None:
            self.engine = make_engine(parameters, fill_box(parameters), 0, threads)
            self.n_particles = self.engine.simulation.N - 1
            self._sample()
        else:
            self._restore(saved, threads)

    @property
    def finished(self) -> bool:
        return self.engine.step >= self.parameters.n_steps

    def advance(self) -> None:
        """Go on for a second or so, and no further than the next sample."""
        engine = self.engine
        next_sample = round(self._n_samples * self.parameters.steps_per_omega)
        stop = min(next_sample, self.parameters.n_steps, engine.step + engine.steps_per_call)
        engine.advance(stop - engine.step)
        if stop == next_sample:
            self._sample()
        elif self.finished:
            self._tidy(measure=True)

    def _sample(self) -> None:
        health_every = math.ceil(self.parameters.duration_per_omega / _HEALTH_SAMPLES)
        self._tidy(measure=self.finished or self._n_samples % health_every == 0)
        time_s = self.engine.step * self.parameters.timestep_s
        self._track[self._n_samples] = (
            time_s,
            self._frame.x_m,
            self._frame.y_m,
            *self.engine.budget_m,
        )
        self._n_samples += 1

    def _tidy(self, measure: bool) -> None:
        bodies, step, model = self.engine.bodies, self.engine.step, self.engine.model
        check_health(bodies, self.n_particles, step, model)
        self._frame.recentre(bodies, step, model)
        sort_in_space(bodies, model, self.engine.spare_bodies())
        if measure:
            for name, value in measure_health(bodies, step, model).items():
                self._health.setdefault(name, []).append(value)

    def state(self) -> State:
        """Everything that the rest of the run depends on. Random numbers follow from the step."""
        engine, frame = self.engine, self._frame
        return {
            **{f"bodies_{place}": engine.bodies[row] for place, row in enumerate(STATE_ROWS)},
            **{f"health_{name}": np.array(values) for name, values in self._health.items()},
            "counters": np.array([engine.step, engine.n_collisions, self.n_particles, frame.step]),
            "frame_m": np.array([frame.x_m, frame.y_m]),
            "budget_m": engine.budget_m,
            "track": self._track[: self._n_samples],
        }

    def _restore(self, saved: State, threads: int) -> None:
        step, n_collisions, self.n_particles, frame_step = saved["counters"].tolist()
        bodies = np.stack([saved.pop(f"bodies_{place}") for place in range(len(STATE_ROWS))])
        self.engine = make_engine(self.parameters, bodies, step, threads)
        self.engine.n_collisions = n_collisions
        self.engine.budget_m[:] = saved["budget_m"]
        x_m, y_m = saved["frame_m"].tolist()
        self._frame = Frame(x_m, y_m, frame_step)
        self._n_samples = len(saved["track"])
        self._track[: self._n_samples] = saved["track"]
        for name in UNITS["health"]:
            if f"health_{name}" in saved:
                self._health[name] = list(saved[f"health_{name}"])

    def groups(self) -> dict[str, Arrays]:
        """The run file's four groups."""
        time_s, x_m, y_m, *budget = self._track[: self._n_samples].T.copy()
        health = {name: np.array(values) for name, values in self._health.items()}
        keep_budget = self.parameters.kick_budget
        return {
            "moonlet": {
                "time_s": time_s,
                "delta_a_m": x_m,
                "delta_longitude_deg": np.degrees(y_m / self.parameters.semimajor_axis_m),
            },
            "health": {**health, "x_m": density_bin_centres_m(self.engine.model)},
            "last_state": self._picture(),
            "budget": dict(zip(UNITS["budget"], budget, strict=True)) if keep_budget else {},
        }

    def _picture(self) -> Arrays:
        """All the bodies in a rectangle around the moonlet, shrunk until they are few enough."""
        bodies, model = self.engine.bodies, self.engine.model
        half_x, half_y = np.multiply(_PICTURE_HILL_RADII, model.hill_radius)
        shrink = min(1.0, model.spacing * math.sqrt(_PICTURE_PARTICLES / (4 * half_x * half_y)))
        inside = np.ones(bodies.shape[1], bool)
        for position, half in (bodies[X], shrink * half_x), (bodies[Y], shrink * half_y):
            inside &= (-half <= position) & (position <= half)
        rows = dict(zip(UNITS["last_state"], (X, Y, Z, RADIUS), strict=True))
        return {name: bodies[row, inside].astype(np.float32) for name, row in rows.items()}
