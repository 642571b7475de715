"""When a config counts as a project of its own, and what of paper.yaml it then gets."""

import pytest
from single_run import single_run

from propellers.config.load import load_settings
from propellers.errors import InputError
from propellers.io.paths import project_root

TABLE = "config/simulations.tsv"
STUDY = {"run": 1, "vary": [{"seed": 2}]}


@pytest.fixture(autouse=True)
def copy_of_the_table(workspace):
    workspace.write("mine.tsv", (project_root() / TABLE).read_text())


@pytest.mark.parametrize(
    ("config", "is_own"),
    [
        ({}, False),
        ({"table": f"./{TABLE}"}, False),
        ({"studies": {"mine": STUDY}}, False),
        ({"table": "mine.tsv"}, True),
        ({"table": "mine.tsv", "project": "paper"}, False),
        ({"project": "own"}, True),
    ],
)
def test_the_name_of_the_table_decides_unless_the_config_says(config, is_own):
    settings = load_settings(overrides=config)
    assert settings.is_own_project == is_own
    assert ("seeds" in settings.studies) == bool(settings.reference) == (not is_own)


def test_the_papers_model_reaches_only_the_rows_of_the_papers_project(workspace):
    workspace.edit("config/paper.yaml", "restitution: bridges", "restitution: 0.25")
    assert single_run(13, {}).parameters.restitution == 0.25
    assert single_run(13, {}, table_file=workspace / "mine.tsv").parameters.restitution == "bridges"
    row = {key: value for key, value in load_settings().table[13].items() if key != "run"}
    assert single_run(None, row).parameters.restitution == "bridges"
    workspace.write("config/config.yaml", "physics: {restitution: 0.5}")
    assert single_run(13, {}).parameters.restitution == 0.5


def test_an_own_project_may_move_one_of_the_papers_studies_or_take_its_name():
    studies = {"kick_budget": {"run": 1}, "seeds": STUDY}
    settings = load_settings(overrides={"project": "own", "studies": studies})
    kinds = {name: settings.studies[name].analysis for name in settings.studies_in_all}
    assert kinds == {"kick_budget": "kick_budget", "seeds": "kicks"}


def test_a_misspelt_study_for_all_is_refused():
    with pytest.raises(InputError, match="no study seed; did you mean seeds"):
        load_settings(overrides={"studies_in_all": ["seed"]})
