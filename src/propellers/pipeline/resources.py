"""What each simulation asks of the machine or the cluster."""

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from propellers.config import Simulation
from propellers.pipeline.plan import Plan
from propellers.ring import cost


@dataclass(frozen=True)
class Allotment:
    plan: Plan
    memory_kills: Counter[str] = field(default_factory=Counter)  # so far, by simulation

    def priority(self, simulation: Simulation) -> int:
        """The longest run starts first."""
        return math.ceil(1000 * cost.wall_seconds(simulation.parameters))

    def threads(self, simulation: Simulation, cores: int | None) -> int:
        """On a cluster, `cores` is None."""
        if self.plan.is_stored(simulation):
            return 1
        if cores is None:
            threads = cost.useful_threads(simulation.parameters)
        else:
            threads = cost.threads_among(simulation.parameters, self._pending_seconds, cores)
        return min(threads, self.plan.settings.config["execution"]["max_threads"])

    def memory_mb(self, simulation: Simulation) -> int:
        """Twice the estimate, and twice that again whenever the cluster found it too little."""
        factor = 2 ** (1 + self.memory_kills[simulation.name])
        return math.ceil(factor * cost.memory_mb(simulation.parameters))

    def minutes(self, simulation: Simulation, threads: int, attempt: int) -> int:
        """Twice the estimate and time to compile, and more on each retry."""
        minutes = 10 + 2 * cost.wall_seconds(simulation.parameters, threads) / 60
        longest = self.plan.settings.config["execution"]["max_runtime_minutes"]
        return min(math.ceil(attempt * minutes), longest)

    @cached_property
    def _pending_seconds(self) -> float:
        """The cost of the simulations that the targets name, or else of the whole table."""
        return sum(
            cost.wall_seconds(each.parameters)
            for each in self.plan.named() or self.plan.settings.runs.values()
            if not self.plan.is_stored(each) and not self.plan.is_current(each)
        )
