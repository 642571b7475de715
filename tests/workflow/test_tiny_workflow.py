"""A tiny copy of the real workflow: what it makes, what reruns, and its stored and packaged forms.

These share one finished job, which is why they are in one file.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import h5py
import numpy as np
import pytest

from propellers.ring.runfile import read_run

RUNS = {f"run_{run:02d}" for run in range(1, 18)}
TABLE = "config/simulations.tsv"
PROJECT_FILES = ("Snakefile", "config", "data", "envs", "src", "workflow")


@pytest.fixture(scope="module")
def finished(make_workspace):
    workspace = make_workspace()
    workspace.log = workspace.run("snakemake", *workspace.tiny, "--cores", 2).stderr
    return workspace


@pytest.fixture
def copy(finished, tmp_path):
    return finished.copy_to(tmp_path / finished.path.name)


@pytest.fixture
def checkout(copy):
    """The finished results, inside a fresh copy of the project whose files are all newer."""
    for name in PROJECT_FILES:
        if (copy.root / name).is_dir():
            shutil.copytree(
                copy.root / name,
                copy / name,
                copy_function=shutil.copyfile,
                ignore=shutil.ignore_patterns("__pycache__"),
            )
        else:
            shutil.copyfile(copy.root / name, copy / name)
    copy.root = copy.path
    copy.environment["PYTHONPATH"] = str(copy / "src")
    return copy


def to_run(workspace, *arguments):
    """The rules that Snakemake would run."""
    result = workspace.run("snakemake", *workspace.tiny, "--cores", 2, "--dry-run", *arguments)
    return set(re.findall(r"^(?:local)?rule (\w+):", result.stdout + result.stderr, re.MULTILINE))


def assert_has_figures(results):
    for suffix in ("pdf", "png"):
        numbers = {path.name[:4] for path in results.glob(f"figures/fig?_*.{suffix}")}
        assert numbers == {f"fig{number}" for number in range(1, 8)}


def test_it_makes_the_runs_the_figures_and_the_tables(finished):
    results = finished / "results/quick"
    assert {path.name for path in (results / "runs").iterdir()} == {f"{run}.h5" for run in RUNS}
    assert_has_figures(results)
    assert (results / "table1.md").exists() and (results / "table1.tex").exists()
    ids = {claim["id"] for claim in json.loads((results / "scorecard.json").read_text())}
    assert ids >= {"kick_run9", "slope_r_max", "slope_r_moon", "bleriot_passes"}


def test_it_tells_the_cost_first_and_what_is_not_real_last(finished):
    before, after = finished.log.split("localrule", 1)[0], finished.log.rsplit("Finished", 1)[1]
    assert "Estimated cost of 17 simulations" in before
    assert "REDUCED: 17 of the 17 runs" in after and "SYNTHETIC" in after


def test_status_lists_every_run_as_done(finished):
    lines = finished.run("propellers", "status").stdout.splitlines()[1:]
    assert [line.split()[1:3] for line in lines] == [["done", "100%"]] * 17


def test_a_second_call_does_nothing(finished):
    assert to_run(finished) == set()


def test_a_fresh_checkout_reruns_no_simulation(checkout):
    assert not to_run(checkout) & RUNS
    shutil.rmtree(checkout / ".snakemake")
    assert not to_run(checkout) & RUNS


def test_touching_everything_reruns_no_simulation(checkout):
    for name in PROJECT_FILES:
        for path in [checkout / name, *(checkout / name).rglob("*")]:
            path.touch()
    assert not to_run(checkout) & RUNS


def test_restyling_redraws_but_reruns_no_simulation(checkout):
    checkout.run("snakemake", *checkout.tiny, "--cores", 1, "--touch")
    assert to_run(checkout) == set()
    with (checkout / "src/propellers/figures/style.py").open("a") as style:
        style.write("DATA = 'teal'\n")
    rules = to_run(checkout)
    assert rules and not rules & {*RUNS, "kicks"}


def test_editing_the_engines_code_reruns_every_run(checkout):
    with (checkout / "src/propellers/ring/parameters.py").open("a") as source:
        source.write("CHANGED = True\n")
    assert to_run(checkout) >= RUNS


@pytest.mark.parametrize("keep_records", [True, False])
def test_editing_a_row_reruns_it_and_what_depends_on_it(copy, keep_records):
    copy.edit(TABLE, "2.5\t25\t3", "2.5\t26\t3")
    if not keep_records:
        shutil.rmtree(copy / ".snakemake")
    rules = to_run(copy)
    assert rules & RUNS == {"run_07"}
    assert {"kicks", "table1", "scorecard"} <= rules and "observations" not in rules


def test_a_new_row_gets_a_rule_and_no_other_run_reruns(copy):
    copy.edit(TABLE, "20738\n", "20738\n18\t60\t40\t0.4\t14\t15\t3\t2000\t8000\t1000\t\t100\n")
    assert to_run(copy, "--", "simulations") == {"run_18", "simulations"}


@pytest.mark.parametrize("change", ["engine=rebound", "seed=2", "physics={restitution: 0.5}"])
def test_changing_the_physics_reruns_every_run(finished, change):
    assert to_run(finished, "--config", change) >= RUNS


def test_execution_settings_rerun_nothing(finished):
    assert to_run(finished, "--config", "execution={checkpoint_seconds: 5}") == set()


def test_a_failed_run_shows_its_cause(copy):
    # Without the contact repulsion, the pile sinks into the moonlet.
    sinking = "overrides={run_17: {contact_rate_per_step: 0, sigma_g_cm2: 40}}"
    command = ("snakemake", "run_17", *copy.tiny, "--cores", 1, "--config", sinking)
    assert re.search(r"run_17: error: unphysical", copy.run(*command, status=1).stderr)
    assert not (copy / "results/quick/runs/run_17.h5").exists()
    assert re.search(r"run_17.h5 +failed", copy.run("propellers", "status").stdout)


@pytest.fixture
def stored(finished, workspace):
    """A directory whose config is the tiny one, and whose stored runs are the finished ones."""
    workspace.write("config/config.yaml", finished.tiny[1].read_text())
    workspace.write("data/stored/manifest.json", "{}")
    workspace.run("propellers", "store", finished / "results/quick")
    return workspace


def test_stored_runs_keep_their_data_and_lose_this_machines_paths(finished, stored):
    manifest = json.loads((stored / "data/stored/manifest.json").read_text())
    assert set(manifest) == {f"runs/{run}.h5" for run in RUNS}
    entry = manifest["runs/run_09.h5"]
    assert entry["parameters"]["seed"] == 1 and "rebound" in entry["versions"]
    original, packed = (
        finished / "results/quick/runs/run_09.h5",
        stored / "data/stored/runs/run_09.h5",
    )
    np.testing.assert_equal(vars(read_run(packed)), vars(read_run(original)))
    assert os.fsencode(finished.python) in original.read_bytes()
    assert os.fsencode(finished.python) not in packed.read_bytes()


def test_storing_again_keeps_the_runs_that_it_is_not_given(stored):
    before = (stored / "data/stored/manifest.json").read_text()
    report = stored.run("propellers", "store", "config").stdout
    assert "run_09: kept as it was" in report and "reference_run_12: MISSING" in report
    assert (stored / "data/stored/manifest.json").read_text() == before


def test_a_changed_row_is_named_and_never_taken_from_the_store(stored):
    stored.edit(TABLE, "1750\t8750\t1000", "1750\t8750\t900")
    command = ("snakemake", "run_12", "run_13", "--cores", 1, "--config", "preset=stored")
    log = stored.run(*command).stderr
    assert "(stored with another box_z_m): run_12." in log
    assert "16 of the 17 runs are stored results" in log
    assert read_run("results/stored/runs/run_12.h5").parameters.box_z_m == 900
    copied, source = stored / "results/stored/runs/run_13.h5", stored / "data/stored/runs/run_13.h5"
    assert copied.read_bytes() == source.read_bytes()


def test_a_damaged_stored_run_is_not_used(stored):
    with h5py.File(stored / "data/stored/runs/run_13.h5", "r+") as file:
        file["moonlet/delta_a_m"][3] += 1
    command = ("snakemake", "run_13", "--cores", 1, "--config", "preset=stored")
    assert "run_13.h5: damaged" in stored.run(*command, status=1).stderr


def test_the_wheel_makes_the_figures_and_writes_only_in_its_directory(stored, tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path]
    subprocess.run([*build, stored.root], check=True, capture_output=True)
    [wheel] = tmp_path.glob("*.whl")
    site, home = tmp_path / "site", tmp_path / "home"
    zipfile.ZipFile(wheel).extractall(site)
    home.mkdir()
    installed = set(site.rglob("*"))
    stored.environment = {
        "PATH": os.environ["PATH"],
        "HOME": str(home),
        "PYTHONPATH": str(site),
        "PYTHONDONTWRITEBYTECODE": "1",
    }

    log = stored.run("regenerate", "--cores", 2).stderr

    assert str(site / "propellers/packaged/Snakefile") in log
    assert "17 of the 17 runs are stored results" in log
    assert_has_figures(stored / "results/stored")
    assert set(site.rglob("*")) == installed and not list(home.iterdir())


def test_a_new_study_takes_only_config_and_joins_the_report(copy):
    copy.write(
        "config/config.yaml",
        "studies: {density: {title: Thin rings, run: 13, vary: [{sigma_g_cm2: 20, seed: [1, 2]}]}}",
    )
    assert not to_run(copy, "--", "study_density") & RUNS
    command = ("study_density", "all", *copy.tiny, "--preset", "quick", "--report", "report.html")
    copy.run("regenerate", *command)
    studies = copy / "results/quick/studies"
    assert {path.name for path in studies.iterdir()} == {
        f"density.{suffix}" for suffix in ("h5", "md", "pdf", "png")
    }
    text = (studies / "density.md").read_text()
    assert "Of 1 variant" in text and "REDUCED in size or length: 3 of its 3 runs" in text
    assert "Thin rings" in (copy / "report.html").read_text()
