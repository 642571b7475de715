#import "parts.typ": *

= What the paper left open <findings>

== How the authors ran it <set-up>

The authors' input file is not public. We inferred a _2012 set-up_ from their table, their text, and REBOUND's public code of that
year. The evidence is of unequal strength.

- *Strong.* The printed durations fit runs that moved with the true $Omega$ but were analysed with the misprinted one, so that each
  kick spans $1.16 \/ Omega$. The printed numbers of particles fit a box that was filled cell by cell, with particles of up to 15.5 m in rows 12 to 16.
- *The plain reading of the text.* A particle re-enters at any $x$ with equal chance, even if it then overlaps another.
- *Weak.* A bounce has a small fixed least impulse, whatever the overlap, and the moonlet feels impacts but no pull. The public code
  behaved so. But the size of that impulse is our guess, and the authors may have changed the code, since their text implies a pull.

We fixed this set-up before running the table, and changed nothing afterwards. However, we arrived at it while looking for the paper's
kick of run 9, so a match to that number proves little. The filling was fitted to the printed numbers of particles, so they are no test either.
The slopes are, though early trials had already covered rows 12 to 14.

#if has("kick_run9_original", "slope_r_moon_original") {
  let tests = (
    "kick_run9_original": [the kick],
    "slope_r_max_original": [the slope against #rmax],
    "slope_r_moon_original": [the slope against #rmoon],
    "run17_strays_original": [the wander of run 17],
  )
  let left = tests.pairs().filter(((id, _)) => has(id) and not holds(id)).map(((_, name)) => name)
  [
    Under it, run 9’s kick is #full("kick_run9_original"), and the slope against #rmoon is #full("slope_r_moon_original") (@main).
    #if has("slope_r_max_original") [That against #rmax is #full("slope_r_max_original").] else [
      That against #rmax is not tested, since one of its rows is missing.
    ]
    #if left == () [None of these differs from the paper's.] else [
      We cannot explain the difference in #left.join([, ], last: [ or in ]).
    ]
  ]
  if has("original.drifting") [
    In #v("original.drifting") the moonlet also drifts one way, by #v("original.drifts_m") m, which is too far for a random walk.
    The paper reports no drift, so our set-up probably still differs from theirs.
    #if has("original_choices.run9.with_pull") and not v("original_choices.warnings").contains("pull restored") [
      The missing pull is the likeliest fault, since without it momentum is not conserved. We repeated run 9 with the pull restored, after
      seeing these results. It then does not drift, but its kick falls to #full("original_choices.run9.with_pull").
    ]
  ]
  if has("original.runs") { caveats("original") }
} else { unanswered("original") }

#if has("original_choices.runs") [
  @study_original_choices switches the choices on one at a time.
  #for run in ("9", "13") {
    let key = "original_choices.run" + run
    if has(key + ".moved") [Run #run’s kick changes by a factor of #v(key + ".moved"). ]
  }
  #caveats("original_choices")
]

#figure-if-any("study_original_choices", width: 84%)[
  The kick and the mean step under each choice of the 2012 set-up, over those of the default model. Bars are 95%
  intervals.
]

== Wander against the moonlet's size

The paper closes with a prediction for observers: the longitude residuals should scale as $1 \/ rmoon$. Its own kicks fall more
slowly than that, with a slope of #v("slope_r_moon.paper"). But wander follows the mean step over a long lag, and not the kick.
#if has("wander.long_slope") [
  For moonlets of #v("wander.radii_m") m, the slope is #full("wander.short_slope") over $1 \/ Omega$, and #full("wander.long_slope")
  over #v("wander.lag") (@study_wander).
  #if has("wander_slope_r_moon") [
    So the prediction #if holds("wander_slope_r_moon") [holds] else [does not hold exactly].
  ]
  #if yes("wander.is_scattered") [The runs follow a power law only roughly, and the second interval allows for that.]
  #caveats("wander")
] else { unanswered("wander") }

#figure-if-any("study_wander", width: 84%)[
  Left: the mean step against the moonlet's radius, over the shortest and the longest lag. Right: the slope of such a law against the lag.
  Bars are 95% intervals.
]

#if has("long_lags.run_13") [
  The diffusivity need not settle even at such lags. From $10 \/ Omega$ to $200 \/ Omega$, run 13’s changes by a factor of
  #full("long_lags.run_13")#see("study_long_lags").
  #if has("long_lags.run_13_open_box", "long_lags.run_13_short_box", "long_lags.run_13_horseshoes") [
    The factor is #full("long_lags.run_13_open_box") in an open box, and #full("long_lags.run_13_short_box") in a short one.
    #if has("long_lags.run_13_long_box") [In a long one it is #full("long_lags.run_13_long_box").]
    For the pull of particles on horseshoe orbits alone it is #full("long_lags.run_13_horseshoes"), and for all other forces
    #full("long_lags.run_13_others").
    #if yes("long_lags.run_13_open_box.rises") and yes("long_lags.run_13_horseshoes.rises") and not (
      yes("long_lags.run_13_short_box.rises") or yes("long_lags.run_13_others.rises")
    ) [
      So the rise is no artefact of closing the box. It comes from particles that share the moonlet's orbit, far ahead of it and behind.
      They pass so slowly that their pull persists for hundreds of $1 \/ Omega$, and a short box leaves them out.
    ]
  ]
  #caveats("long_lags")
]

#figure-if-any("study_long_lags", width: 88%)[
  Left: the rms change of semimajor axis against the lag. Right: the diffusivity over that at the first lag, with 95% bands. It is flat for a
  random walk.
]

#if has("pile.kick") [
  Particles pile up on the moonlet, and pass on to it the momentum of whatever hits them. To see whether that pile causes the kicks, we
  gave run 13 a moonlet of the same mass that fills its Hill sphere, and so can hold no pile. Its kick is #full("pile.kick") times the
  usual one, and its mean step #full("pile.step") times. #if yes("pile.gives_little") [So most of the walk remains without a pile.]
  The larger moonlet is also hit more often, so this is not the effect of the pile alone. #caveats("pile")
]

== Self-gravity wakes

The ring's own gravity gathers it into transient clumps, called wakes (Salo 1995). Rein & Papaloizou (2010) found that these move a moonlet
of 20 to 50 m by 10 to 100 m in 100 orbits. The paper assumes that they matter little to larger ones.
#if has("wakes.lag") [
  We ran each moonlet with and without self-gravity, in an open box (@study_wakes and @wakes). We say that wakes lead where they more than
  double the diffusivity over #v("wakes.lag").

  Averaged over the moonlets, self-gravity multiplies the diffusivity by #v("wakes.mean_ratios"). That includes the change of $Omega_z$.
  #if has("wakes.led_by_wakes") [Wakes lead for moonlets of #v("wakes.led_by_wakes").]
  #if has("wakes.led_by_particles") [Single particles lead for moonlets of #v("wakes.led_by_particles").]
  #if has("wakes.undecided") [Taken singly, the runs cannot decide for moonlets of #v("wakes.undecided").]
  #if has("wakes.smallest_walk") [
    In the paper's ring, our #v("wakes.smallest_m") m moonlet walks #full("wakes.smallest_walk") in 100 orbits, which is
    #if yes("wakes.smallest_walk.in_range") [within] else [outside] the range of Rein & Papaloizou. For the largest, of #v("wakes.largest_m") m,
    self-gravity multiplies the diffusivity by #full("wakes.largest_ratio").
    #if v("wakes.largest.driver") == "single particles" [That supports the paper's assumption.] else if (
      v("wakes.largest.driver") == "wakes" or yes("wakes.mean_ratio.leads")
    ) [
      If such a factor holds up to Blériot's size, which we did not simulate with self-gravity, wakes matter more than the paper assumes.
    ] else [That is too uncertain to test the paper's assumption.]
  ]
  #caveats("wakes")
] else { unanswered("wakes") }

#figure-if-any("study_wakes", width: 84%)[
  Left: how far each moonlet walks in 100 orbits, with self-gravity and without. Right: the ratio of the two diffusivities. Bars are 95%
  intervals.
]
#table-if-any("wakes")[
  The effect of self-gravity. Ratios are of the run with it to the run without, and have 95% intervals. Rule: `study_wakes`.
]

== Blériot itself

The paper simulates moonlets of up to 800 m among particles of one size, but reaches Blériot through a law that it calibrates at 100 m.
#if has("bleriot.lag") [
  We simulated a moonlet with a Hill radius of #v("bleriot.hill_radius_m") m directly, in an open box.
  #if has("bleriot_wander") [That is Blériot's, according to Seiß et al. (2017).]
  The largest particles had radii of #v("bleriot.sizes_m") m, and densities of #v("bleriot.densities") (@study_bleriot).
  #if has("bleriot.gap_offsets") [
    Between 4 and 12 Hill radii downstream, the gaps are deepest #v("bleriot.gap_offsets") Hill radii from the moonlet's orbit, where
    #v("bleriot.gap_depths") of the ring is missing.
  ]

  We turned each diffusivity over #v("bleriot.lag") into the wander that an observer would report. Over the paper's 4.2 years, Blériot
  strayed by about #v("bleriot.paper.published_km") km. That needs an #rmax of #v("bleriot.paper.needs"). Each interval holds the sizes for
  which the observed wander lies within the central 95% of random walks, and is extrapolated outside the simulated sizes. Occultations give an #rmax of 8.9 m (Zebker et al. 1985) or 20 m
  (French & Nicholson 2000).
  #if has("bleriot.paper.allowed") [Of those, the wander allows #v("bleriot.paper.allowed"), so the paper's explanation is possible.] else [
    The wander allows neither.
  ]

  Over the whole mission, Seiler et al. (2019) fit sinusoids to Blériot's longitudes. The largest has a period of 11.1 years and an amplitude of
  #v("bleriot.mission.published_km") km. For a random walk to mimic it takes an #rmax of #v("bleriot.mission.needs").
  #if has("bleriot.mission.allowed") [Of the occultations' values, that allows #v("bleriot.mission.allowed").] else [
    That allows neither of the occultations' values. So these kicks alone do not explain Blériot's longer record, unless the diffusivity changes
    over years.
  ]
  #caveats("bleriot")
] else { unanswered("bleriot") }

#figure-if-any("study_bleriot", width: 92%)[
  Blériot simulated. (a) The time-averaged surface density, over that of the undisturbed ring. (b) Its profile across the gaps, for each #rmax.
  (c, d) The wander that each run gives, as the median and the central 95% of random walks. The bands come from power laws through the runs.
]
