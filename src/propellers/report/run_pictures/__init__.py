"""Looking at one run: `propellers.load` and `propellers plot`."""
