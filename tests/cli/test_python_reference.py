"""docs/reference.md follows the docstrings."""

import inspect

import propellers
from propellers.cli.python_reference import FILE, reference
from propellers.io.paths import project_root


def test_the_reference_is_current():
    assert (project_root() / FILE).read_text() == reference(), "run `make generated`"


def test_it_has_every_public_name_member_and_argument():
    text = reference()
    members = [f"Ring.{name}" for name in dir(propellers.Ring) if not name.startswith("_")]
    assert [name for name in [*propellers.__all__, *members] if f"# {name}\n" not in text] == []
    fit = text.split("## fit\n")[1].split("\n## ")[0]
    arguments = inspect.signature(propellers.fit).parameters
    assert [name for name in arguments if f"- `{name}`: " not in fit] == []
