"""From the config, a preset and the table to a checked list of named simulations."""

from propellers.settings.files import locate, project_root, source_hash
from propellers.settings.load import Settings, load_settings
from propellers.settings.simulations import Simulation

__all__ = ["Settings", "Simulation", "load_settings", "locate", "project_root", "source_hash"]
