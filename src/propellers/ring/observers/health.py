"""The ring's health: its pile, overlaps, dispersion and surface density, some 50 times in a run."""

import math
from pathlib import Path

import numpy as np

from propellers.ring.observers.base import Moment, Observer, Outputs, Quantity
from propellers.ring.spec import RunParameters
from propellers.ring.state import Arrays

N_LOOKS = 50


class Health(Observer):
    group = "health"
    quantities = {
        "time_s": Quantity("s"),
        "n_inside_moonlet": Quantity("1"),
        "n_deep_overlaps": Quantity("1"),
        "pile_mass_fraction": Quantity("1"),
        "velocity_dispersion_m_s": Quantity("m/s", ("time_s", "axis")),
        "max_abs_z_m": Quantity("m"),
        "surface_density_kg_m2": Quantity("kg/m^2", ("time_s", "x_m")),
        "x_m": Quantity("m", ("x_m",)),
    }

    def __init__(self, parameters: RunParameters, outputs: Outputs, run_file: Path | None) -> None:
        super().__init__(parameters, outputs, run_file)
        # A run that may go on cannot space its looks by its length. It thins them as it grows.
        may_go_on = run_file is None or outputs.get("final_state")
        n_samples = parameters.duration_per_omega / parameters.sample_interval_per_omega
        self._samples_per_look = 1 if may_go_on else math.ceil(n_samples / N_LOOKS)

    def next_step(self, step: int) -> int:
        n_looks = self.schedule.last_sample(step) // self._samples_per_look + 1
        return self.schedule.sample_step(n_looks * self._samples_per_look)

    def look(self, moment: Moment) -> None:
        self.append(**_measure(moment))
        if len(self.series["time_s"]) > 2 * N_LOOKS:
            self.series = {name: values[::2] for name, values in self.series.items()}
            self._samples_per_look *= 2

    def state(self) -> Arrays:
        return {**super().state(), "samples_per_look": np.array(self._samples_per_look)}

    def restore(self, state: Arrays) -> None:
        self._samples_per_look = int(state.pop("samples_per_look", self._samples_per_look))
        super().restore(state)

    def results(self, last: Moment) -> Arrays:
        series = self.series
        if series["time_s"][-1] < last.time_s:
            series = {name: [*series[name], value] for name, value in _measure(last).items()}
        arrays = {name: np.array(values) for name, values in series.items()}
        n_bins = arrays["surface_density_kg_m2"].shape[1]
        return {**arrays, "x_m": ((np.arange(n_bins) + 0.5) / n_bins - 0.5) * last.model.box_x}


def _measure(moment: Moment) -> dict[str, float | np.ndarray]:
    from propellers.ring.survey import measure_health

    return measure_health(moment.bodies.table, moment.step, moment.model)
