"""A rule's hash covers the code that its script uses, and nothing that cannot change a result."""

import re

import grimp
import pytest

from propellers.io.paths import project_root
from propellers.pipeline import code

SOURCES = {
    "script.py": "from propellers.analysis import run",
    "propellers/__init__.py": "if TYPE_CHECKING:\n    import propellers.unused",
    "propellers/analysis.py": "from . import style\ndef run():\n    from .ring import runfile",
    "propellers/style.py": "",
    "propellers/unused.py": "",
    "propellers/ring/__init__.py": "",
    "propellers/ring/style.py": "",
    "propellers/ring/runfile.py": "import propellers.ring.style, propellers.kinds",
    "propellers/kinds/__init__.py": "KINDS = pkgutil.iter_modules(__path__)",
    "propellers/kinds/seeds.py": "",
}


@pytest.fixture
def hash_with(workspace, monkeypatch):
    monkeypatch.setattr(code, "PACKAGE", workspace / "propellers")

    def forget():
        code._read.cache_clear()
        code._file_of.cache_clear()

    def hash_with(edited, line):
        for name, text in SOURCES.items():
            workspace.write(name, f"{text}\n{line}\n" if name == edited else text)
        forget()
        return code.code_hash(workspace / "script.py", without=["propellers.style"])

    yield hash_with
    forget()


@pytest.mark.parametrize("name", SOURCES)
def test_code_counts_if_the_script_can_reach_it(hash_with, name):
    unchanged = hash_with(None, "")
    assert hash_with(name, "# a comment") == unchanged
    is_left_out = name in ("propellers/style.py", "propellers/unused.py")
    assert (hash_with(name, "X = 2") == unchanged) == is_left_out


def test_the_real_scripts_miss_nothing_that_another_import_graph_finds():
    graph = grimp.build_graph("propellers", exclude_type_checking_imports=True, cache_dir=None)
    for script in (project_root() / "workflow/scripts").glob("*.py"):
        direct = set(re.findall(r"^from (propellers\S*) import", script.read_text(), re.M))
        reached = direct.union(*map(graph.find_upstream_modules, direct))
        assert direct and reached <= set(code.modules_used(script)), script.name


def test_every_script_is_hashed_by_its_rule():
    for rules in (project_root() / "workflow/rules").glob("*.smk"):
        for rule in re.split(r"^ *rule\b", rules.read_text(), flags=re.M):
            for script in re.findall(r'"\.\./scripts/(\S+)"', rule):
                assert re.search(rf'code_of\(\s*"{script}"', rule), script
