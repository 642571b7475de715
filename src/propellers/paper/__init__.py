"""For each figure of the paper: its analysis, its drawing and its claims."""
