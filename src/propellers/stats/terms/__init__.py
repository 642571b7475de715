"""The terms of the model. Time runs from 0 to 1 over the series.

    value = offset + drift × time + a random process + regular terms + suspects + errors

Outliers and jumps, of which a long series may have hundreds, are flags on the filter's points.
"""
