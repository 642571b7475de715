"""Stage 1: wrap the particles into the box, and sort them by strip and row.

The sort is stable, so its result does not depend on how the work is shared out.
"""

from typing import NamedTuple

import numpy as np

from propellers.ring.compiled import inlined, kernel
from propellers.ring.engines.fast.self_gravity.layout import Layout
from propellers.ring.engines.fast.simd import FLOATS
from propellers.ring.physics.arithmetic import larger, smaller

X, Y, Z, MASS = range(4)
SUM_OF_SQUARES, GREATEST = range(2)


class Sorted(NamedTuple):
    """The particles in single precision and in the solver's units."""

    unsorted: np.ndarray  # [particle, X to MASS]
    cell: np.ndarray  # [particle]: its index in `starts`, flattened
    points: np.ndarray  # [X to MASS, place]
    particle: np.ndarray  # [place]
    starts: np.ndarray  # [strip, row]: the first place; an extra row holds the strip's end
    heights: np.ndarray  # [SUM_OF_SQUARES or GREATEST, strip]


def allocate_sorted(capacity: int, layout: Layout) -> Sorted:
    return Sorted(
        unsorted=np.zeros((capacity, 4), np.float32),
        cell=np.zeros(capacity, np.int32),
        points=np.zeros((4, capacity + FLOATS), np.float32),  # a vector may pass the end
        particle=np.zeros(capacity, np.uint32),
        starts=np.zeros((layout.n_strips, layout.n_rows + 1), np.uint32),
        heights=np.zeros((2, layout.n_strips)),
    )


@inlined
def _within(value: float, side: float) -> float:
    """Just inside [0, side), even after rounding to single precision, and even for a NaN."""
    return smaller(larger(value, 0.0), side * (1 - 2.0**-21))


@kernel
def locate(
    position_m: np.ndarray,
    mass_kg: np.ndarray,
    start: int,
    stop: int,
    offset: float,
    layout: Layout,
    ordered: Sorted,
) -> None:
    """Find the cells of a range of particles. The next box inward is `offset` ahead in y."""
    box_x, box_y, per_metre = layout.box_x, layout.box_y, 1 / layout.cutoff_m
    for i in range(np.uint64(start), np.uint64(stop)):
        x, y = position_m[X, i] * per_metre + box_x / 2, position_m[Y, i] * per_metre + box_y / 2
        if not (0 <= x < box_x and 0 <= y < box_y):
            boxes = np.floor(x / box_x)
            x, y = x - boxes * box_x, y + boxes * offset
            y -= np.floor(y / box_y) * box_y
        x, y = np.float32(_within(x, box_x)), np.float32(_within(y, box_y))
        ordered.unsorted[i, X], ordered.unsorted[i, Y] = x, y
        ordered.unsorted[i, Z] = position_m[Z, i] * per_metre
        ordered.unsorted[i, MASS] = mass_kg[i] * (1 / layout.mass_unit_kg)
        strip, row = int(x * (layout.n_strips / box_x)), int(y * (layout.n_rows / box_y))
        ordered.cell[i] = strip * (layout.n_rows + 1) + row


@kernel
def sort_strips(
    first: int, stop: int, first_strip: int, stop_strip: int, ordered: Sorted, starts: np.ndarray
) -> None:
    """Put in place those of the particles `first` to `stop` that lie in a range of strips.

    `starts` is `ordered.starts`, flattened.
    """
    cells_per_strip = ordered.starts.shape[1]
    low, high = first_strip * cells_per_strip, stop_strip * cells_per_strip
    starts[low:high] = 0
    place = 0
    for i in range(np.uint64(first), np.uint64(stop)):
        cell = ordered.cell[i]
        place += cell < low
        if low <= cell < high:
            starts[np.uint64(cell)] += 1
    for cell in range(np.uint64(low), np.uint64(high)):
        place += starts[cell]
        starts[cell] = place
    # Each cell fills from its end, which leaves `starts` at its start.
    for backwards in range(stop - 1, first - 1, -1):
        i = np.uint64(backwards)  # type: ignore[assignment]
        if low <= ordered.cell[i] < high:
            own_cell = np.uint64(ordered.cell[i])
            starts[own_cell] -= 1
            own_place = starts[own_cell]
            ordered.particle[own_place] = i
            for quantity in range(4):
                ordered.points[quantity, own_place] = ordered.unsorted[i, quantity]
    for strip in range(first_strip, stop_strip):
        _measure_heights(strip, ordered)


@inlined
def _measure_heights(strip: int, ordered: Sorted) -> None:
    squares = greatest = 0.0
    for place in range(ordered.starts[strip, 0], ordered.starts[strip, -1]):
        z = float(ordered.points[Z, place])
        squares += z * z
        greatest = larger(abs(z), greatest)
    ordered.heights[SUM_OF_SQUARES, strip], ordered.heights[GREATEST, strip] = squares, greatest


@kernel
def unsort(
    start: int,
    stop: int,
    ordered: Sorted,
    pulls: np.ndarray,
    mean_pull: np.ndarray,
    unit_m_s2: float,
    acceleration_m_s2: np.ndarray,
) -> None:
    """Hand a range of places back to their particles: the two parts of `pulls`, less the mean.

    It leaves `pulls` zero, as the stages that add to it need.
    """
    for place in range(np.uint64(start), np.uint64(stop)):
        i = ordered.particle[place]
        for axis in range(3):
            pull = pulls[0, axis, place] + pulls[1, axis, place] - mean_pull[axis]
            acceleration_m_s2[axis, i] = pull * unit_m_s2
    pulls[:, :, start:stop] = 0
