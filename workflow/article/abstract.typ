#import "parts.typ": *

*Abstract.* Moonlets in Saturn's A ring stray from Keplerian orbits. Pan, Rein, Chiang & Evans (2012)
argued that they take a random walk, driven by chance encounters with the largest ring particles. We
repeat their statistical test and their simulations with new, open code. We single out
#v("main.total") of their claims. Under #set-up-name, our results are consistent with #v("main.reproduced"),
differ from #v("main.differs"), and cannot test #v("main.not_testable").
#if has("kick_run9") [
  The standard run's kick is #full("kick_run9"), where they found #v("kick_run9.paper") m.
]
#if has("kick_run9_original") and v("setup") != "original" [
  With the set-up that we infer for them, it is #full("kick_run9_original").
  #if has("original.drifting") [That set-up makes some moonlets drift, which they do not report.]
  #if has("slope_r_max_original", "slope_r_moon_original") and not (
    holds("slope_r_max_original") or holds("slope_r_moon_original")
  ) [Neither of their trends with size comes out of it, so the difference is not fully explained.]
]
#if has("wander_slope_r_moon") [
  They predicted that wander is inversely proportional to a moonlet's radius. We measure an exponent of
  #full("wander_slope_r_moon"), which #if holds("wander_slope_r_moon") [agrees] else [disagrees].
]
#if has("wakes_matter", "wakes.mean_ratio") [
  Self-gravity, which they left out, multiplies the diffusivity of moonlets of #v("wakes.smallest_m") to
  #v("wakes.largest_m") m in their ring by #full("wakes.mean_ratio") on average.
]
#if has("bleriot_wander", "bleriot.paper.densest_needs") [
  We also simulate the propeller Blériot directly. Its wander over 4.2 years needs the largest particles to be
  #v("bleriot.paper.densest_needs"), and that over the whole Cassini mission #v("bleriot.mission.densest_needs").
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
