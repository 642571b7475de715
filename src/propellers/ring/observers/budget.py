"""The kick budget: running sums, by cause, that add up to the moonlet's Δa at each sample."""

from propellers.ring.observers.base import Moment, Observer, Outputs, Quantity
from propellers.ring.spec import RunParameters
from propellers.ring.tallies import HORSESHOE, IMPACTS, PASSING, PILE

PARTS = {"impacts_m": IMPACTS, "pile_m": PILE, "horseshoe_m": HORSESHOE, "passing_m": PASSING}


class Budget(Observer):
    group = "budget"
    quantities = dict.fromkeys(PARTS, Quantity("m"))
    tallied = ("kicks",)

    @classmethod
    def is_wanted(cls, parameters: RunParameters, outputs: Outputs) -> bool:
        return parameters.kick_budget

    def look(self, moment: Moment) -> None:
        self.append(**{name: moment.tallies[cause] for name, cause in PARTS.items()})
