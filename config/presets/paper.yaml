# The table as printed: config.yaml, unchanged.
