"""A two-state Kalman filter (value and rate) for an integrated random walk seen through errors.

The rate's variance grows by `ratio` per unit time. Every kernel takes the gap before each point
(the first is ignored) and the variance of each error, and costs O(K). The start is diffuse, so
the first two points only fix the offset and the drift, and the other K - 2 give the restricted
likelihood. The covariance carries its own determinant, which leaves no subtraction in its
updates: they stay accurate for any mix of gaps, and the diffuse start can be a huge variance.
"""

import math

import numpy as np

from propellers.ring.compiled import allocating_kernel, inlined

Covariance = tuple[float, float, float, float]  # value², value × rate, rate², determinant
State = tuple[float, float]  # value, rate
Gain = tuple[float, float]

_DIFFUSE = (1e80, 0.0, 1e80, 1e160)
_FIXING_POINTS = 2


@inlined
def _spread(covariance: Covariance, gap: float, ratio: float) -> Covariance:
    """The covariance after a gap without measurements."""
    value, cross, rate, determinant = covariance
    kicks = ratio * gap
    return (
        value + gap * (2 * cross + gap * (rate + kicks / 3)),
        cross + gap * (rate + kicks / 2),
        rate + kicks,
        determinant + kicks * (value + gap * (cross + gap * (rate + kicks / 4) * (1 / 3))),
    )


@inlined
def _measure(covariance: Covariance, variance: float) -> tuple[Covariance, Gain, float]:
    """The covariance after a measurement, the gain, and the weight of its innovation."""
    value, cross, rate, determinant = covariance
    weight = 1 / (value + variance)
    left = variance * weight
    after = (value * left, cross * left, determinant * weight + rate * left, determinant * left)
    return after, (value * weight, cross * weight), weight


@inlined
def _follow(state: State, gap: float, gain: Gain, measured: float) -> tuple[State, float]:
    """The state after a gap and a measurement, and the innovation: measured less predicted."""
    predicted = state[0] + gap * state[1]
    innovation = measured - predicted
    return (predicted + gain[0] * innovation, state[1] + gain[1] * innovation), innovation


@inlined
def _add_log(total: float, product: float, factor: float) -> tuple[float, float]:
    """Sum logarithms as a running product: one in every step would double the filter's cost."""
    product *= factor
    if 1e-150 < product < 1e150:
        return total, product
    return total + math.log(product), 1.0


@allocating_kernel
def likelihood_terms(
    gaps: np.ndarray, variances: np.ndarray, value: np.ndarray, ratio: float
) -> tuple[float, float]:
    """χ² and ln det, whose sum is -2 ln L less (K - 2) ln 2π."""
    covariance, state = _DIFFUSE, (0.0, 0.0)
    chi_square, log_weight, product = 0.0, 0.0, 1.0
    for k in range(len(value)):
        covariance, gain, weight = _measure(_spread(covariance, gaps[k], ratio), variances[k])
        state, innovation = _follow(state, gaps[k], gain, value[k])
        if k >= _FIXING_POINTS:
            chi_square += weight * innovation**2
            log_weight, product = _add_log(log_weight, product, weight)
    return chi_square, -log_weight - math.log(product)


@allocating_kernel
def likelihood_table(
    gaps: np.ndarray, variances: np.ndarray, values: np.ndarray, ratios: np.ndarray
) -> np.ndarray:
    """χ² and ln det for each series (a row of `values`) at each ratio in its row of `ratios`."""
    terms = np.empty((2, *ratios.shape))
    for i in range(ratios.shape[0]):
        for j in range(ratios.shape[1]):
            terms[0, i, j], terms[1, i, j] = likelihood_terms(
                gaps, variances, values[i], ratios[i, j]
            )
    return terms


@allocating_kernel
def sinusoid_table(
    gaps: np.ndarray,
    variances: np.ndarray,
    values: np.ndarray,
    ratios: np.ndarray,
    phases: np.ndarray,
) -> np.ndarray:
    """As `likelihood_table`, after fitting each series with a sine and a cosine of its phases."""
    terms = np.empty((2, *ratios.shape))
    for i in range(ratios.shape[0]):
        sine, cosine = np.sin(phases[i]), np.cos(phases[i])
        for j in range(ratios.shape[1]):
            covariance = _DIFFUSE
            of_value = of_sine = of_cosine = (0.0, 0.0)
            vv = vs = vc = ss = sc = cc = log_weight = 0.0
            product = 1.0
            for k in range(len(gaps)):
                spread = _spread(covariance, gaps[k], ratios[i, j])
                covariance, gain, weight = _measure(spread, variances[k])
                of_value, v = _follow(of_value, gaps[k], gain, values[i, k])
                of_sine, s = _follow(of_sine, gaps[k], gain, sine[k])
                of_cosine, c = _follow(of_cosine, gaps[k], gain, cosine[k])
                if k >= _FIXING_POINTS:
                    vv, vs, vc = vv + weight * v * v, vs + weight * v * s, vc + weight * v * c
                    ss, sc, cc = ss + weight * s * s, sc + weight * s * c, cc + weight * c * c
                    log_weight, product = _add_log(log_weight, product, weight)
            # The ridge is for periods at which the epochs cannot tell the sine from the cosine.
            ridge = 1e-14 * (ss + cc)
            ss, cc = ss + ridge, cc + ridge
            explained = (cc * vs * vs - 2 * sc * vs * vc + ss * vc * vc) / (ss * cc - sc * sc)
            terms[0, i, j] = max(vv - explained, 1e-12 * vv)
            terms[1, i, j] = -log_weight - math.log(product)
    return terms


@allocating_kernel
def whiten(
    gaps: np.ndarray, variances: np.ndarray, values: np.ndarray, ratios: np.ndarray
) -> np.ndarray:
    """The K - 2 innovations of each series at its own ratio, scaled to unit variance."""
    residuals = np.empty((len(values), len(gaps) - _FIXING_POINTS))
    gains = np.empty((len(gaps), 3))
    for i in range(len(values)):
        if i == 0 or ratios[i] != ratios[i - 1]:
            covariance = _DIFFUSE
            for k in range(len(gaps)):
                spread = _spread(covariance, gaps[k], ratios[i])
                covariance, (gains[k, 0], gains[k, 1]), weight = _measure(spread, variances[k])
                gains[k, 2] = math.sqrt(weight)
        state = (0.0, 0.0)
        for k in range(len(gaps)):
            state, innovation = _follow(state, gaps[k], (gains[k, 0], gains[k, 1]), values[i, k])
            if k >= _FIXING_POINTS:
                residuals[i, k - _FIXING_POINTS] = innovation * gains[k, 2]
    return residuals
