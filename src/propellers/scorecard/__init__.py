"""Comparisons with the paper. Nothing outside them reads the published values."""
