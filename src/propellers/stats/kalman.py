"""The Kalman filter. Its state is a value and a rate, under any process in `stats.terms`.

`steps` has a row for each point (see `terms.processes`), and `ratio` multiplies its variances. The
first row holds the starting variance of the rate, and the first point is flagged as a jump, which
fixes the offset. All `columns` (points × columns) pass through the same filter, at a cost of O(K).
"""

import math

import numpy as np

from propellers.ring.compiled import allocating_kernel, inlined
from propellers.stats.terms.flags import JUMP, OUTLIER

Covariance = tuple[float, float, float, float]  # value², value × rate, rate², determinant
Step = tuple[float, float, float, float, float]  # a row of `steps`
State = tuple[float, float]  # value, rate


@inlined
def step_at(steps: np.ndarray, k: int) -> Step:
    return steps[k, 0], steps[k, 1], steps[k, 2], steps[k, 3], steps[k, 4]


@inlined
def predict(covariance: Covariance, step: Step, ratio: float) -> Covariance:
    """The covariance after a gap. Carrying the determinant saves digits in `measure`."""
    value, cross, rate, determinant = covariance
    reach, decay = step[0], step[1]
    q_value, q_cross, q_rate = ratio * step[2], ratio * step[3], ratio * step[4]
    value += reach * (2 * cross + reach * rate)
    cross = decay * (cross + reach * rate)
    rate *= decay * decay
    mixed = value * q_rate + rate * q_value - 2 * cross * q_cross
    determinant = decay * decay * determinant + mixed + (q_value * q_rate - q_cross * q_cross)
    return value + q_value, cross + q_cross, rate + q_rate, determinant


@inlined
def measure(
    covariance: Covariance, variance: float, flag: int
) -> tuple[Covariance, float, float, float]:
    """The covariance after a point, the gains of value and rate, and the innovation's weight."""
    value, cross, rate, determinant = covariance
    if flag == OUTLIER:
        return covariance, 0.0, 0.0, 0.0
    if flag == JUMP:
        return (variance, 0.0, rate, variance * rate), 1.0, 0.0, 0.0
    weight = 1 / (value + variance)
    left = variance * weight
    after = (value * left, cross * left, determinant * weight + rate * left, determinant * left)
    return after, value * weight, cross * weight, weight


@inlined
def follow(
    state: State, step: Step, gain: tuple[float, float], measured: float
) -> tuple[State, float]:
    """The state after a gap and a point, and the innovation: measured less predicted."""
    predicted = state[0] + step[0] * state[1]
    innovation = measured - predicted
    after = predicted + gain[0] * innovation, step[1] * state[1] + gain[1] * innovation
    return after, innovation


@allocating_kernel
def likelihood_terms(
    steps: np.ndarray,
    variances: np.ndarray,
    flags: np.ndarray,
    columns: np.ndarray,
    ratios: np.ndarray,
) -> np.ndarray:
    """χ² and ln det at each ratio, for the last column, restricted over all the others.

    The regression is by Gentleman's Givens rotations. Normal equations would lose a χ² that is
    many orders of magnitude below the signal.
    """
    width = columns.shape[1]
    terms = np.empty((2, len(ratios)))
    for trial, ratio in enumerate(ratios):
        value, rate, row, pivots = np.zeros((4, width))
        triangle = np.zeros((width, width))
        covariance, log_weight, product = (0.0, 0.0, 0.0, 0.0), 0.0, 1.0
        for k in range(len(flags)):
            step = step_at(steps, k)
            before = predict(covariance, step, ratio)
            covariance, value_gain, rate_gain, weight = measure(before, variances[k], flags[k])
            for j in range(width):
                (value[j], rate[j]), row[j] = follow(
                    (value[j], rate[j]), step, (value_gain, rate_gain), columns[k, j]
                )
            if weight == 0:
                continue
            product *= weight  # a logarithm at every point would double the cost
            if not 1e-150 < product < 1e150:
                log_weight, product = log_weight + math.log(product), 1.0
            for j in range(width - 1):
                entry = row[j]
                if weight * entry * entry < 1e-200:
                    continue
                pivot = pivots[j] + weight * entry * entry
                kept, taken = pivots[j] / pivot, weight * entry / pivot
                pivots[j], weight = pivot, weight * kept
                for i in range(j + 1, width):
                    old = triangle[j, i]
                    triangle[j, i] = kept * old + taken * row[i]
                    row[i] -= entry * old
            pivots[-1] += weight * row[-1] * row[-1]
        terms[0, trial] = pivots[-1]
        terms[1, trial] = -log_weight - math.log(product)
        for j in range(width - 1):
            terms[1, trial] += math.log(pivots[j] + 1e-300)
    return terms


@allocating_kernel
def gains(steps: np.ndarray, variances: np.ndarray, flags: np.ndarray, ratio: float) -> np.ndarray:
    """Six rows: the two gains, the weight, and the covariance just before each point."""
    table = np.empty((6, len(flags)))
    covariance = (0.0, 0.0, 0.0, 0.0)
    for k in range(len(flags)):
        before = predict(covariance, step_at(steps, k), ratio)
        covariance, table[0, k], table[1, k], table[2, k] = measure(before, variances[k], flags[k])
        table[3, k], table[4, k], table[5, k] = before[:3]
    return table


@allocating_kernel
def innovations(steps: np.ndarray, table: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Each column less its prediction from the earlier points. `table` comes from `gains`."""
    found = np.empty_like(columns)
    value, rate = np.zeros(columns.shape[1]), np.zeros(columns.shape[1])
    for k in range(len(columns)):
        step, gain = step_at(steps, k), (table[0, k], table[1, k])
        for j in range(columns.shape[1]):
            (value[j], rate[j]), found[k, j] = follow(
                (value[j], rate[j]), step, gain, columns[k, j]
            )
    return found


@allocating_kernel
def predicted_rates(steps: np.ndarray, table: np.ndarray, innovation: np.ndarray) -> np.ndarray:
    """The rate of each column just before each point."""
    rates = np.zeros_like(innovation)
    for k in range(1, len(rates)):
        for j in range(rates.shape[1]):
            rates[k, j] = steps[k, 1] * (rates[k - 1, j] + table[1, k - 1] * innovation[k - 1, j])
    return rates


@allocating_kernel
def disturbances(
    steps: np.ndarray, table: np.ndarray, innovation: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The backward pass of de Jong & Penzer (1998, JASA 93, 796).

    The first result is [u, r of the value, r of the rate] × point × column: the evidence for a
    shock to the measurement, or to the state just before it. The second has five rows: the
    variance of u, the three entries of N (the covariance of r), and the covariance of u with the
    rate's r.
    """
    count, width = innovation.shape
    evidence, information = np.empty((3, count, width)), np.empty((5, count))
    of_value, of_rate = np.zeros(width), np.zeros(width)
    vv = vr = rr = 0.0
    for k in range(count - 1, -1, -1):
        value_gain, rate_gain, weight = table[0, k], table[1, k], table[2, k]
        reach, decay, left = steps[k, 0], steps[k, 1], 1 - table[0, k]
        for j in range(width):
            u = weight * innovation[k, j] - value_gain * of_value[j] - rate_gain * of_rate[j]
            of_value[j] += u
            evidence[0, k, j], evidence[1, k, j], evidence[2, k, j] = u, of_value[j], of_rate[j]
            of_rate[j] = reach * of_value[j] + decay * of_rate[j]
        shared = weight + rate_gain * rate_gain * rr
        information[0, k] = shared + value_gain * (value_gain * vv + 2 * rate_gain * vr)
        information[4, k] = -value_gain * vr - rate_gain * rr
        vv, vr = shared + left * (left * vv - 2 * rate_gain * vr), left * vr - rate_gain * rr
        information[1, k], information[2, k], information[3, k] = vv, vr, rr
        rr = reach * (reach * vv + 2 * decay * vr) + decay * decay * rr
        vr = reach * vv + decay * vr
    return evidence, information
