"""The claims of the paper's section 2.3, about Blériot."""

import numpy as np

from propellers.paper.bleriot.analysis import Observations
from propellers.paper.published import Published
from propellers.paper.walks.analysis import Experiments
from propellers.report.verdict import Claim, Measured, exact, rate, spread


def bleriot_claims(
    observations: Observations, experiments: Experiments, paper: Published
) -> list[Claim]:
    def claim(name: str, text: str, statement: str, ours: Measured | None, note: str = "") -> Claim:
        if observations.synthetic:
            ours, note = None, "Blériot's measured longitudes have not been supplied."
        return Claim(name, text, paper.claims[statement], ours, note=note)

    test = observations.diagnosis.test
    passed = [each.test.verdict == "consistent" for each in observations.realizations]
    return [
        claim("bleriot_bins", "Bins of Blériot's data", "bleriot_bins", exact(len(test.residuals))),
        claim(
            "bleriot_passes",
            "Blériot passes the test (p-value)",
            "series_passes",
            exact(test.p_value),
            f"At these epochs the test passes {experiments.gaussian.noisy.passed.mean():.0%}"
            f" of true walks with {experiments.error_fraction:.0%} errors."
            " The calibrated test, in series/bleriot/, allows for errors.",
        ),
        claim(
            "bleriot_realizations_pass",
            "Realizations within Blériot's error bars pass too (share)",
            "bleriot_realizations",
            rate(np.array(passed)) if passed else None,
            "" if passed else "There are no realizations: they need error bars.",
        ),
        claim(
            "bleriot_c_hat",
            "Blériot's ĉ over that of a Gaussian walk with 1 m kicks",
            "order_of_magnitude",
            spread(test.c_hat / experiments.gaussian.exact.c_hat_deg),
        ),
    ]
