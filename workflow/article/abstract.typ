#import "parts.typ": *

*Abstract.* Moonlets in Saturn's A ring stray from Keplerian orbits. Pan, Rein, Chiang & Evans (2012)
argued that they take a random walk, driven by chance encounters with the largest ring particles. We
repeat their statistical test and their simulations with new, open code. Of their #v("main.total")
main claims, #v("main.reproduced") are reproduced, #v("main.differs") differ, and
#v("main.not_testable") cannot be tested here.
#if has("kick_run9") [
  The standard run's kick is #full("kick_run9"), where they found #v("kick_run9.paper") m.
]
#if has("kick_run9_original") and v("setup") != "original" [
  With the set-up that they probably used, it is #full("kick_run9_original").
]
#if has("wander_slope_r_moon") [
  They predicted that wander is inversely proportional to a moonlet's radius. We measure an exponent of
  #full("wander_slope_r_moon"), which #if holds("wander_slope_r_moon") [agrees] else [disagrees].
]
#if has("wakes.largest_ratio") [
  Self-gravity, which they left out, multiplies the diffusivity of a #v("wakes.smallest_m") m moonlet by
  #full("wakes.smallest_ratio"), and that of a #v("wakes.largest_m") m one by #full("wakes.largest_ratio").
]
#if has("bleriot_wander") [
  A direct simulation of the propeller Blériot needs particles of at least #v("bleriot.paper.least_m") m
  to give the wander seen over 4.2 years, and of at least #v("bleriot.mission.least_m") m for that seen
  over the whole Cassini mission.
]
Brackets hold 95% intervals.
#if yes("synthetic") [
  *We did not have Blériot's measured longitudes. A synthetic series stands in for them, and is marked
  wherever it appears.*
]
#if has("table.reduced") [
  *This build is reduced in size or length (#v("table.reduced")), so those runs do not test the paper's
  numbers.*
]
