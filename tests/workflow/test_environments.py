"""The three ways to install agree on what they install."""

import re
import tomllib

import yaml
from packaging.requirements import Requirement

from propellers.io.paths import project_root

ROOT = project_root()
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PINS = dict(
    re.findall(r"^(\S+)==(\S+)$", (ROOT / "envs/requirements.txt").read_text().lower(), re.M)
)
*FROM_CONDA, FROM_PIP = yaml.safe_load((ROOT / "envs/propellers.yaml").read_text())["dependencies"]


def names(requirements):
    return {re.split(r"[<>=]", requirement)[0].lower() for requirement in requirements}


def test_every_dependency_is_pinned():
    assert names(PROJECT["dependencies"] + PROJECT["optional-dependencies"]["dev"]) <= set(PINS)


def test_conda_has_what_the_jobs_import():
    needed = {name for name in names(PROJECT["dependencies"]) if "snakemake" not in name}
    needed.remove("pygments")  # only Snakemake itself uses it
    listed = {re.sub("-base|-py| =.*|==.*", "", line) for line in FROM_CONDA + FROM_PIP["pip"]}
    assert needed == listed - {"python", "pip"}


def test_the_snakefile_asks_for_the_packages_least_snakemake():
    [least] = re.findall(r'min_version\("(.*)"\)', (ROOT / "Snakefile").read_text())
    assert any(each.startswith(f"snakemake>={least},") for each in PROJECT["dependencies"])


def test_every_route_has_the_one_rebound():
    assert FROM_PIP["pip"] == [f"rebound=={PINS['rebound']}"]
    [allowed] = [Requirement(each) for each in PROJECT["dependencies"] if "rebound" in each]
    assert PINS["rebound"] in allowed.specifier
