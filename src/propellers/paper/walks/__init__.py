"""Figures 2 and 3: the paper's test on Gaussian walks and Lévy flights."""
