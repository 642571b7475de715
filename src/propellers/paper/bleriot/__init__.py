"""Figures 1 and 4: Blériot's longitudes, and the paper's test of them."""
