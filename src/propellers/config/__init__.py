"""From the config, a preset and the table to a checked list of named simulations."""

from propellers.config.load import Settings, load_settings
from propellers.config.simulations import Simulation
from propellers.config.single import single_run
from propellers.io.paths import locate, project_root

__all__ = [
    "Settings",
    "Simulation",
    "load_settings",
    "locate",
    "project_root",
    "single_run",
]
