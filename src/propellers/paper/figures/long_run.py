"""Figure 6."""

from collections.abc import Sequence

from propellers.paper.analysis.long_run import LongRun
from propellers.paper.analysis.sources import describe_sources, stamp_for, warning_summary
from propellers.paper.figures.panels import (
    diagnosis_legend,
    epochs_stamp,
    plot_diagnosis,
    plot_track,
)
from propellers.paper.published import Published
from propellers.report import style
from propellers.report.verdict import sentences


def long_run(paths: Sequence[str], run: LongRun, paper: Published) -> None:
    stamps = [epochs_stamp(run.synthetic_epochs)]
    if run.compression < 1:
        stamps.append(
            f"The {len(run.series)} epochs are compressed to {run.compression:.1%} of their span"
            " to fit into the run, with every gap at least δt."
        )
    stamps.append(stamp_for((), run.reduced))
    if warnings := warning_summary(run.sources):
        stamps.append(f"{warnings} Table 1 has the details.")
    row = run.parameters
    with style.figure(
        paths, stamp=sentences(*stamps), note=describe_sources(run.sources)
    ) as canvas:
        left, right = canvas.subplots(1, 2)
        plot_track(left, run.diagnosis.track, run.whole_track)
        left.set_title(
            f"Run {row.run}: {row.moonlet_radius_m:g} m moonlet, particles up to {row.r_max_m:g} m"
        )
        plot_diagnosis(right, run.diagnosis)
        diagnosis_legend(right)
