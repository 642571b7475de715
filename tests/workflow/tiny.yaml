# The real workflow at the least size that still exercises every rule.
preset: quick
physics:
  burn_in_per_omega: 2
reduce:
  max_particles: 300
  max_duration_per_omega: 30
overrides:
  run_08: {sigma_g_cm2: 10}
  run_09: {sigma_g_cm2: 5}
  run_10: {sigma_g_cm2: 2}
  run_11: {sigma_g_cm2: 1}
  run_15: {sigma_g_cm2: 10}
  run_16: {sigma_g_cm2: 2}
  run_17: {sigma_g_cm2: 5, duration_per_omega: 120}
analysis:
  realizations: 20
  block_resamples: 50
  power_series: 20
