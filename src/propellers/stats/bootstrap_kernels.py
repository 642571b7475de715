"""The Kalman filter on the many series of a bootstrap, which are the rows of `values`.

The rate starts with a huge variance, so the first two points only fix the offset and the drift.
"""

import math

import numpy as np

from propellers.ring.compiled import allocating_kernel
from propellers.stats.kalman import follow, measure, predict, step_at
from propellers.stats.periodogram import sine_and_cosine
from propellers.stats.terms.flags import ORDINARY
from propellers.stats.terms.processes import RATE_VARIANCE

_LANES = 64  # trials that pass through the filter side by side, as vector code


@allocating_kernel
def trial_sums(
    steps: np.ndarray,
    variances: np.ndarray,
    values: np.ndarray,
    rows: np.ndarray,
    ratios: np.ndarray,
    frequencies: np.ndarray,
) -> np.ndarray:
    """For each trial, which is a row and a ratio: ln det and χ².

    With a frequency for each, there follow the whitened value's products with its sine and cosine,
    and the three products of those two.
    """
    found = np.empty((7, len(rows)))
    for first in range(0, len(rows), _LANES):
        count = min(_LANES, len(rows) - first)
        ratio, frequency, row = ratios[first:], frequencies[first:], rows[first:]
        cov, state, update = np.zeros((4, _LANES)), np.zeros((6, _LANES)), np.zeros((4, _LANES))
        sums, product, time = np.zeros((7, _LANES)), np.ones(_LANES), 0.0
        for i in range(count):  # the state after the first point
            rate = ratio[i] * steps[0, RATE_VARIANCE]
            cov[0, i], cov[2, i], cov[3, i] = variances[0], rate, variances[0] * rate
            state[0, i], state[4, i] = values[row[i], 0], 1.0
        for k in range(1, len(steps)):
            time, step, variance = time + steps[k, 0], step_at(steps, k), variances[k]
            for i in range(count):
                update[3, i] = values[row[i], k]
            for i in range(count):
                before = predict((cov[0, i], cov[1, i], cov[2, i], cov[3, i]), step, ratio[i])
                after, update[0, i], update[1, i], update[2, i] = measure(
                    before, variance, ORDINARY
                )
                cov[0, i], cov[1, i], cov[2, i], cov[3, i] = after
            for i in range(count):
                gain, weight = (update[0, i], update[1, i]), update[2, i]
                (state[0, i], state[1, i]), v = follow(
                    (state[0, i], state[1, i]), step, gain, update[3, i]
                )
                update[3, i] = weight * v
                sums[1, i] += weight * v * v
                product[i] *= weight
            for i in range(count if len(frequencies) else 0):
                gain, weight = (update[0, i], update[1, i]), update[2, i]
                sine, cosine = sine_and_cosine(time * frequency[i])
                of_sine, of_cosine = (state[2, i], state[3, i]), (state[4, i], state[5, i])
                (state[2, i], state[3, i]), s = follow(of_sine, step, gain, sine)
                (state[4, i], state[5, i]), c = follow(of_cosine, step, gain, cosine)
                sums[2, i] += update[3, i] * s
                sums[3, i] += update[3, i] * c
                sums[4, i] += weight * s * s
                sums[5, i] += weight * s * c
                sums[6, i] += weight * c * c
            if k == 1:
                sums[:], product[:] = 0.0, 1.0
            for i in range(count if k % 3 == 0 else 0):  # logarithms are slow, so few are taken
                if not 1e-90 < product[i] < 1e90:
                    sums[0, i], product[i] = sums[0, i] - math.log(product[i]), 1.0
        for i in range(count):
            sums[0, i] -= math.log(product[i])
            for j in range(len(sums)):
                found[j, first + i] = sums[j, i]
    return found
