"""Figure 6."""

from collections.abc import Sequence

from propellers.paper.diagnosis_panels import epochs_stamp, plot_diagnosis, plot_track
from propellers.paper.long_run.analysis import LongRun
from propellers.paper.published import Published
from propellers.paper.sources import describe_sources, stamp_for
from propellers.report import style
from propellers.report.verdict import sentences


def long_run(paths: Sequence[str], run: LongRun, paper: Published) -> None:
    stamps = [epochs_stamp(run.synthetic_epochs)]
    if run.compression < 1:
        stamps.append(
            f"The {len(run.series)} epochs are compressed to {run.compression:.1%} of their span"
            " to fit into the run, with every gap at least δt."
        )
    stamp = sentences(*stamps, stamp_for(run.sources, run.reduced))
    with style.figure(paths, stamp=stamp, note=describe_sources(run.sources)) as canvas:
        left, right = canvas.subplots(1, 2)
        whole = run.whole_track
        left.plot(whole.time_years, whole.longitude_deg, color=style.FAINT, label="whole track")
        plot_track(left, run.diagnosis.track, f"{len(run.series)} epochs")
        left.set_title(f"The moonlet of run {run.parameters.run}")
        left.legend()
        plot_diagnosis(right, run.diagnosis)
