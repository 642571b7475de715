"""How far a sinusoid of each trial frequency would lower χ², under any process of the filter."""

import numpy as np

from propellers.ring.compiled import allocating_kernel, inlined
from propellers.stats.kalman import follow, step_at


@inlined
def sine_and_cosine(cycles: float) -> tuple[float, float]:
    """Of 2π times `cycles`. Unlike calls to `sin` and `cos`, this compiles to vector code."""
    quarter = (cycles - np.rint(cycles)) * (np.pi / 2)
    sine = cosine = 1.0
    for n in range(14, 0, -2):  # Taylor's series, by Horner's rule
        sine = 1 - sine * (quarter * quarter * (1 / (n * (n + 1))))
        cosine = 1 - cosine * (quarter * quarter * (1 / (n * (n - 1))))
    sine, cosine = 2 * quarter * sine * cosine, 2 * cosine * cosine - 1
    return 2 * sine * cosine, 1 - 2 * sine * sine


@allocating_kernel
def waves(time: np.ndarray, frequencies: np.ndarray) -> np.ndarray:
    """Point × [sine, cosine] × frequency."""
    found = np.empty((len(time), 2, len(frequencies)))
    for k, now in enumerate(time):
        for j in range(len(frequencies)):
            found[k, 0, j], found[k, 1, j] = sine_and_cosine(now * frequencies[j])
    return found


@allocating_kernel
def wave_products(steps: np.ndarray, table: np.ndarray, waves: np.ndarray) -> np.ndarray:
    """[sine², sine × cosine, cosine²] × frequency, after whitening. `table` is from `gains`."""
    count = waves.shape[2]
    sums, states = np.zeros((3, count)), np.zeros((4, count))
    for k in range(len(waves)):
        step, gain, weight = step_at(steps, k), (table[0, k], table[1, k]), table[2, k]
        for j in range(count):
            of_sine, of_cosine = (states[0, j], states[1, j]), (states[2, j], states[3, j])
            (states[0, j], states[1, j]), s = follow(of_sine, step, gain, waves[k, 0, j])
            (states[2, j], states[3, j]), c = follow(of_cosine, step, gain, waves[k, 1, j])
            sums[0, j] += weight * s * s
            sums[1, j] += weight * s * c
            sums[2, j] += weight * c * c
    return sums


def overlaps(weighted: np.ndarray, waves: np.ndarray) -> np.ndarray:
    """[sine, cosine] × column × frequency, for columns that are divided by their covariance."""
    products = weighted.T @ waves.reshape(len(waves), -1)
    return products.reshape(-1, *waves.shape[1:]).swapaxes(0, 1)


def explained(products: np.ndarray, overlap: np.ndarray, ridge: np.ndarray) -> np.ndarray:
    """The drop in χ². The ridge is for periods at which the epochs cannot tell the waves apart."""
    (ss, sc, cc), (s, c) = products, overlap
    ss, cc = ss + ridge, cc + ridge
    return (cc * s * s - 2 * sc * s * c + ss * c * c) / (ss * cc - sc * sc)
