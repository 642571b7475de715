"""Observers change no bit of a track, survive a restart, and need no edit to any other file."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from ring_cases import assert_same_run, interrupt, small

from propellers.ring import observers
from propellers.ring.run import simulate
from propellers.ring.runfile import mismatch, read_run

NEW_OBSERVER = """
from propellers.ring.observers.base import Observer, Quantity


class Thickness(Observer):
    key = group = "thickness"
    description = "The rms height of the bodies at each sample"
    quantities = {"time_s": Quantity("s"), "rms_height_m": Quantity("m")}

    def look(self, moment):
        self.append(time_s=moment.time_s, rms_height_m=moment.bodies.position_m[:, 2].std())
"""


def test_a_new_observer_is_one_new_file(tmp_path, workspace):
    (tmp_path / "thickness.py").write_text(NEW_OBSERVER)
    workspace.write(
        "drive.py",
        f"""
from propellers.ring import observers
observers.__path__.append({str(tmp_path)!r})  # as if the file lay in that folder
from propellers.cli.main import main
main()
""",
    )
    arguments = [
        "simulate",
        "--run=12",
        "--duration=3",
        "--output=run.h5",
        "--set=outputs.thickness=true",
    ]
    subprocess.run([sys.executable, "drive.py", *arguments], check=True, timeout=600)
    thickness = read_run("run.h5").groups["thickness"]
    assert len(thickness["time_s"]) == 4 and thickness["rms_height_m"][0] == pytest.approx(
        1, rel=0.1
    )


def test_outputs_change_no_bit_of_the_track(tmp_path):
    bare = simulate(small(), tmp_path / "bare.h5")
    outputs = {key: 0.37 if key.endswith("per_omega") else True for key in observers.output_kinds()}
    watched = simulate(small(kick_budget=True), tmp_path / "watched.h5", outputs=outputs)
    assert_same_run(replace(watched, groups={}, budget={}), bare)
    assert mismatch(tmp_path / "watched.h5", small(), {}) == ""
    assert mismatch(tmp_path / "watched.h5", small(kick_budget=True), outputs) == ""


def test_a_checkpoint_that_lacks_an_output_is_not_resumed(tmp_path):
    messages = []
    interrupt(small(), tmp_path / "run.h5", at_step=300)
    record = simulate(
        small(), tmp_path / "run.h5", outputs={"transport": True}, notify=messages.append
    )
    assert "was not recording transport" in messages[0]
    assert len(record.groups["transport"]["time_s"]) == 5


@pytest.mark.parametrize(
    "changes", [{"kick_budget": True}, {"azimuthal_edge": "inflow"}, {"engine": "rebound"}], ids=str
)
def test_a_longer_run_goes_on_from_the_final_state(tmp_path, changes):
    outputs, messages = {"final_state": True, "transport": True}, []
    unbroken = simulate(small(**changes), tmp_path / "unbroken.h5", outputs=outputs)
    for duration in 1.37, 3.0, 5.0:  # the first ends between two samples
        parameters = small(duration_per_omega=duration, **changes)
        simulate(parameters, tmp_path / "run.h5", outputs=outputs, notify=messages.append)
    assert [message.partition(" of ")[0] for message in messages] == [
        f"resuming from its final state at step {step}" for step in (218, 477)
    ]
    assert_same_run(read_run(tmp_path / "run.h5"), unbroken)


def test_the_health_of_a_run_that_may_go_on_is_thinned_as_it_grows(tmp_path):
    parameters = small(duration_per_omega=230.5, surface_density_kg_m2=40.0)
    health = simulate(parameters, tmp_path / "run.h5", outputs={"final_state": True}).health
    expected = [*range(0, 230, 4), 230.5]
    np.testing.assert_allclose(health["time_s"] * parameters.omega_per_s, expected, atol=0.01)
