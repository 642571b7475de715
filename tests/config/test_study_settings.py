"""From a study's lines of config to its runs."""

import pytest

from propellers.config.load import load_settings
from propellers.errors import InputError


def study(vary, run=13, **config):
    overrides = {"studies": {"mine": {"run": run, "vary": vary}}, **config}
    return load_settings(overrides=overrides).studies["mine"]


def test_lists_give_every_combination_after_the_rows_themselves():
    variants = study([{"sigma_g_cm2": [20, 80], "seed": [1, 2]}]).variants
    runs = [each.simulation.parameters for each in variants]
    assert [(run.surface_density_kg_m2, run.seed) for run in runs] == [
        (400, 1),
        (200, 1),
        (200, 2),
        (800, 1),
        (800, 2),
    ]
    assert variants[0].simulation.name == "run_13"


def test_another_burn_in_needs_a_new_run_only_for_a_map():
    _, later = study([{"burn_in_per_omega": 100}]).variants
    assert later.simulation.output == "runs/run_13.h5"
    assert later.simulation.parameters.burn_in_per_omega == 100
    row, later = study([{"burn_in_per_omega": 100}], outputs={"maps": True}).variants
    assert later.simulation.output != row.simulation.output


def test_a_label_does_not_merge_the_values_of_a_list():
    variants = study([{"label": "thin", "sigma_g_cm2": [10, 20], "seed": [1, 2]}]).variants
    labels = {"", "thin, sigma_g_cm2 = 10", "thin, sigma_g_cm2 = 20"}
    assert {each.label for each in variants} == labels


@pytest.mark.parametrize(
    ("vary", "cause"),
    [
        ([{"label": "a", "q": 2}, {"label": "a", "q": 4}], "the same label"),
        ([{"run": 99}], "no such row"),
        ([{"r_min_m": 50}], "r_min"),
    ],
)
def test_a_variant_that_cannot_run_stops_only_its_study(vary, cause):
    assert cause in study(vary).problems[0]


@pytest.mark.parametrize(
    ("studies", "cause"),
    [
        ({"mine": {"run": 13, "vary": [{"sigma": 20}]}}, "unknown key studies.mine.vary.0.sigma"),
        ({"mine": {"run": 13, "vary": [{"q": []}]}}, "one or more"),
        ({"runs": {"run": 13, "vary": []}}, "another name"),
    ],
)
def test_a_misspelt_study_is_refused(studies, cause):
    with pytest.raises(InputError, match=cause):
        load_settings(overrides={"studies": studies})


def test_a_study_can_be_left_out():
    assert "seeds" not in load_settings(overrides={"studies": {"seeds": False}}).studies


def test_a_cap_on_seeds_keeps_the_first_of_each_variant():
    vary = [{"seed": [5, 1, 6]}, {"sigma_g_cm2": [20, 80], "seed": [3, 2, 1]}]
    variants = study(vary, reduce={"max_seeds": 2}).variants
    assert [each.simulation.parameters.seed for each in variants] == [1, 5, 1, 3, 2, 3, 2]


def test_quick_shortens_a_run_with_self_gravity_further():
    variants = study([{"self_gravity": True}], run=9, preset="quick").variants
    assert [each.simulation.parameters.duration_per_omega for each in variants] == [120, 60]


def test_the_tables_count_follows_a_variants_mass():
    variants = study([{"sigma_g_cm2": 20}], physics={"particle_count": "table"}).variants
    assert [each.simulation.parameters.particle_count for each in variants] == [4390, 2195]


@pytest.mark.parametrize("preset", ["paper", "quick"])
@pytest.mark.parametrize("engine", ["fast", "rebound"])
def test_the_shipped_studies_can_run(preset, engine):
    studies = load_settings(overrides={"preset": preset, "engine": engine}).studies
    assert [problem for each in studies.values() for problem in each.problems] == []
