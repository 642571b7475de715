"""The base of the config's models: strict types, but tolerant of values that arrive as text."""

import math
from contextlib import suppress
from typing import Any

from pydantic import (
    BaseModel,
    ConfigDict,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
)

_WORDS = {
    **dict.fromkeys(("true", "yes", "on"), True),
    **dict.fromkeys(("false", "no", "off"), False),
    **dict.fromkeys(("null", "none"), None),
}


class Section(BaseModel):
    """A set of keys. One that is not given takes its default."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, defer_build=True)

    @field_validator("*", mode="wrap")
    @classmethod
    def _read(cls, value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        """Such as 1e-3, 010 and `no` in a file, --set, and every value nested in --config."""
        with suppress(ValidationError):
            return validate(value)
        return validate(parsed(value))


class Sparse(Section):
    """A set of keys. One that is not given stays absent."""


def parsed(value: Any) -> Any:
    """Text as the number or the word that it spells, and a whole number as an integer."""
    if isinstance(value, list | tuple):
        return [parsed(item) for item in value]
    if getattr(value, "shape", None) == ():  # one of NumPy's scalars
        value = value.item()
    if isinstance(value, str):
        try:
            number = float(value)
        except ValueError:
            return _WORDS.get(value.lower(), value)
        value = number if math.isfinite(number) else value
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    return value


def as_plain(value: Any, given: Any) -> Any:
    """A checked value as dicts and lists. A `Sparse` keeps the order in which it was `given`."""
    if isinstance(value, Section):
        given = given or {}
        keys = given if isinstance(value, Sparse) else type(value).model_fields
        return {key: as_plain(getattr(value, key), given.get(key)) for key in keys}
    if isinstance(value, dict):
        return {key: as_plain(item, given[key]) for key, item in value.items()}
    if isinstance(value, list) and given:
        return [as_plain(*pair) for pair in zip(value, given, strict=True)]
    return value
