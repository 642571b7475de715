"""Random numbers as a function of (seed, step, body, draw).

With no generator state to save or share, a run gives the same bits after a restart and on any
number of threads.
"""

import math

import numpy as np

from propellers.ring.compiled import inlined


@inlined
def branch(stream: np.uint64, label: int) -> np.uint64:
    """64 random bits for `label`, which can serve as a further stream (SplitMix64's mixer)."""
    bits = np.uint64(stream) + (np.uint64(label) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def uniform(stream: np.uint64, label: int) -> float:
    """Uniform on [0, 1)."""
    return (branch(stream, label) >> np.uint64(11)) * 2.0**-53


@inlined
def normal(stream: np.uint64, label: int) -> float:
    """A unit Gaussian, by the Box-Muller transform."""
    pair = branch(stream, label)
    return math.sqrt(-2 * math.log(1 - uniform(pair, 0))) * math.cos(2 * math.pi * uniform(pair, 1))
