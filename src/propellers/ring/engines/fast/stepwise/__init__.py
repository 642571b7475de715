"""The stepwise engine: every force on every body at every step. Start at `engine.py`.

It is kept plain, because it checks the coasting engine and is the one to add physics to.
"""
