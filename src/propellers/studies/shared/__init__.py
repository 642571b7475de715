"""What every kind of study uses: its ensembles of runs, its record, and parts of figures."""
