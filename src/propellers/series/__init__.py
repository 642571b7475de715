"""Time series: reading, binning and synthetic walks."""
