"""How a run parameter is declared: its meaning, and the key, unit and values that set it.

The config's models, the schemas and the reference of keys are all built from these declarations.
"""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field

Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]
Fraction = Annotated[float, Field(ge=0, le=1)]

# Where a key is written. An override of a row may set any of them.
Section = Literal["table", "physics", "top", "override"]


@dataclass(frozen=True)
class Setting:
    """The config key behind one field of `RunParameters`."""

    description: str
    accepts: Any  # the type of the key's value, as pydantic reads it
    section: Section = "physics"
    key: str = ""  # if it is not the field's name
    unit: float = 1.0  # the key's unit, in SI
    default: Any = ...  # the key's default, if it is not the field's
    # From the key's value and all the run's keys to the field's value, where a unit is not enough.
    convert: Callable[[Any, Mapping[str, Any]], Any] | None = None


def declare(default: Any, setting: Setting | None, decides_track: bool = True) -> Any:
    """A field of `RunParameters`. Its default must give the tracks that were made without it."""
    return field(default=default, metadata={"setting": setting, "decides_track": decides_track})


def column(description: str, accepts: Any = Positive, **options: Any) -> Any:
    """A field that every row of the table must set."""
    decides_track = options.pop("decides_track", True)
    return declare(MISSING, Setting(description, accepts, "table", **options), decides_track)


def key(default: Any, description: str, accepts: Any, **options: Any) -> Any:
    """A field with a default, which a key of the config may change."""
    decides_track = options.pop("decides_track", True)
    options["default"] = options.pop("key_default", ...)
    return declare(default, Setting(description, accepts, **options), decides_track)
