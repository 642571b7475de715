"""The fast engine. Start reading at step.py."""
