"""A result is current only for the contents and the settings that it was made from."""

import os
from dataclasses import replace
from pathlib import Path

import pytest

from propellers.pipeline.ledger import LEDGER_FILE, Ledger, Step

STEP = Step(["results/fit.h5", "results/table.md"], ["data.csv"], {"seed": 1})


def is_current(step=STEP):
    return Ledger(Path("results")).is_current(step)


@pytest.fixture(autouse=True)
def made(workspace):
    for name in (*STEP.inputs, *STEP.outputs):
        workspace.write(name, "1")
    assert not is_current()
    Ledger(Path("results")).record([STEP])


def test_contents_count_and_dates_do_not(workspace):
    Path("data.csv").touch()
    assert is_current()
    workspace.write("data.csv", "2")
    os.utime("data.csv", (0, 0))
    assert not is_current()


def test_settings_count():
    assert not is_current(replace(STEP, settings={"seed": 2}))


def test_an_edited_table_is_kept_but_a_damaged_analysis_is_not(workspace):
    workspace.write("results/table.md", "edited")
    assert is_current()
    workspace.write("results/fit.h5", "\0")
    assert not is_current()


def test_a_step_that_was_cut_short_is_not_current():
    Ledger(Path("results")).forget([STEP])
    assert not is_current()


def test_data_that_is_replaced_during_a_job_is_noticed_afterwards(workspace):
    ledger = Ledger(Path("results"))
    ledger.is_current(STEP)
    workspace.write("data.csv", "2")
    ledger.record([STEP])
    assert not is_current()


def test_a_damaged_ledger_vouches_for_nothing(workspace):
    workspace.write(f"results/{LEDGER_FILE}", "[1")
    assert not is_current()
