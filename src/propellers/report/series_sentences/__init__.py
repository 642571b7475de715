"""The results for one series as plain sentences: the answer first, then what it rests on."""

from propellers.report.series_sentences.fit import describe_fit, describe_particles
from propellers.report.series_sentences.forecast import describe_forecast
from propellers.report.series_sentences.walk_test import describe_test

__all__ = ["describe_fit", "describe_forecast", "describe_particles", "describe_test"]
