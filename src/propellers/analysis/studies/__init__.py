"""The studies' analyses, one module for each value of a study's `analysis` key."""
