# The same rules on smaller boxes and shorter runs. Every figure is marked as reduced.
reduce:
  max_particles: 20000
  max_duration_per_omega: 120
overrides:
  run_17:
    duration_per_omega: 1000
