$schema: https://json-schema.org/draft/2020-12/schema
description: The workflow's settings. config/config.yaml explains them and holds the defaults.
type: object
additionalProperties: false
$defs:
  positive: &positive {type: number, exclusiveMinimum: 0}
  not_negative: &not_negative {type: number, minimum: 0}
  # Changes to a table row. The table's columns, the physics keys, seed and engine are
  # added to these properties when the schema is loaded.
  changes:
    properties: &changeable
      kick_budget: {type: boolean}
properties:
  preset: {type: string}
  table: {type: string}
  engine: {enum: [fast, rebound]}
  seed: {type: integer, minimum: 0, maximum: 4294967295}
  physics:
    type: object
    additionalProperties: false
    properties:
      semimajor_axis_km: *positive
      omega_per_s:
        description: kepler or a positive number
        anyOf: [{const: kepler}, *positive]
      vertical_frequency_ratio: *positive
      timestep_orbits: {type: number, exclusiveMinimum: 0, maximum: 0.02}
      restitution:
        description: bridges or a number from 0 to 1
        anyOf: [{const: bridges}, {type: number, minimum: 0, maximum: 1}]
      contact_rate_per_step: *not_negative
      reentry: {enum: [flux, uniform]}
      z_scatter_m: *positive
      particle_count: {enum: [mass, table]}
      burn_in_per_omega: *not_negative
  reduce:
    type: object
    additionalProperties: false
    properties:
      max_particles: {type: [integer, "null"], minimum: 1}
      max_duration_per_omega: {type: [number, "null"], exclusiveMinimum: 0}
  overrides:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties: *changeable
  reference_runs:
    type: array
    items:
      type: object
      required: [run]
      additionalProperties: false
      properties: *changeable
  use_stored_runs: {type: boolean}
  execution:
    type: object
    additionalProperties: false
    properties:
      checkpoint_seconds: *positive
      max_threads: {type: integer, minimum: 1}
      max_runtime_minutes: {type: integer, minimum: 1}
  observations:
    type: object
    additionalProperties: false
    properties:
      file: {type: string}
      layout: &layout
        type: object
        additionalProperties: false
        properties:
          time_column: &column {type: [string, integer]}
          value_column: *column
          longitude_column: *column
          error_column: *column
          time_unit: {type: string}
          angle_unit: {type: string}
          value_unit: {type: string}
          date_order: {type: string}
          mean_motion_deg_day: *positive
      bin_seconds: *positive
      drop: &drop {type: integer, minimum: 0, maximum: 8}
      realizations: {type: integer, minimum: 0, maximum: 1000}
  analysis:
    type: object
    additionalProperties: false
    properties:
      seed: {type: integer, minimum: 0, maximum: 4294967295}
      standard_run: &run {type: integer, minimum: 1}
      long_run: *run
      r_max_fit_runs: {type: array, items: *run}
      r_moon_fit_runs: {type: array, items: *run}
      drop:
        type: object
        additionalProperties: false
        properties: {gaussian_walk: *drop, levy_flight: *drop, long_run: *drop}
      error_fraction: {type: number, exclusiveMinimum: 0, maximum: 1}
      realizations: &repeats {type: integer, minimum: 2, maximum: 100000}
      block_resamples: *repeats
      long_lag_per_omega: {type: integer, minimum: 1}
      power_series: *repeats
  series:
    type: object
    additionalProperties:
      type: object
      required: [file]
      additionalProperties: false
      properties:
        file: {type: string}
        layout: *layout
        semimajor_axis_km: *positive
        bin_seconds: *positive
        forecast:
          type: array
          items: {type: [string, number], description: "a date in quotes, or a time in the unit of the file"}
  studies:
    type: object
    propertyNames:
      description: named with letters, digits and _, from a letter
      type: string
      pattern: "^[A-Za-z][A-Za-z0-9_]{0,59}$"
    additionalProperties:
      type: [object, boolean]
      description: a study, or false to leave it out
      not: {const: true}
      required: [run, vary]
      additionalProperties: false
      # `run`, and the changes in a line of `vary`, are added when the schema is loaded.
      properties:
        title: {type: string}
        analysis: {enum: [kicks, seeds, long_lags, kick_budget, particle_size]}
        vary:
          type: array
          items:
            type: object
            additionalProperties: false
            properties:
              label: {type: string}
