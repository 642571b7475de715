"""Choosing the model that fits a series best, and what follows from it.

`selection` searches among the combinations of `stats.terms`, which `fitting` fits and scores with
`stats.kalman`, and which `proposals` suggests. `result` puts the outcome in units.
"""
