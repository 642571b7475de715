"""Which runs a job takes from where, and what it asks for them."""

import shutil
from pathlib import Path

import pytest

from propellers.config import load_settings
from propellers.errors import InputError
from propellers.pipeline import messages
from propellers.pipeline.plan import Plan
from propellers.pipeline.resources import Allotment
from propellers.pipeline.stored import open_store

pytestmark = pytest.mark.usefixtures("workspace")


def plan_of(*targets, **config):
    return Plan(load_settings(overrides=config), open_store(), lambda: targets)


def place_stored(plan, simulation):
    """Put the run that the release stored where this preset's own would be."""
    path = Path(plan.run_file(simulation))
    path.parent.mkdir(parents=True, exist_ok=True)
    return shutil.copyfile(plan.store.checked_path(simulation), path)


@pytest.mark.parametrize(
    ("changes", "same"),
    [
        ({}, True),
        ({"burn_in_per_omega": 50, "box_z_m": 900}, True),
        ({"vertical_frequency_ratio": 3.6}, True),
        ({"seed": 99}, False),
        ({"restitution": 0.5}, False),
        ({"engine": "stepwise"}, False),
        ({"duration_per_omega": 600}, False),
        ({"kick_budget": True}, False),
        ({"outputs": {"final_state": True}}, False),
    ],
)
def test_a_file_and_the_store_agree_on_what_is_the_same_run(changes, same):
    before = plan_of(preset="stored")
    place_stored(before, before.settings.runs[12])
    plan = plan_of(preset="stored", overrides={"run_12": changes})
    run = plan.settings.runs[12]
    assert plan.is_current(run) == plan.is_stored(run) == same
    assert bool(messages.mismatch_notes(plan, [run])) != same


def test_a_run_file_whose_second_half_is_zeros_is_not_current():
    plan = plan_of()
    path = place_stored(plan, plan.settings.runs[12])
    image = path.read_bytes()
    path.write_bytes(image[: len(image) // 2].ljust(len(image), b"\0"))
    assert not plan.is_current(plan.settings.runs[12])


@pytest.mark.parametrize(
    ("config", "checks"),
    [
        ({}, ["reference_run_12"]),
        ({"preset": "quick"}, []),
        ({"preset": "stored"}, []),
        ({"engine": "rebound"}, []),
    ],
)
def test_only_the_paper_preset_checks_a_row_on_rebound(config, checks):
    assert [each.name for each in plan_of(**config).in_all[17:]] == checks


def test_an_analysis_takes_fresh_runs_before_stored_ones():
    plan = plan_of()
    seed = plan.settings.studies["seeds"].variants[-1].simulation
    reference = plan.settings.reference
    files = plan.files_at_hand([seed, *reference.values()])
    assert files[reference[12]] == "results/paper/reference/run_12.h5"
    assert "data/stored" in files[reference[13]] and "data/stored" in files[seed]

    assert plan_of("all", "studies").files_at_hand([seed]) == {seed: plan.run_file(seed)}
    place_stored(plan, seed)
    assert plan_of().files_at_hand([seed]) == {seed: plan.run_file(seed)}

    other = plan_of(preset="quick", seed=99)
    assert other.files_at_hand(other.settings.reference.values()) == {}


def test_a_reference_run_that_cannot_be_made_stops_only_its_own_target():
    plan = plan_of(overrides={"run_12": {"box_y_m": 8751}})
    assert len(plan.in_all) == 17
    assert "Run 12 is not checked against REBOUND" in messages.closing_notes(plan, [], [])[-1]
    with pytest.raises(InputError, match="run 12.*ratio"):
        plan.reference_files()


def test_an_unknown_kind_of_study_is_refused():
    with pytest.raises(InputError, match="studies.seeds.analysis is 'seed'.*did you mean seeds"):
        plan_of(studies={"seeds": {"analysis": "seed"}})


def test_a_released_config_is_warned_that_self_gravity_would_count_twice(workspace):
    workspace.write("config/config.yaml", "physics: {vertical_frequency_ratio: 3.6}")
    plan = plan_of(overrides={"run_17": {"self_gravity": True}})
    warning, *_ = messages.opening_notes(plan, {plan.settings.runs[17]: 1}, 2)
    assert warning.startswith("WARNING, run_17") and "vertical_frequency_ratio to auto" in warning


def test_the_last_message_has_the_runs_warnings():
    plan = plan_of()
    runs = [plan.settings.runs[run] for run in (12, 17)]
    for each in runs:
        place_stored(plan, each)
    [warning] = [note for note in messages.closing_notes(plan, runs, []) if "WARNING" in note]
    assert warning.startswith("WARNING, run_17: Drained ring")


def test_a_retry_asks_for_more():
    plan = plan_of()
    allotment, run = Allotment(plan), plan.settings.runs[13]
    assert allotment.minutes(run, 1, 1) < allotment.minutes(run, 1, 2)
    assert allotment.minutes(run, 1, 1000) == 720
    first = allotment.memory_mb(run)
    allotment.memory_kills[run.name] += 1
    assert allotment.memory_mb(run) == pytest.approx(2 * first, abs=1)
