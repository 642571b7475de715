"""What a run recorded, before anything is concluded from it."""

from dataclasses import dataclass, field
from typing import Any, Self

from propellers.ring.observers.base import Outputs
from propellers.ring.spec import RunParameters
from propellers.ring.state import Arrays

_USUAL_GROUPS = ("moonlet", "health", "last_state", "budget")


@dataclass(frozen=True)
class RunData:
    """Each observer fills one group, which is empty if it was off."""

    parameters: RunParameters
    n_particles: int  # at the end, without the moonlet
    n_steps: int
    n_collisions: int
    cpu_seconds: float
    wall_seconds: float
    reduced: str  # how the run falls short of its table row; empty at full size and length
    moonlet: Arrays
    health: Arrays
    last_state: Arrays
    budget: Arrays
    groups: dict[str, Arrays] = field(default_factory=dict)  # those chosen under `outputs`
    outputs: Outputs = field(default_factory=dict)
    engine_details: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def from_groups(cls, groups: dict[str, Arrays], **others: Any) -> Self:
        usual: dict[str, Any] = {name: groups.pop(name, {}) for name in _USUAL_GROUPS}
        return cls(**usual, groups=groups, **others)

    @property
    def all_groups(self) -> dict[str, Arrays]:
        return {name: getattr(self, name) for name in _USUAL_GROUPS} | self.groups
