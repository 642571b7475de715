"""The moonlet's track: its guiding centre at every sample."""

import numpy as np

from propellers.ring.observers.base import Moment, Observer, Outputs, Quantity
from propellers.ring.spec import RunParameters
from propellers.ring.state import Arrays


class Track(Observer):
    group = "moonlet"
    quantities = {
        "time_s": Quantity("s"),
        "delta_a_m": Quantity("m"),
        "delta_longitude_deg": Quantity("deg"),
    }

    @classmethod
    def is_wanted(cls, parameters: RunParameters, outputs: Outputs) -> bool:
        return parameters.has_moonlet

    def look(self, moment: Moment) -> None:
        # At a sample the box has just been centred on the guiding centre.
        x_m, y_m = moment.centre_m
        self.append(time_s=moment.time_s, x_m=x_m, y_m=y_m)

    def results(self, last: Moment) -> Arrays:
        track = self.state()
        return {
            "time_s": track["time_s"],
            "delta_a_m": track["x_m"],
            "delta_longitude_deg": np.degrees(track["y_m"] / self.parameters.semimajor_axis_m),
        }
