"""Outliers and jumps. The filter skips an outlier, and starts the value afresh at a jump.

Either is the same as a regressor of unknown size at that point, but costs the filter nothing.
"""

ORDINARY, OUTLIER, JUMP = range(3)
NAMES = {OUTLIER: "outlier", JUMP: "jump"}
LONGEST_RUN = 3  # of wrong rows, which look just like a jump there and a jump back
RUN_PENALTY = 4.0  # for those two jumps, so that the rows are named instead


def most(points: int) -> int:
    """Beyond this many, they are no longer exceptions to the model."""
    return max(points // 8, min(3, points // 5))
