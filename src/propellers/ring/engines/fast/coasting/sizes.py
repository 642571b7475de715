"""What both the plan and the kernels need to know."""

MOST_STEPS = 24  # of a window, because the steps at which a pair may touch are bits of one word
