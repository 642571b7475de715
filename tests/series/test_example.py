"""The example that the README's commands read."""

import re

import numpy as np
import pytest
from click.testing import CliRunner

from propellers.cli.main import cli
from propellers.cli.regenerate import regenerate
from propellers.io.paths import project_root
from propellers.series.reading import read_series
from propellers.series.synthetic import bleriot_stand_in


def test_the_example_is_the_walk_that_it_says_it_is():
    example, walk = read_series(project_root() / "data/examples/series.csv"), bleriot_stand_in(1)
    np.testing.assert_allclose(example.time_s - example.time_s[0], walk.time_s, atol=0.5, rtol=0)
    np.testing.assert_allclose([example.value, example.error], [walk.value, walk.error], atol=5e-5)


@pytest.mark.parametrize("command", ["diagonalize", "fit"])
def test_the_readmes_command_runs_in_a_new_project(tmp_path, monkeypatch, command):
    readme = (project_root() / "README.md").read_text()
    arguments = re.search(rf"^propellers ({command} [^#\n]*)", readme, re.MULTILINE)[1].split()
    monkeypatch.chdir(tmp_path)
    assert CliRunner().invoke(regenerate, ["--init"]).exit_code == 0
    result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
    assert result.exit_code == 0
    assert "SYNTHETIC" in result.stdout
