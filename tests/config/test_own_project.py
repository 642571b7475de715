"""When a config counts as a project of its own, and what its `all` then makes."""

import json

import pytest

from propellers.config import load_settings, project_root
from propellers.config.layers import ADDED_STUDIES
from propellers.config.project import SHIPPED_STUDIES

PAPERS = (project_root() / "config/simulations.tsv").read_text().splitlines()
OWN_ROW = "\t".join(map(str, [1, 60, 20, 0.4, 10, 20, 3, 1400, 7000, 1000, "", 60]))
STUDY = {"studies": {"mine": {"run": 1, "vary": [{"seed": 2}]}}}


@pytest.fixture
def settings_of(tmp_path):
    def settings_of(rows, config):
        (tmp_path / "table.tsv").write_text("\n".join([PAPERS[0], *rows]))
        return load_settings(table_file=tmp_path / "table.tsv", overrides=config)

    return settings_of


def test_the_list_of_shipped_studies_is_current():
    assert set(load_settings().studies) == set(SHIPPED_STUDIES)


@pytest.mark.parametrize(
    ("rows", "config", "wanted"),
    [
        ([OWN_ROW], STUDY, ["mine"]),
        ([OWN_ROW, PAPERS[13]], STUDY, ["mine"]),
        ([OWN_ROW], {"studies": {"seeds": STUDY["studies"]["mine"]}}, ["seeds"]),
        ([OWN_ROW], {"project": "own"}, []),
        ([OWN_ROW], {}, None),
        ([OWN_ROW], {**STUDY, "project": "paper"}, None),
        ([OWN_ROW, *PAPERS[2:]], STUDY, None),
        ([PAPERS[1]], STUDY, None),
    ],
)
def test_an_own_table_and_an_own_study_make_an_own_project(settings_of, rows, config, wanted):
    settings = settings_of(rows, config)
    assert settings.is_own_project == (wanted is not None)
    if wanted is None:  # an added study is left out if the table lacks its rows
        assert set(settings.studies) - set(settings.wanted_studies) <= set(ADDED_STUDIES)
    else:
        assert settings.wanted_studies == wanted


@pytest.mark.slow
def test_an_own_projects_all_makes_its_results_and_none_of_the_papers(workspace):
    workspace.write("config/simulations.tsv", f"{PAPERS[0]}\n{OWN_ROW}\n")
    workspace.write("config/config.yaml", json.dumps({"preset": "stored", **STUDY}))
    done = workspace.run("snakemake", "--cores", 1, "--dry-run", "all", "studies")
    plan = done.stdout + done.stderr
    assert all(name in plan for name in ("runs.csv", "mine.csv", "mine.png", "study_runs/run_01_"))
    assert not any(word in plan for word in ("fig1", "scorecard", "seeds.", "Simulated here"))
