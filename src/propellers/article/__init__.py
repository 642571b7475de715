"""The replication article: its numbers, tables and figures. Its text is in workflow/article/."""

# The studies of the shipped config that the article reports, by name.
REPORTED_STUDIES = (
    "original",
    "original_choices",
    "wander",
    "wakes",
    "bleriot",
    "seeds",
    "box_size",
    "long_lags",
    "pile",
    "particle_size",
)
