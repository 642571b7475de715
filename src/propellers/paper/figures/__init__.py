"""The figures and tables. They show records, and compute nothing."""
