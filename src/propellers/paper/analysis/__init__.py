"""From series and run files to records. The studies and `predict` measure runs with these too."""
