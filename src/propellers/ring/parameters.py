"""Everything that defines one run, in SI. Importing this compiles nothing."""

import math
from dataclasses import dataclass
from fractions import Fraction

from propellers.constants import SEMIMAJOR_AXIS_M, G, orbital_frequency

ENGINES = ("fast", "rebound")
REENTRY_RULES = ("flux", "uniform")


@dataclass(frozen=True)
class RunParameters:
    """One table row and the physics settings. Equal parameters give equal tracks.

    Durations that end in `_per_omega` count units of 1/Ω.
    """

    run: int
    moonlet_radius_m: float
    surface_density_kg_m2: float
    bulk_density_kg_m3: float
    r_min_m: float
    r_max_m: float
    size_index: float  # q in dN/dr ∝ r^-q
    box_x_m: float
    box_y_m: float
    box_z_m: float  # only reported: z is unbounded
    duration_per_omega: float  # includes the burn-in
    seed: int = 1  # the random streams come from (seed, run)
    engine: str = "fast"
    semimajor_axis_m: float = SEMIMAJOR_AXIS_M
    omega_per_s: float = orbital_frequency(SEMIMAJOR_AXIS_M)
    vertical_frequency_ratio: float = 3.6
    timestep_orbits: float = 1e-3
    restitution: str | float = "bridges"  # or a constant from 0 to 1
    contact_rate_per_step: float = 0.3  # least impulse per metre of overlap, times dt
    reentry: str = "flux"
    z_scatter_m: float = 1.0
    particle_count: int = 0  # 0 draws particles until the box holds its surface density
    burn_in_per_omega: float = 20.0
    kick_budget: bool = False  # a diagnostic: it changes no bit of the track

    @property
    def timestep_s(self) -> float:
        return self.timestep_orbits * 2 * math.pi / self.omega_per_s

    @property
    def steps_per_omega(self) -> float:
        return 1 / (2 * math.pi * self.timestep_orbits)

    @property
    def n_steps(self) -> int:
        return max(1, round(self.duration_per_omega * self.steps_per_omega))

    @property
    def moonlet_mass_kg(self) -> float:
        return 4 / 3 * math.pi * self.bulk_density_kg_m3 * self.moonlet_radius_m**3

    @property
    def hill_radius_m(self) -> float:
        return (G * self.moonlet_mass_kg / (3 * self.omega_per_s**2)) ** (1 / 3)

    @property
    def root_boxes(self) -> tuple[int, int] | None:
        """How many squares along x and y tile the box for REBOUND, if a few do."""
        aspect = self.box_y_m / self.box_x_m
        ratio = Fraction(aspect).limit_denominator(40)
        if not math.isclose(ratio, aspect, rel_tol=1e-12):
            return None
        return ratio.denominator, ratio.numerator

    def radius_moment(self, power: float) -> float:
        """The mean of r^power over the size distribution."""
        if self.r_min_m == self.r_max_m:
            return self.r_min_m**power
        return self._size_integral(power) / self._size_integral(0)

    def _size_integral(self, power: float) -> float:
        exponent = power + 1 - self.size_index
        log_range = math.log(self.r_max_m / self.r_min_m)
        if exponent == 0:
            return log_range
        return self.r_min_m**exponent * math.expm1(exponent * log_range) / exponent

    @property
    def ring_mass_kg(self) -> float:
        return self.surface_density_kg_m2 * self.box_x_m * self.box_y_m

    @property
    def expected_particles(self) -> float:
        if self.particle_count:
            return self.particle_count
        mean_mass = 4 / 3 * math.pi * self.bulk_density_kg_m3 * self.radius_moment(3)
        return self.ring_mass_kg / mean_mass

    @property
    def optical_depth(self) -> float:
        """The particles' cross-sections over the box's area."""
        area = self.expected_particles * math.pi * self.radius_moment(2)
        return area / (self.box_x_m * self.box_y_m)
