# What you are most likely to change. docs/keys.md lists every key, with its default.
# The paper's model and studies are in paper.yaml. What you write here takes precedence over them.

preset: paper # paper, quick, stored or original: a file in config/presets/
table: config/simulations.tsv # another table makes this a project of your own
engine: fast # or stepwise, or rebound, the slow reference
seed: 1 # each run draws its random numbers from (seed, run number)
figure_style: report # or journal or talk, without titles and banners

# For every row. For example: {restitution: 0.5, self_gravity: true}
physics: {}

# What each run records beside the moonlet's track. For example: {maps: true, final_state: true}
outputs: {}

# Changes to single rows. For example: {run_11: {duration_per_omega: 40, seed: 2}}
overrides: {}

# Your own series, by name. Each gets the calibrated test and the fit. For example:
#   moonlet: {file: moonlet.csv, semimajor_axis_km: 134000, forecast: ["2031-06-01"]}
series:

# Your own studies, by name. `name: false` leaves out one of the paper's. For example:
#   density: {run: 13, vary: [{sigma_g_cm2: [20, 80], seed: [1, 2]}]}
studies:
