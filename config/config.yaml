# The workflow's choices, at their defaults. A copy of this file need hold only what you change.
# docs/keys.md lists every key, with those that are left out here.
# The preset, then `--configfile` and `--config`, take precedence over it.

preset: paper # paper, quick, stored or original: a file in config/presets/
table: config/simulations.tsv
project: auto # or paper, or own: `all` then makes your runs, studies and series, and nothing else
engine: fast # or stepwise, or rebound, the slow reference
seed: 1 # each run draws its random numbers from (seed, run number)
figure_style: report # or journal or talk, without titles and banners

physics:
  semimajor_axis_km: 130000
  omega_per_s: kepler # from the semimajor axis; the paper prints 1.131e-4, a typo
  vertical_frequency_ratio: auto # Ω_z / Ω: 3.6, or 1 with self-gravity; or a number
  timestep_orbits: 0.001
  restitution: bridges # min(1, 0.32 (v in cm/s)^-0.234), or a constant from 0 to 1
  contact_rate_per_step: 0.3 # least impulse per metre of overlap, times the timestep
  azimuthal_edge: recycle # or inflow, an open box; or periodic
  reentry: flux # x of a returning particle: flux (density ∝ |x|) or uniform
  z_scatter_m: 1.0 # of new particles
  particle_count: mass # mass: fill the box to its surface density; table: use paper_n
  self_gravity: false
  burn_in_per_omega: 20 # left out of the kick fits

# What each run records beside the moonlet's track. For example: {maps: true, final_state: true}
outputs: {}

# Caps on every row; null is no cap. A run that they shrink is marked as reduced.
reduce:
  max_particles: null # both sides shrink alike, but not below 8 × 16 Hill radii
  max_width_hill_radii: null # shrinks both sides alike too; max_particles takes precedence
  max_duration_per_omega: null
  max_seeds: null # of each variant of a study

# Changes to single rows, made after `reduce`. Any table column or physics key may
# appear, and seed, engine or outputs.
# For example: {run_11: {duration_per_omega: 40, seed: 2}}
overrides: {}

# The `reference` target repeats these rows on the rebound engine, with any changes given.
reference_runs:
  - run: 12
  - run: 13
  - run: 17
    duration_per_omega: 500

# Copy a run from data/stored/ if the same run is there.
use_stored_runs: false

# None of these changes a result or reruns anything.
execution:
  checkpoint_seconds: 60
  max_threads: 8 # of one run
  max_runtime_minutes: 720 # of one cluster job; a longer run is resubmitted and resumes

# Blériot's measured longitudes. data/bleriot/README.md says how to supply them.
observations:
  file: data/bleriot/longitudes.csv # while this file is absent, a synthetic series stands in
  layout: {} # for a table with its own headers, such as {time_column: JD, time_unit: jd}
  bin_seconds: 8842 # the paper's δt
  drop: 3 # largest residuals left out of ĉ and of the shape test
  realizations: 10 # series redrawn within the error bars

# None of these reruns a simulation.
analysis:
  seed: 1 # of the stand-in, the synthetic walks and every bootstrap
  standard_run: 9 # gives Figure 5, the propeller's picture and the theory's calibration
  long_run: 17 # gives Figure 6
  r_max_fit_runs: [6, 7, 8, 9, 10, 11] # Figure 7 fits these, and also shows rows like them
  r_moon_fit_runs: [12, 13, 14, 15, 16]
  drop: {gaussian_walk: 4, levy_flight: 3, long_run: 4} # as in the paper's Figures 2, 3 and 6
  error_fraction: 0.02 # added errors, as a share of the longitude less the end-point line
  realizations: 500 # of each synthetic experiment
  block_resamples: 1000 # of the block bootstrap behind each kick's error
  long_lag_per_omega: 100 # the lag of the diffusivities in the scorecard and, if it fits, in Table 1
  power_series: 200 # behind each point of the power figure

# Your own series, by name. Each gets the calibrated test and the fit. For example:
#   moonlet: {file: moonlet.csv, semimajor_axis_km: 134000, bin_seconds: 3600, forecast: ["2031-06-01"]}
#   pulsar: {file: toas.txt, layout: {time_column: MJD, time_unit: mjd, value_column: resid}}
series: {}

# The `studies` target; docs/studies.md explains each. A study takes the table rows in `run`, and
# one variant of them for each line of `vary`. A list gives one run for each of its values.
# Equal runs are made once. `name: false` leaves a study out. For example:
#   density: {run: 13, vary: [{sigma_g_cm2: [20, 80], seed: [1, 2]}]}
studies:
  seeds:
    title: Seeds
    analysis: seeds
    run: [6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
    vary:
      - {run: [6, 7, 8, 15], seed: [2, 3, 4]}
      - {run: 9, seed: [2, 3, 4, 5]}
      - {run: [12, 13, 14], seed: [2, 3, 4, 5, 6, 7, 8]}
      - {run: [10, 16], seed: [2, 3], duration_per_omega: 170}
      - {run: 11, seed: 2, duration_per_omega: 100}
  open_choices:
    title: Open choices
    run: [9, 13]
    vary:
      - {seed: [2, 3, 4, 5]}
      - {label: printed Ω, omega_per_s: 1.131e-4}
      - {label: uniform re-entry, reentry: uniform}
      - {label: printed Ω and uniform re-entry, omega_per_s: 1.131e-4, reentry: uniform}
      - {label: restitution 0.5, restitution: 0.5}
      - {label: half the contact rate, contact_rate_per_step: 0.15}
      - {label: twice the contact rate, contact_rate_per_step: 0.6}
      - {label: half the timestep, timestep_orbits: 0.0005}
  box_size:
    title: Box size
    run: 9
    vary:
      - {seed: [2, 3, 4, 5]}
      - {box_x_m: [2000, 1000], seed: [1, 2]}
      - {box_y_m: 35000, duration_per_omega: 320}
      - {box_y_m: [8750, 4375, 2000], seed: [1, 2]}
      - {run: 17}
      - {run: 17, seed: [2, 3, 4], duration_per_omega: 540.6}
  long_lags:
    title: Long lags
    analysis: long_lags
    run: [17, 13, 9]
    vary:
      - {run: 13, seed: [2, 3, 4], duration_per_omega: 20738}
      - {run: 9, seed: [2, 3, 4, 5]}
  kick_budget:
    title: Kick budget
    analysis: kick_budget
    run: [9, 13, 14]
    vary:
      - {label: "", kick_budget: true, engine: fast}
  particle_size:
    title: Particle size
    analysis: particle_size
    run: [9, 13, 14, 15, 16] # the first calibrates the theory, and the rest check it
    vary:
      - {run: 9, seed: [2, 3, 4, 5]}
      - {run: [13, 14, 15], seed: [2, 3, 4]}
      - &icy {label: "300 m, 1 g/cm³", run: 15, moonlet_radius_m: 300, bulk_density_g_cm3: 1, duration_per_omega: 170}
      - {<<: *icy, label: "300 m, 1 g/cm³, r = 20 m", r_min_m: 19.5, r_max_m: 20}
      - {<<: *icy, label: "700 m, 1 g/cm³, r = 20 m", r_min_m: 19.5, r_max_m: 20, run: 16, moonlet_radius_m: 700}
