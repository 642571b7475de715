"""A REBOUND 5.0.1 snapshot that version 0.1.0 wrote: a moonlet and two particles, at step 795."""

from pathlib import Path

import pytest
import rebound
from click.testing import CliRunner

from propellers.cli.main import cli
from propellers.errors import InputError
from propellers.io.old_snapshots import converted_snapshot

OLD = Path(__file__).with_name("snapshot_rebound_5.0.1.bin")


def convert(source, output):
    return CliRunner().invoke(cli, ["convert", str(source), "-o", str(output)])


@pytest.mark.filterwarnings("error")
def test_the_converted_snapshot_opens_whole_and_goes_on(tmp_path):
    assert convert(OLD, tmp_path / "new.bin").exit_code == 0
    simulation = rebound.Simulation(str(tmp_path / "new.bin"))
    assert (simulation.N, simulation.N_active, simulation.testparticle_type) == (3, 1, 1)
    assert (simulation.boundary, simulation.root_size, simulation.N_root_y) == ("shear", 400, 2)
    assert (simulation.steps_done, simulation.t) == (795, 795 * simulation.dt)
    assert simulation.integrator == "sei" and simulation.OMEGAZ == 3.6 * simulation.OMEGA
    assert [body.r for body in simulation.particles] == [40, 4, 7]
    particle = simulation.particles[1]
    assert (particle.xyz, particle.vx, particle.vz) == ([100, 50, 1], 1e-3, 3e-4)
    simulation.steps(100)
    # Where REBOUND 5.0.1 takes it from the old file.
    expected = [102.65762218784208, -38.31865698384192, -0.19186636829084697]
    assert particle.xyz == pytest.approx(expected, rel=1e-12)


def test_a_converted_snapshot_converts_to_itself(tmp_path):
    (tmp_path / "new.bin").write_bytes(converted_snapshot(OLD))
    assert converted_snapshot(tmp_path / "new.bin") == converted_snapshot(OLD)


def test_no_file_is_overwritten(tmp_path):
    (tmp_path / "taken.bin").write_text("mine")
    assert "already exists" in str(convert(OLD, tmp_path / "taken.bin").exception)
    assert (tmp_path / "taken.bin").read_text() == "mine"


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda content: b"time,value\n", "not a REBOUND file"),
        (lambda content: content[:2000], "truncated"),
        (lambda content: content + content[64:], "more than one state"),
        (lambda content: content.replace(b"softening", b"hardening"), "not written by"),
    ],
)
def test_other_files_are_refused(tmp_path, spoil, cause):
    (tmp_path / "bad.bin").write_bytes(spoil(OLD.read_bytes()))
    with pytest.raises(InputError, match=f"bad.bin: .*{cause}"):
        converted_snapshot(tmp_path / "bad.bin")
