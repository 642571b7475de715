"""What each simulation asks of the machine or the cluster."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from propellers.config.simulations import Simulation
from propellers.ring import cost


@dataclass(frozen=True)
class RunResources:
    execution: Mapping[str, int]  # the config's section
    pending: list[Simulation] = field(default_factory=list)  # filled in when the workflow starts
    memory_kills: Counter[str] = field(default_factory=Counter)  # so far, by simulation

    def priority(self, simulation: Simulation) -> int:
        """The longest run starts first."""
        return math.ceil(1000 * cost.wall_seconds(simulation.parameters))

    def threads(self, simulation: Simulation, cores: int | None) -> int:
        """On a cluster, `cores` is None."""
        if cores is None:
            threads = cost.useful_threads(simulation.parameters)
        else:
            runs = self.pending or [simulation]
            seconds = sum(cost.wall_seconds(each.parameters) for each in runs)
            threads = cost.threads_among(simulation.parameters, seconds, cores)
        return min(threads, self.execution["max_threads"])

    def memory_mb(self, simulation: Simulation) -> int:
        """Twice the estimate, and twice that again whenever the cluster found it too little."""
        factor = 2 ** (1 + self.memory_kills[simulation.name])
        return math.ceil(factor * cost.memory_mb(simulation.parameters))

    def minutes(self, simulation: Simulation, threads: int, attempt: int) -> int:
        """Twice the estimate and time to compile, and more on each retry."""
        minutes = 10 + 2 * cost.wall_seconds(simulation.parameters, threads) / 60
        return min(math.ceil(attempt * minutes), self.execution["max_runtime_minutes"])
