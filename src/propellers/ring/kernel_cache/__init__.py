"""Compiled kernels on disk, so that each user compiles them once for each processor."""
