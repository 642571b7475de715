"""From the config, a preset and the table to a checked list of named simulations."""
