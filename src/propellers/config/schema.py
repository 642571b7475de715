"""Checking values against the JSON schemas, with one plain line for the first fault."""

import difflib
import math
from collections.abc import Iterable
from functools import cache
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError

from propellers.errors import InputError
from propellers.io.paths import project_root

Schema = dict[str, Any]

_WORDS = {"true": True, "false": False, "null": None, "none": None}
_TYPE_NAMES = {
    "array": "a list",
    "boolean": "true or false",
    "integer": "a whole number",
    "null": "null",
    "number": "a number",
    "object": "a set of `key: value` pairs",
    "string": "text",
}
_BOUNDS = {
    "minimum": "at least",
    "exclusiveMinimum": "greater than",
    "maximum": "at most",
    "exclusiveMaximum": "less than",
}


@cache
def row_schema() -> Schema:
    return _read_schema("simulations")


@cache
def config_schema() -> Schema:
    schema = _read_schema("config")
    keys = schema["properties"]
    schema["$defs"]["changes"]["properties"].update(
        row_schema()["properties"] | keys["physics"]["properties"],
        seed=keys["seed"],
        engine=keys["engine"],
    )
    # A study may give a list wherever a change gives one value.
    study = keys["studies"]["additionalProperties"]["properties"]
    for name, one in schema["$defs"]["changes"]["properties"].items():
        several = {"minItems": 1, "items": one, "description": "a list of one or more values"}
        either = {"items": one, "if": {"type": "array"}, "then": several, "else": one}
        study["vary"]["items"]["properties"][name] = either
    study["run"] = study["vary"]["items"]["properties"]["run"]
    return schema


def _read_schema(name: str) -> Schema:
    return yaml.safe_load((project_root() / f"workflow/schemas/{name}.schema.yaml").read_bytes())


def checked(values: Any, schema: Schema, source: str) -> Any:
    """The values with the schema's types, or an InputError that starts with `source`."""
    values = _coerce(values, schema)
    fault = next(Draft202012Validator(schema).iter_errors(values), None)
    if fault:
        raise InputError(f"{source}: {_describe(fault)}")
    return values


def suggestion(name: object, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(str(name).lower(), list(known), n=1)
    return f"; did you mean {close[0]}?" if close else ""


def _coerce(value: Any, schema: Any) -> Any:
    """YAML reads 1e-3 as text, and Snakemake does so with every value nested in --config."""
    if not isinstance(schema, dict):
        return value
    if isinstance(value, dict):
        known, other = schema.get("properties", {}), schema.get("additionalProperties")
        return {key: _coerce(item, known.get(key, other)) for key, item in value.items()}
    if isinstance(value, list):
        return [_coerce(item, schema.get("items")) for item in value]
    schema = schema.get("else", schema)  # one value, where a list may stand too
    if isinstance(value, str) and not Draft202012Validator(schema).is_valid(value):
        value = _parse(value)
    if isinstance(value, float):
        if not math.isfinite(value):
            return str(value)  # as a number, NaN would pass every bound
        if value.is_integer() and "integer" in schema.get("type", ""):
            return int(value)
    return value


def _parse(text: str) -> Any:
    try:
        return float(text)
    except ValueError:
        return _WORDS.get(text.lower(), text)


def _describe(fault: ValidationError) -> str:
    path = [str(part) for part in fault.absolute_path]
    schema: Any = fault.schema
    found: Any = fault.instance
    wanted: Any = fault.validator_value
    if fault.validator == "additionalProperties":
        known = schema.get("properties", {})
        key = next(key for key in found if key not in known)
        return f"unknown key {'.'.join([*path, str(key)])}{suggestion(key, known)}"
    if fault.validator == "required":
        key = next(key for key in wanted if key not in found)
        return f"{'.'.join([*path, key])} is missing"

    if fault.validator == "type":
        kinds = [wanted] if isinstance(wanted, str) else wanted
        need = " or ".join(_TYPE_NAMES[kind] for kind in kinds)
    elif fault.validator == "enum":
        need = " or ".join(map(str, wanted))
    elif str(fault.validator) in _BOUNDS:
        need = f"{_BOUNDS[str(fault.validator)]} {wanted}"
    elif "description" in schema:
        need = schema["description"]
    else:
        return f"{'.'.join(path)}: {fault.message}"
    shown = "empty" if found is None else f"{found:g}" if isinstance(found, float) else repr(found)
    return f"{'.'.join(path)} is {shown}, but must be {need}"
