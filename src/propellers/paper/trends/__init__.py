"""Figure 7: how the kick depends on the sizes of the particles and of the moonlet."""
