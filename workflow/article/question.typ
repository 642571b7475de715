#import "parts.typ": *

= The question

A moonlet a few hundred metres across is too small to clear a gap all the way around Saturn. It leaves
two short gaps instead, one ahead of it and one behind, and this shape is called a propeller#see("propeller").
The Cassini spacecraft followed several propellers for years, and found that their longitudes run ahead
of a Keplerian orbit, or behind it, by up to hundreds of kilometres (Tiscareno et al. 2010). That was the first
direct evidence that the orbits of moons embedded in a ring change.

Pan, Rein, Chiang & Evans (2012), from here on "the paper", asked whether the changes are random. Ring
particles arrive at a moonlet unevenly, and each excess on one side gives its orbit a kick. The paper has
two parts. The first adapts a statistical test of whether a series of longitudes is the integral of a Gaussian random
walk, and reports that the best-observed propeller, Blériot, passes it. The second measures the kicks in 17
simulations with the _N_-body code REBOUND (Rein & Liu 2012), and concludes that particles of 10 to 20 m
can move Blériot as far as is observed.

We ask whether an independent implementation gives the same results (@replication). We then take up four
questions that the paper left open (@findings). How did its authors set up their runs? Does its closing
prediction hold? Was it safe to leave out the ring's self-gravity? And what does a simulation of Blériot
itself give?

#figure-if-any("propeller", width: 88%)[
  The last state of the standard run, seen from above. Saturn is below, and the orbit runs to the right.
  Top: the smoothed surface density, with the propeller's two gaps. The two axes have different scales.
  Bottom: every body inside the white frame, to scale.
]
