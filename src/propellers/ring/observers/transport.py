"""The ring's viscosity, in its three parts, and the energy that its collisions dissipate.

The radial flux of angular momentum is carried by the particles' random motion (local), across
the distance between two that collide, and across that between two that attract each other
(Wisdom & Tremaine 1988; Daisaka, Tanaka & Ida 2001). In a steady plain ring, (3Ω/2)² times the
total viscosity equals the dissipation.
"""

from pathlib import Path

import numpy as np

from propellers.ring.observers.base import Moment, Observer, Outputs, Quantity
from propellers.ring.spec import RunParameters
from propellers.ring.state import MASS, VX, VY, Arrays, X
from propellers.ring.tallies import (
    COLLISIONAL_TRANSPORT,
    DISSIPATED_ENERGY,
    GRAVITATIONAL_TRANSPORT,
    N_TALLIES,
)


class Transport(Observer):
    key = group = "transport"
    description = "Record the local, collisional and gravitational viscosity at each sample"
    tallied = ("transport",)
    quantities = {
        "time_s": Quantity("s"),
        "viscosity_local_m2_s": Quantity("m^2/s"),
        "viscosity_collisional_m2_s": Quantity("m^2/s"),
        "viscosity_gravitational_m2_s": Quantity("m^2/s"),
        "dissipation_w_kg": Quantity("W/kg"),
    }

    def __init__(self, parameters: RunParameters, outputs: Outputs, run_file: Path | None) -> None:
        super().__init__(parameters, outputs, run_file)
        self.series = {name: [] for name in self.quantities}
        self._tallies_at_sample = np.zeros(N_TALLIES)
        # Integrals over time, since the last sample, of Σ m c_x c_y and of Σ m.
        self._integrals = np.zeros(2)

    def next_step(self, step: int) -> int:
        return self.schedule.window_around(step)[1]

    def look(self, moment: Moment) -> None:
        if moment.step == 0:
            return
        model = moment.model
        particles = moment.bodies.table[:, model.first_particle :]
        against_shear = particles[VY] + 1.5 * model.omega * particles[X]
        stress = (particles[MASS] * particles[VX] * against_shear).sum()
        start, stop = self.schedule.window_around(moment.step - 1)
        self._integrals += (stop - start) * model.dt * np.array([stress, particles[MASS].sum()])
        if self.schedule.is_sample(moment.step):
            self._end_sample(moment)

    def _end_sample(self, moment: Moment) -> None:
        local, mass_times_time = self._integrals
        tallies = moment.tallies - self._tallies_at_sample
        to_viscosity = 2 / (3 * moment.model.omega * mass_times_time)
        self.append(
            time_s=moment.time_s,
            viscosity_local_m2_s=to_viscosity * local,
            viscosity_collisional_m2_s=to_viscosity * tallies[COLLISIONAL_TRANSPORT],
            viscosity_gravitational_m2_s=to_viscosity * tallies[GRAVITATIONAL_TRANSPORT],
            dissipation_w_kg=tallies[DISSIPATED_ENERGY] / mass_times_time,
        )
        self._tallies_at_sample, self._integrals = moment.tallies.copy(), np.zeros(2)

    def state(self) -> Arrays:
        sums = {"tallies_at_sample": self._tallies_at_sample, "integrals": self._integrals}
        return {**super().state(), **sums}

    def restore(self, state: Arrays) -> None:
        self._tallies_at_sample = state.pop("tallies_at_sample")
        self._integrals = state.pop("integrals").copy()
        super().restore(state)

    def results(self, last: Moment) -> Arrays:
        return super().state()
