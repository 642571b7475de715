"""The engine that moves every body, with every force, at every step. Start at step.py."""
