"""The law of restitution without a call to `pow`, whose branches would hold up the bounces."""

import math

import numpy as np

from propellers.compiled import inlined
from propellers.ring.physics.arithmetic import fma, smaller
from propellers.ring.physics.contacts import BRIDGES_AT_1_CM_S, BRIDGES_EXPONENT
from propellers.ring.state import BRIDGES

# A speed is 2^e · centre · (1 + δ), with the nearest of these centres, so that |δ| < 2⁻⁸.
_CENTRE_BITS, _MANTISSA_BITS, _EXPONENT_BIAS = 7, 52, 1023
_CENTRES = [1 + (k + 0.5) / 2**_CENTRE_BITS for k in range(2**_CENTRE_BITS)]
_BY_CENTRE = np.array([(1 / centre, centre**BRIDGES_EXPONENT) for centre in _CENTRES])
_BY_EXPONENT = np.array(
    [
        BRIDGES_AT_1_CM_S * 100**BRIDGES_EXPONENT * 2 ** (BRIDGES_EXPONENT * (e - _EXPONENT_BIAS))
        for e in range(2048)
    ]
)
# The binomial series of (1 + δ)^exponent.
_C1, _C2, _C3, _C4, _C5 = (
    math.prod((BRIDGES_EXPONENT - k) / (k + 1) for k in range(order)) for order in range(1, 6)
)


@inlined
def quick_restitution(speed_m_s: float, setting: float) -> float:
    """`physics.contacts.coefficient_of_restitution` of |speed|, to 13 digits."""
    if setting != BRIDGES:
        return setting
    bits = np.float64(speed_m_s).view(np.int64)
    exponent = np.uint64(bits >> _MANTISSA_BITS & 2047)
    centre = np.uint64(bits >> (_MANTISSA_BITS - _CENTRE_BITS) & ((1 << _CENTRE_BITS) - 1))
    mantissa = np.int64(bits & ((1 << _MANTISSA_BITS) - 1) | _EXPONENT_BIAS << _MANTISSA_BITS)
    delta = fma(mantissa.view(np.float64), _BY_CENTRE[centre, 0], -1.0)
    higher = fma(delta * delta, fma(delta, _C5, _C4), fma(delta, _C3, _C2))
    series = fma(delta * delta, higher, fma(delta, _C1, 1.0))
    return smaller(_BY_EXPONENT[exponent] * _BY_CENTRE[centre, 1] * series, 1.0)
