"""`propellers.Ring`: a ring that is built, advanced and read from Python."""

import math
import numbers
import signal
import time
import warnings
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from propellers.config.simulations import shortfall
from propellers.config.single import endless_run_of, full_size_settings, single_run_of
from propellers.errors import InputError, UnphysicalRunError
from propellers.ring.memory import check_memory
from propellers.ring.ongoing import OngoingRun
from propellers.ring.runfile import write_run
from propellers.ring.signals import deferred_signals
from propellers.ring.soundness import parameter_warnings
from propellers.ring.spec import RunParameters
from propellers.ring.state import Bodies

if TYPE_CHECKING:
    import rebound


class Ring:
    """A box of Saturn's rings, with or without a moonlet, at t = 0.

    Its track is that of `propellers simulate` with the same settings, however it is advanced.

    Args:
        run: A row of the table. Without one, the keywords must give `moonlet_radius_m` (0 for
            none), `sigma_g_cm2`, `bulk_density_g_cm3`, `r_min_m`, `r_max_m`, `box_x_m` and
            `box_y_m`.
        threads: Changes only the speed.
        outputs: What to record, such as `{"maps": True}`.
        **changes: Any key that an override may set, in the unit that its name says.
            docs/keys.md lists them all.

    The arrays are copies, with the moonlet first if there is one. The particles are sorted anew
    at each sample, so a particle does not keep its index.

    Example:
        >>> ring = Ring(run=12, seed=2)
        >>> ring.advance(10)
        >>> round(ring.time_s * ring.omega_per_s)
        10
    """

    _run: OngoingRun
    _row: RunParameters | None
    _elapsed_per_omega: Fraction
    _cpu_seconds: float
    _wall_seconds: float
    _failure: UnphysicalRunError | None = None

    def __init__(
        self,
        run: int | None = None,
        *,
        threads: int = 1,
        outputs: Mapping[str, Any] | None = None,
        **changes: Any,
    ) -> None:
        if not isinstance(threads, numbers.Integral) or threads < 1:
            raise InputError(f"threads is {threads!r}, but must be a whole number from 1")
        settings = full_size_settings(None, None)
        if outputs is not None:
            changes["outputs"] = outputs
        simulation = endless_run_of(settings, run, changes)
        check_memory(simulation.parameters, "Ring")
        for warning in [*settings.warnings, *parameter_warnings(simulation.parameters)]:
            warnings.warn(warning, stacklevel=2)
        self._row = None if run is None else single_run_of(settings, run, {}).parameters
        self._run = OngoingRun(simulation.parameters, simulation.outputs, int(threads))
        # Exact, so that the rounding of a sum cannot depend on how it was cut up.
        self._elapsed_per_omega = Fraction(0)
        self._cpu_seconds = self._wall_seconds = 0.0

    def advance(self, duration_per_omega: float) -> None:
        """Go on for this many units of 1/Ω, to the nearest step. One orbit is 2π of them.

        Ctrl-C stops it within a second or so, and the ring can then be advanced further.

        Raises:
            UnphysicalRunError: The ring failed a check of its health. Its bodies can still be
                read, but it can be neither advanced nor saved.
        """
        self._raise_any_failure()
        duration = duration_per_omega
        if not isinstance(duration, numbers.Real) or not 0 < duration < math.inf:
            raise InputError(f"the duration is {duration!r}, but must be a positive number")
        run, steps_per_omega = self._run, self._run.parameters.steps_per_omega
        end = self._elapsed_per_omega + Fraction(float(duration))
        last_step = round(float(end) * steps_per_omega)
        while run.step < last_step:
            cpu, wall = time.process_time(), time.monotonic()
            with deferred_signals(signal.SIGINT) as received:
                try:
                    run.advance_towards(last_step)
                except UnphysicalRunError as failure:
                    self._failure = failure
                    raise
                self._elapsed_per_omega = Fraction(run.step / steps_per_omega)
            self._cpu_seconds += time.process_time() - cpu
            self._wall_seconds += time.monotonic() - wall
            if received:
                raise KeyboardInterrupt
        self._elapsed_per_omega = end

    @property
    def time_s(self) -> float:
        """The time since the start, in s."""
        return self._run.step * self._run.parameters.timestep_s

    @property
    def omega_per_s(self) -> float:
        """The orbital frequency Ω, in 1/s."""
        return self._run.parameters.omega_per_s

    @property
    def position_m(self) -> np.ndarray:
        """(N, 3), in m from the box's centre: away from Saturn, along the orbit, and upwards."""
        return self._bodies.position_m.copy()

    @property
    def velocity_m_s(self) -> np.ndarray:
        """(N, 3), in m/s. It includes the shear, which adds −3Ωx/2 along y."""
        return self._bodies.velocity_m_s.copy()

    @property
    def mass_kg(self) -> np.ndarray:
        """(N,), in kg."""
        return self._bodies.mass_kg.copy()

    @property
    def radius_m(self) -> np.ndarray:
        """(N,), in m."""
        return self._bodies.radius_m.copy()

    def gravity_m_s2(self) -> np.ndarray:
        """(N, 3), in m/s²: the bodies' pull on each other now, as the engine computes it."""
        return self._run.box.engine.gravity_m_s2().T.copy()

    def to_rebound(self) -> "rebound.Simulation":
        """A copy of the ring as a REBOUND simulation in SI units, ready to go on.

        It has the collisions, the gravity and the edges of this ring, except that an open box
        becomes a periodic one. These are callbacks, which REBOUND's `copy` and files leave out.

        Example:
            >>> simulation = Ring(run=12).to_rebound()
            >>> simulation.integrate(simulation.t + 3600)
        """
        from propellers.ring.engines.rebound.engine import running_simulation

        return running_simulation(self._run.parameters, self._bodies.table, self._run.step)

    def save(self, path: str | Path) -> None:
        """Write the run so far as a run file, which `propellers.load` reads. The ring can go on.

        Any warning about the run goes into the file, and is also issued here.
        """
        self._raise_any_failure()
        if Path(path).is_dir():
            raise InputError(f"{path}: is a folder; give a file name")
        so_far = replace(self._run.parameters, duration_per_omega=float(self._elapsed_per_omega))
        reduced = shortfall(so_far, self._row) if self._row else ""
        record = self._run.record((self._cpu_seconds, self._wall_seconds), reduced)
        record = replace(record, parameters=so_far)
        self._run.save_beside(Path(path))
        write_run(path, record, made_by="propellers.Ring")
        for warning in record.warnings.splitlines():
            warnings.warn(warning, stacklevel=2)

    def __repr__(self) -> str:
        parameters = self._run.parameters
        n_particles = len(self._bodies.mass_kg) - parameters.has_moonlet
        moonlet = f"a {parameters.moonlet_radius_m:g} m" if parameters.has_moonlet else "no"
        elapsed = self.time_s * self.omega_per_s
        return f"<Ring of {n_particles:,} particles with {moonlet} moonlet, at t = {elapsed:.2f}/Ω>"

    def _raise_any_failure(self) -> None:
        if self._failure:
            raise self._failure

    @property
    def _bodies(self) -> Bodies:
        return Bodies(self._run.box.engine.bodies)
