"""The moonlet's track: its guiding centre and its eccentricity at every sample."""

import math

import numpy as np

from propellers.ring.observers.base import Moment, Observer, Outputs, Quantity
from propellers.ring.spec import RunParameters
from propellers.ring.state import MOONLET, VX, Arrays, X


class Track(Observer):
    group = "moonlet"
    quantities = {
        "time_s": Quantity("s"),
        "delta_a_m": Quantity("m"),
        "delta_longitude_deg": Quantity("deg"),
        "eccentricity": Quantity("1"),
    }

    @classmethod
    def is_wanted(cls, parameters: RunParameters, outputs: Outputs) -> bool:
        return parameters.has_moonlet

    def look(self, moment: Moment) -> None:
        # At a sample the box has just been centred on the guiding centre.
        x_m, y_m = moment.centre_m
        moonlet = moment.bodies.table[:, MOONLET]
        epicycle_m = math.hypot(moonlet[X], moonlet[VX] / moment.model.omega)
        self.append(time_s=moment.time_s, x_m=x_m, y_m=y_m, epicycle_m=epicycle_m)

    def restore(self, state: Arrays) -> None:
        # Up to format 2, the eccentricity was not recorded.
        state.setdefault("epicycle_m", np.full(len(state["time_s"]), np.nan))
        super().restore(state)

    def results(self, last: Moment) -> Arrays:
        track = self.state()
        return {
            "time_s": track["time_s"],
            "delta_a_m": track["x_m"],
            "delta_longitude_deg": np.degrees(track["y_m"] / self.parameters.semimajor_axis_m),
            "eccentricity": track["epicycle_m"] / self.parameters.semimajor_axis_m,
        }
