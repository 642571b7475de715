"""The model on REBOUND: its integrator, its tree search and its hard-sphere resolver."""
