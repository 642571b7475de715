"""The config, in layers: defaults, the user's file, the preset, the command line."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from propellers.config import models
from propellers.config.checking import checked
from propellers.config.yaml_files import read_yaml
from propellers.errors import InputError
from propellers.io.paths import locate, project_root

Config = dict[str, Any]
Layer = tuple[str, Mapping[str, Any]]  # where the values come from, and the values

CONFIG_FILE = "config/config.yaml"
PRESET_FOLDER = "config/presets"
# The shipped studies that version 0.1 lacked. A config of that time knows nothing of them.
ADDED_STUDIES = ("original", "original_choices", "wander", "wakes", "bleriot", "pile")


def read_layer(path: Path) -> Layer:
    return str(path), read_yaml(path)


def load_config(config_file: Path, given: Layer) -> tuple[Config, Config]:
    """The checked config, and what it would be without its preset."""
    files = [read_layer(project_root() / CONFIG_FILE), read_layer(config_file)]
    without_preset = _stack([*files, given])
    preset = read_layer(_preset_file(without_preset["preset"]))
    return _stack([*files, preset, given]), without_preset


def read_preset(name: str) -> Config:
    """What a preset itself sets, checked and without defaults."""
    source, values = read_layer(_preset_file(name))
    config = checked(values, models.Config, source)
    physics = {key: config["physics"][key] for key in values.get("physics") or {}}
    return {"physics": physics, "table_changes": config["table_changes"]}


def _preset_file(name: str) -> Path:
    folders = (project_root() / PRESET_FOLDER, Path(PRESET_FOLDER))
    names = sorted({path.stem for folder in folders for path in folder.glob("*.yaml")})
    if name not in names:
        raise InputError(f"{PRESET_FOLDER}: no preset {name!r}; choose from {', '.join(names)}")
    return locate(f"{PRESET_FOLDER}/{name}.yaml")


def _stack(layers: list[Layer]) -> Config:
    config = checked({}, models.Config)
    # Checking after each layer tells which file holds the fault.
    for source, values in layers:
        config = checked(merge(_without_redefined(config, values), values), models.Config, source)
    return config


def _without_redefined(config: Config, values: Mapping[str, Any]) -> Config:
    """A user's whole study must inherit nothing from an added one that happens to have its name."""
    if not isinstance(given := values.get("studies"), Mapping):
        return config
    emptied: dict[str, Any] = {
        name: {}
        for name in ADDED_STUDIES
        if isinstance(entry := given.get(name), Mapping) and {"run", "vary"} <= entry.keys()
    }
    return config | {"studies": config["studies"] | emptied}


def merge(old: Any, new: Any) -> Any:
    """`new` on top of `old`, key by key."""
    if isinstance(new, Mapping):
        old = old if isinstance(old, dict) else {}
        return old | {key: merge(old.get(key), value) for key, value in new.items()}
    # A section whose lines are all commented out reads as None.
    return old if new is None and isinstance(old, dict) else new
