"""The paper's analyses: each module turns series or run files into one frozen record."""
