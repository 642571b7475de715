# The same rules on smaller boxes and shorter runs. Every figure is marked as reduced.
reduce:
  max_width_hill_radii: 16 # a narrower box heats the ring, and most of all its small particles
  max_duration_per_omega: 120
  max_self_gravity_duration_per_omega: 60 # the burn-in, and four lags of 10/Ω
  max_seeds: 2
overrides:
  run_17:
    duration_per_omega: 1000
