"""What `regenerate-paper-figures` lays out, and what it hands to Snakemake."""

import os
from pathlib import Path

import pytest
from snakemake.cli import get_argument_parser

from propellers.cli.regenerate import regenerate, snakemake_command


def parsed(*arguments, cores=None):
    command = snakemake_command("stored", cores, Path("out"), list(arguments))
    return get_argument_parser().parse_args(command[3:])


@pytest.mark.parametrize("option", [("--config", "seed=2"), ("--config=seed=2",), ("-C", "seed=2")])
def test_the_users_config_joins_the_preset(option):
    arguments = parsed("run_09", *option, "--dry-run")
    assert arguments.config == ["preset=stored", "seed=2"]
    assert arguments.targets == ["run_09"]


def test_the_log_is_brief_unless_the_user_chooses():
    assert parsed("run_09").logger == ["propellers"]
    for command in (
        snakemake_command("stored", None, Path("out"), [], full_log=True),
        snakemake_command("stored", None, Path("out"), ["--logger=other"]),
    ):
        assert "propellers" not in command


def test_a_cluster_is_not_capped_at_this_machines_cores():
    assert parsed("--executor", "slurm").cores is None
    assert parsed(cores="3").cores == 3


@pytest.mark.parametrize("is_writable", [True, False])
def test_the_users_cache_is_left_alone_if_it_can_be_written(workspace, monkeypatch, is_writable):
    workspace.write("file", "")
    cache = str(workspace / ("cache" if is_writable else "file/cache"))
    monkeypatch.setattr(os, "environ", {"XDG_CACHE_HOME": cache})
    monkeypatch.setattr(os, "execv", lambda *_: None)
    regenerate.main([], standalone_mode=False)
    assert (os.environ["XDG_CACHE_HOME"] == cache) == is_writable
    assert "NUMBA_CACHE_DIR" not in os.environ


def test_init_lays_out_editable_files_and_overwrites_none(workspace):
    workspace.write("config/config.yaml", "seed: 2\n")
    workspace.run("regenerate", "--init")
    assert (workspace / "config/config.yaml").read_text() == "seed: 2\n"
    for name in ("config/simulations.tsv", "profiles/slurm/config.yaml"):
        assert (workspace / name).read_bytes() == (workspace.root / name).read_bytes()


def test_bad_cores_are_refused(workspace):
    assert "--cores" in workspace.refusal("regenerate", "--cores", "0")
