"""The scorecard's rows: each of the paper's statements beside what we measure."""
