"""Boxes in Hill radii, changes common to a study, and a study's line that names a preset."""

import pytest
from single_run import single_run

from propellers.config.load import load_settings
from propellers.errors import InputError
from propellers.ring.spec import differences


def study_of(entry, **config):
    return load_settings(overrides={**config, "studies": {"mine": entry}}).studies["mine"]


def test_the_box_follows_the_hill_radius_while_the_moonlet_varies():
    common = {"box_x_hill_radii": 12, "box_y_hill_radii": 30, "semimajor_axis_km": 134000}
    study = study_of({"run": 13, "common": common, "vary": [{"moonlet_radius_m": [70, 300]}]})
    assert [each.label for each in study.variants] == [
        "",
        "moonlet_radius_m = 70",
        "moonlet_radius_m = 300",
    ]
    for each in study.variants:
        row = each.simulation.parameters
        assert row.semimajor_axis_m == 134e6
        assert row.box_x_m / row.hill_radius_m == pytest.approx(12, rel=0.005)
        assert row.root_boxes == (2, 5)
        assert not each.simulation.reduced


def test_a_side_in_metres_replaces_a_common_one_in_hill_radii():
    study = study_of({"run": 13, "common": {"box_x_hill_radii": 12}, "vary": [{"box_x_m": 2000}]})
    assert study.variants[1].simulation.parameters.box_x_m == 2000


def test_reduce_still_shrinks_a_box_in_hill_radii():
    entry = {"run": 9, "common": {"box_x_hill_radii": 40, "box_y_hill_radii": 200}, "vary": []}
    simulation = study_of(entry, reduce={"max_particles": 50_000}).variants[0].simulation
    assert simulation.parameters.expected_particles < 53_000
    assert "of 5160 × 25800 m" in simulation.reduced


def test_a_single_run_takes_its_box_in_hill_radii():
    row = single_run(13, {"moonlet_radius_m": 200, "box_x_hill_radii": 10}).parameters
    assert row.box_x_m == pytest.approx(10 * row.hill_radius_m, rel=0.005)
    with pytest.raises(InputError, match="box_x_hill_radii needs a moonlet"):
        single_run(13, {"moonlet_radius_m": 0, "box_x_hill_radii": 10})


def test_a_line_with_a_preset_gives_the_runs_of_that_preset():
    study = study_of({"run": [9, 13], "vary": [{"preset": "original"}]})
    preset = load_settings(overrides={"preset": "original"}).runs
    for each in study.variants[2:]:
        row = each.simulation.parameters
        assert row.contact == "rebound_2012"
        assert not differences(row, preset[row.run].parameters)


def test_an_unknown_preset_stops_only_its_study():
    study = study_of({"run": 9, "vary": [{"preset": "nonesuch"}]})
    assert "no preset 'nonesuch'" in study.problems[0]
