"""A reproduction of "Stochastic Flights of Propellers" (Pan, Rein, Chiang & Evans 2012)."""
