"""The ring simulations: parameters, filling the box, the two engines and the run loop."""
