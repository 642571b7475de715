$schema: https://json-schema.org/draft/2020-12/schema
description: One row of the simulation table. Other columns are ignored.
type: object
required:
  - run
  - moonlet_radius_m
  - sigma_g_cm2
  - bulk_density_g_cm3
  - r_min_m
  - r_max_m
  - q
  - box_x_m
  - box_y_m
  - box_z_m
  - duration_per_omega
properties:
  run: {type: integer, minimum: 1, maximum: 999999}
  moonlet_radius_m: &positive {type: number, exclusiveMinimum: 0}
  sigma_g_cm2: *positive
  bulk_density_g_cm3: *positive
  r_min_m: *positive
  r_max_m: *positive
  q: {type: number}
  box_x_m: *positive
  box_y_m: *positive
  box_z_m: *positive
  paper_n: {type: integer, minimum: 1}
  duration_per_omega: *positive
