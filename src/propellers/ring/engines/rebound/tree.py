"""The particles' pull on each other, by REBOUND's own tree."""

import ctypes
import math

import numpy as np
import rebound

from propellers.constants import G
from propellers.ring.compiled import inlined, kernel
from propellers.ring.engines.rebound.simulation import (
    ACCELERATION_WORDS,
    BODY_WORDS,
    particle_words,
    plain_simulation,
)
from propellers.ring.physics.edges import wrap
from propellers.ring.spec import RunParameters
from propellers.ring.state import MASS, N_ROWS, Model, X, Y, Z, build_model

OPENING_ANGLE_SQUARED = 0.25


class TreeGravity:
    """Keeps a simulation of the particles alone, since the moonlet must have no images.

    The tree reaches one ring of ghost boxes. More would converge only as 1 / their number, so a
    uniform sheet stands in for the rest.
    """

    def __init__(self, parameters: RunParameters) -> None:
        self._parameters, self._model = parameters, build_model(parameters)
        self._simulation: rebound.Simulation | None = None

    def acceleration_m_s2(
        self, position_m: np.ndarray, mass_kg: np.ndarray, time_s: float
    ) -> np.ndarray:
        """Both arrays of vectors are indexed `[axis, particle]`."""
        if self._simulation is None or len(mass_kg) != self._simulation.N:
            self._simulation = plain_simulation(
                self._parameters, np.zeros((N_ROWS, len(mass_kg))), 0
            )
            self._simulation.gravity = "tree"
            self._simulation.opening_angle2 = OPENING_ANGLE_SQUARED
        model, simulation = self._model, self._simulation
        offset = 1.5 * model.omega * model.box_x * time_s
        words = particle_words(simulation)
        position = np.array(position_m, order="C")
        _wrap_into_box(position, offset, model)
        words[BODY_WORDS[: Z + 1]], words[BODY_WORDS[MASS]] = position, mass_kg
        simulation.t = time_s
        rebound.clibrebound.reb_simulation_update_acceleration(ctypes.byref(simulation))
        simulation.process_messages()
        acceleration = np.array(words[ACCELERATION_WORDS], order="C")
        position[Z] -= np.average(position[Z], weights=mass_kg)
        _add_outer_sheet(position, float(mass_kg.sum()), offset, model, acceleration)
        return acceleration


@kernel
def _wrap_into_box(position: np.ndarray, offset: float, model: Model) -> None:
    for i in range(position.shape[1]):
        boxes = np.floor(position[X, i] / model.box_x + 0.5)
        position[X, i] -= boxes * model.box_x
        position[Y, i] = wrap(position[Y, i] + boxes * offset, model.box_y)


@kernel
def _add_outer_sheet(
    position: np.ndarray, mass: float, offset: float, model: Model, acceleration: np.ndarray
) -> None:
    """Add the pull of an endless sheet at z = 0, less that of its three columns of ghost boxes."""
    g_sigma = G * mass / (model.box_x * model.box_y)
    for i in range(position.shape[1]):
        z = position[Z, i]
        acceleration[Z, i] -= math.copysign(2 * math.pi * g_sigma, z)
        for column in (-1, 0, 1):
            centre_x = column * model.box_x - position[X, i]
            centre_y = -column * wrap(offset, model.box_y) - position[Y, i]
            for side_x in (-1, 1):
                for side_y in (-1, 1):
                    x = centre_x + side_x * 0.5 * model.box_x
                    y = centre_y + side_y * 1.5 * model.box_y
                    pull = _corner_term(x, y, z)
                    for axis in range(3):
                        acceleration[axis, i] += side_x * side_y * g_sigma * pull[axis]


@inlined
def _corner_term(x: float, y: float, z: float) -> tuple[float, float, float]:
    """Minus the antiderivative of a sheet's pull, over GΣ, at a corner (x, y) that is z below."""
    z = math.copysign(max(abs(z), 1e-9), z)
    distance = math.sqrt(x * x + y * y + z * z)
    return (
        math.asinh(y / math.hypot(x, z)),
        math.asinh(x / math.hypot(y, z)),
        math.atan(x * y / (z * distance)),
    )
