# The analysis and the figures, from the full-scale runs in data/stored/.
# A row whose parameters differ from the stored ones is named, and simulated anew.
use_stored_runs: true
