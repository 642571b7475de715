"""Compare the diffusivities that `propellers fit` and `propellers predict` find in the stored runs.

Run it as `python benchmarks/fit_against_predict.py`.
"""

import numpy as np

from propellers.errors import InputError
from propellers.io.paths import project_root
from propellers.paper.analysis.runs import load_run
from propellers.prediction.estimates import from_run
from propellers.series.reading import read_series
from propellers.stats.analysis import Analysis

FACTOR = 1.5

if __name__ == "__main__":
    print("| Folder | Runs | No model fits | Least ratio | Median | Greatest | Beyond 1.5 |")
    print("| --- |" + " ---: |" * 6)
    for folder in sorted((project_root() / "data/stored").glob("*/")):
        found = []
        for path in sorted(folder.glob("*.h5")):
            try:
                predicted = from_run(load_run(path)).diffusivity
            except InputError:  # no moonlet, or too short
                continue
            best = Analysis(read_series(path, warn=lambda _: None)).best
            found.append(best.diffusivity / predicted if best.fits else np.nan)
        ratios = np.array(found)
        spread = " | ".join(f"{each:.2f}" for each in np.nanpercentile(ratios, [0, 50, 100]))
        beyond = np.sum(np.abs(np.log(ratios)) > np.log(FACTOR))
        print(f"| {folder.name} | {len(ratios)} | {np.isnan(ratios).sum()} | {spread} | {beyond} |")
