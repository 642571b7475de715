"""Figure 5: the distribution of one run's kicks."""
