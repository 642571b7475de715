"""The real rules that need no simulation."""

import h5py
import pytest

OBSERVATIONS = "results/paper/analysis/observations.h5"


def as_csv(series, header):
    return (
        header + "\n" + "".join(map("{},{},{}\n".format, series.time_s, series.value, series.error))
    )


@pytest.mark.slow
def test_filling_the_slot_replaces_the_stand_in(workspace, stand_in):
    def run():
        message = workspace.run("snakemake", "--cores", 1, "observations").stderr
        with h5py.File(workspace / OBSERVATIONS) as file:
            return "SYNTHETIC" in message, bool(file["series"].attrs["synthetic"])

    assert run() == (True, True)
    table = as_csv(stand_in.series, "time_s,longitude_deg,error_deg")
    workspace.write("data/bleriot/longitudes.csv", table)
    assert run() == (False, False)


@pytest.mark.slow
def test_a_series_in_the_config_is_tested_fitted_and_drawn(workspace, stand_in):
    workspace.write("my <b> <results> $x_.csv", as_csv(stand_in.series, "when,lag,error_deg"))
    layout = "{time_column: when, time_unit: s, longitude_column: lag, angle_unit: deg}"
    entry = f"{{file: my <b> <results> $x_.csv, layout: {layout}, forecast: [150000000]}}"
    workspace.write("config/config.yaml", f"series:\n  mine: {entry}\n")
    folder = workspace / "results/paper/series/mine"
    workspace.run("snakemake", "--cores", 1, "results/paper/series/mine/summary.md")
    summary = (folder / "summary.md").read_text(encoding="utf-8")
    assert "89 points in 41 bins" in summary
    assert "At 150000000 s" in summary
    assert (folder / "fit.png").read_bytes().startswith(b"\x89PNG")
    with h5py.File(folder / "fit.h5") as file:
        assert file["fit/diffusivity"].attrs["unit"] == "m^2/s"


def test_a_bad_series_is_refused_before_any_job(workspace):
    workspace.write("config/config.yaml", "series:\n  mine: {file: absent.csv}\n")
    *before, refusal = workspace.run("snakemake", "--cores", 1, status=2).stderr.splitlines()
    assert refusal.startswith("error: absent.csv")
    assert all("profile" in line for line in before)  # Snakemake names the default one first


@pytest.mark.slow
def test_another_style_redraws_a_figure_and_repeats_no_analysis(workspace):
    figure, command = workspace / "results/paper/figures/fig1_bleriot.png", ("--cores", 1)
    workspace.run("snakemake", *command, "fig1_bleriot")
    before, analysed = figure.read_bytes(), (workspace / OBSERVATIONS).stat().st_mtime_ns
    workspace.run("snakemake", *command, "fig1_bleriot", "--config", "figure_style=journal")
    assert figure.read_bytes() != before
    assert (workspace / OBSERVATIONS).stat().st_mtime_ns == analysed
