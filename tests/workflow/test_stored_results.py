"""The stored full-scale runs: what they give, and that the docs quote what they give."""

import json
import re
from collections import Counter

import numpy as np
import pytest

from propellers.config import load_settings, project_root
from propellers.io.stored import MAX_BYTES, open_store
from propellers.ring.runfile import read_run

SETTINGS = load_settings(overrides={"preset": "stored"})
INTERVAL = r"-?[\d.e-]+%?(?: m)? \(-?[\d.e-]+%? to -?[\d.e-]+%?\)"


def document(name):
    """With plain minus signs, and each paragraph on one line."""
    text = (project_root() / name).read_text().replace("−", "-")
    return re.sub(r"(?<=\S)\n *(?=[\w(×-])", " ", text)


@pytest.fixture(scope="module")
def redrawn(make_workspace):
    workspace = make_workspace()
    command = ("all", "studies", "--cores", 2, "--report", "report.html")
    workspace.log = workspace.run("regenerate", *command).stderr
    return workspace


def test_every_run_is_stored_whole_and_current():
    store = open_store()
    for simulation in SETTINGS.simulations:
        assert store.mismatch(simulation) == ""
        assert read_run(store.checked_path(simulation)).n_steps == simulation.parameters.n_steps
    assert sum(path.stat().st_size for path in store.folder.rglob("*.*")) <= MAX_BYTES


@pytest.mark.slow
def test_a_cheap_row_gives_its_stored_track_again(workspace):
    workspace.run("propellers", "simulate", "--run", 12, "--engine", "stepwise", "-o", "again.h5")
    again = read_run("again.h5").moonlet["delta_a_m"]
    stored = read_run(open_store().checked_path(SETTINGS.runs[12])).moonlet["delta_a_m"]
    # Another maths library may differ in the last bit, which chaos needs a few 1/Ω to amplify.
    np.testing.assert_allclose(again[:3], stored[:3], rtol=1e-4)
    assert np.diff(again).std() == pytest.approx(np.diff(stored).std(), rel=0.2)


@pytest.mark.slow
def test_nothing_is_simulated_and_every_study_is_in_the_report(redrawn):
    assert "Estimated cost" not in redrawn.log and "17 of the 17 runs are stored" in redrawn.log
    report = (redrawn / "report.html").read_text()
    for name in SETTINGS.studies:
        assert f"{name}.png" in report and f"study_{name}.html" in report
        assert "Not computed" not in (redrawn / f"results/stored/studies/{name}.md").read_text()


@pytest.mark.slow
def test_the_readme_quotes_the_scorecard(redrawn):
    rows = json.loads((redrawn / "results/stored/scorecard.json").read_text())
    claims, readme = {row["id"]: row for row in rows}, document("README.md")
    quoted = re.findall(r"^\|.*\| (.*) \| (.*) \| (.*) \| `(\w+)` \|$", readme, re.MULTILINE)
    assert {"kick_run9", "slope_r_max", "slope_r_moon"} <= {row[-1] for row in quoted}
    for _, ours, status, name in quoted:
        claim = claims[name]
        assert status == claim["status"].replace("_", " ")
        expected = [claim["value"], *(claim["interval"] or [])]
        for text, value in zip(re.findall(r"-?\d+\.\d+", ours), expected, strict=False):
            assert text == f"{value:.{len(text.split('.')[1])}f}", name
    counts = Counter(row["status"] for row in rows)
    assert (
        f"{counts['reproduced']} are reproduced, {counts['differs']} differ and"
        f" {counts['not_testable']} cannot be tested"
    ) in readme
    assert "by seeds" in claims["kick_run9"]["note"]
    assert all(claims[f"engines_run{run}"]["value"] for run in SETTINGS.reference)


@pytest.mark.parametrize("name", SETTINGS.studies)
@pytest.mark.slow
def test_the_findings_quote_the_studies(redrawn, name):
    title = SETTINGS.studies[name].title
    section = document("docs/findings.md").split(f"## {title}\n")[1].split("\n## ")[0]
    computed = (redrawn / f"results/stored/studies/{name}.md").read_text().replace(" m (", " (")
    quoted = [text.replace(" m (", " (") for text in re.findall(INTERVAL, section)]
    assert quoted and [text for text in quoted if text not in computed] == []
