"""The formula against which the walks and the paper's test are checked."""

import numpy as np


def walk_covariance(steps):
    """The paper's covariance of the longitudes after these numbers of steps, for c = 1."""
    n, m = np.minimum.outer(steps, steps), np.maximum.outer(steps, steps)
    return n / 6 * (1 - n**2 + 3 * m + 3 * n * m)
