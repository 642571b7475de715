"""Our own engines, compiled with numba. Vectors and neighbour lists are private to this folder."""
