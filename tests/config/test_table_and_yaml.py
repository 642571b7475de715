"""The table and the config as people type them: read as meant, or refused with the cause."""

from pathlib import Path

import pytest

from propellers.config.checking import checked
from propellers.config.run_models import Changes
from propellers.config.table import read_simulation_table
from propellers.config.yaml_files import read_yaml
from propellers.errors import InputError

INPUTS = Path(__file__).parent / "inputs"
HEADER = (
    "run,moonlet_radius_m,sigma_g_cm2,bulk_density_g_cm3,r_min_m,r_max_m,q,"
    "box_x_m,box_y_m,box_z_m,duration_per_omega"
)
ROW = "1,50,40,0.4,14,16,3,1000,3000,1000,60"


@pytest.fixture
def rows(tmp_path):
    def rows(*lines):
        (tmp_path / "table.csv").write_text("\n".join(lines))
        return read_simulation_table(tmp_path / "table.csv")[0]

    return rows


def test_a_hash_in_a_note_keeps_the_cells_after_it():
    table, _ = read_simulation_table(INPUTS / "table_hash_note.csv")
    assert (table[2]["restitution"], table[2]["azimuthal_edge"]) == (0.5, "inflow")


@pytest.mark.parametrize("note", ["#2", "# of tries", "see # 3", "a#b", '"#1, again"'])
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_a_hash_may_be_in_a_cell_or_a_name_and_may_start_a_comment(rows, note, delimiter):
    lines = f"{HEADER},try #,restitution", f"{ROW},{note},0.5 # low, as before"
    assert rows(*(line.replace(",", delimiter) for line in lines))[1]["restitution"] == 0.5


def test_rows_may_end_in_a_tab_that_the_header_lacks_or_shares():
    table, _ = read_simulation_table(INPUTS / "table_trailing_tab.tsv")
    assert {run: row["self_gravity"] for run, row in table.items()} == {
        12: False,
        13: True,
        17: False,
    }


def test_columns_that_mean_settings_are_obeyed_or_refused(rows):
    text = (INPUTS / "table_near_keys.csv").read_text()
    for name, key in [
        ("moonlet_density", "moonlet_density_g_cm3"),
        ("timestep", "timestep_orbits"),
    ]:
        with pytest.raises(InputError, match=f"'{name}' sets nothing; did you mean {key}"):
            rows(text)
        text = text.replace(name, key)
    assert rows(text)[1]["self_gravity"] is True


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("selfgravity", "self_gravity"),
        ("Time step (s)", "timestep_orbits"),
        ("restitution coefficient", "restitution"),
        ("maps", "outputs.maps"),
        ("seed", "under `overrides`"),
        ("physics.friction", "no such key"),
    ],
)
def test_a_column_that_is_nearly_a_setting_is_refused(rows, name, advice):
    with pytest.raises(InputError, match=f"sets nothing; .*{advice}"):
        rows(f"{HEADER},{name}", f"{ROW},1")


def test_other_columns_are_notes(rows):
    assert rows(f"{HEADER},comment,N,date,note on restitution", f"{ROW},a,3,,b") == rows(
        HEADER, ROW
    )


def test_a_row_of_units_must_agree_with_the_names(rows):
    with pytest.raises(InputError, match="sigma_g_cm2 must be in g/cm2, .* says kg/m2"):
        read_simulation_table(INPUTS / "table_units_row.csv")
    assert rows(HEADER, ",m,g/cm^2,g cm-3,m,m,-,m,m,m,1/Ω", ROW) == rows(HEADER, ROW)
    with pytest.raises(InputError, match="duration_per_omega must be in 1/Ω"):
        rows(HEADER, ",m,g/cm2,g/cm3,m,m,,m,m,m,orbits", ROW)


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("seed", "010", 10),
        ("seed", "09", 9),
        ("seed", "1e3", 1000),
        ("seed", "1_000", 1000),
        ("restitution", "5e-1", 0.5),
        ("restitution", ".5", 0.5),
        ("self_gravity", "no", False),
        ("self_gravity", "ON", True),
    ],
)
def test_a_value_means_the_same_in_a_file_and_on_the_command_line(tmp_path, key, text, value):
    (tmp_path / "config.yaml").write_text(f"{key}: {text}")
    for values in (read_yaml(tmp_path / "config.yaml"), {key: text}):
        assert checked(values, Changes) == {key: value}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_stays_text_in_any_encoding(tmp_path, encoding):
    (tmp_path / "config.yaml").write_text("Blériot: [no, 1:30, 007, 2031-06-01]\r\n", encoding)
    assert read_yaml(tmp_path / "config.yaml") == {"Blériot": ["no", "1:30", "007", "2031-06-01"]}
