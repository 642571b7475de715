"""The terms of the model, one to a file. Time runs from 0 to 1 over the series.

    value = offset + drift × time + a random process + regular terms + suspects + errors

A random process (walk, damped_walk, plain_walk) gives the Kalman filter its steps. A regular term
(sinusoid, parabola) or a kick gives columns to regress on. Outliers and jumps, of which a long
series may have hundreds, are marks on the filter's points instead.
"""
