"""The self-gravitating rings on which the impulses are compared with `engine: stepwise`."""

_PLAIN = {
    "moonlet_radius_m": 0,
    "sigma_g_cm2": 40,
    "bulk_density_g_cm3": 0.45,
    "r_min_m": 2,
    "r_max_m": 2,
    "box_x_m": 250,
    "box_y_m": 250,
    "azimuthal_edge": "periodic",
    "self_gravity": True,
    "burn_in_per_omega": 50,
    "duration_per_omega": 1050,
    "outputs": {"transport": True},
}
# The paper's ring, in an open box of 12 × 30 Hill radii.
_OPEN = _PLAIN | {
    "bulk_density_g_cm3": 0.4,
    "r_min_m": 2.5,
    "r_max_m": 10,
    "azimuthal_edge": "inflow",
    "outputs": {},
}
CASES = {
    "dense_moonlet": _OPEN
    | {"moonlet_radius_m": 50, "moonlet_density_g_cm3": 0.9, "box_x_m": 1020, "box_y_m": 2550},
    "row_9_moonlet": _OPEN | {"moonlet_radius_m": 100, "box_x_m": 1560, "box_y_m": 3900},
    "equal_spheres": _PLAIN,
    "wide_sizes": _PLAIN | {"r_min_m": 0.7, "r_max_m": 7},
    "dense_spheres": _PLAIN | {"bulk_density_g_cm3": 0.9, "box_x_m": 350, "box_y_m": 350},
}
