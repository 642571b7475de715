"""A moonlet's expected wander, from one run or from a law through the stored runs."""
