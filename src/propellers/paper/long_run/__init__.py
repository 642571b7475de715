"""Figure 6: the five-year run, observed as Blériot was."""
