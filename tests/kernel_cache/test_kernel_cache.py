"""Kernels are compiled once for each user and processor, and never loaded stale."""

import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numba
import pytest

import propellers
from propellers.ring import kernel_cache

KERNEL = """
from propellers.ring.compiled import kernel
from propellers.constants import G

@kernel
def weigh(mass):
    return G * mass
"""
REPORT = "print(weigh(2.0), 'compiled' if weigh.stats.cache_misses else 'loaded')\n"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    (tmp_path / "cache").mkdir()
    monkeypatch.setattr(kernel_cache, "cache_folder", lambda: tmp_path / "cache")
    return tmp_path / "cache"


def fresh_kernel(path, text=KERNEL):
    """As a new process would import it."""
    path.write_text(text)
    return runpy.run_path(str(path), run_name="__main__")["weigh"]


def was_compiled(path):
    weigh = fresh_kernel(path)
    assert weigh(2.0) == 2 * propellers.constants.G
    return bool(weigh.stats.cache_misses)


def test_two_clones_at_once_compile_once(tmp_path):
    environment = {**os.environ, "XDG_CACHE_HOME": str(tmp_path / "cache")}
    environment.pop("NUMBA_CACHE_DIR", None)
    # Each waits for a line, so that both ask for the kernel at the same moment.
    script = KERNEL + "print(flush=True)\ninput()\n" + REPORT
    children = []
    for name in ("one", "other"):
        ignored = shutil.ignore_patterns("__pycache__", "packaged")
        shutil.copytree(propellers.__path__[0], tmp_path / name / "propellers", ignore=ignored)
        (tmp_path / name / "script.py").write_text(script)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        command = [sys.executable, tmp_path / name / "script.py"]
        children.append(subprocess.Popen(command, env=environment, **pipes))
    for child in children:
        child.stdout.readline()
    for child in children:
        print(file=child.stdin, flush=True)
    reports = [child.communicate(timeout=300)[0].split() for child in children]
    assert sorted(how for _, how in reports) == ["compiled", "loaded"]
    assert len(list((tmp_path / "cache/propellers/kernels").iterdir())) == 1


def test_another_processor_gets_its_own_entry(tmp_path, cache, monkeypatch):
    assert was_compiled(tmp_path / "first.py") and not was_compiled(tmp_path / "first.py")
    codegen = fresh_kernel(tmp_path / "first.py").targetctx.codegen()
    system, name, features = codegen.magic_tuple()
    for other in ((system, "another", features), (system, name, features + ",+another")):
        monkeypatch.setattr(codegen, "magic_tuple", lambda other=other: other)
        assert was_compiled(tmp_path / "first.py")
    assert len(list(cache.iterdir())) == 3


@pytest.mark.parametrize("file", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("kept_bytes", [0, -9])
def test_an_entry_that_was_cut_short_is_compiled_again(tmp_path, cache, file, kept_bytes):
    assert was_compiled(tmp_path / "kernels.py")
    [entry] = cache.rglob(file)
    entry.write_bytes(entry.read_bytes()[:kept_bytes])
    assert [was_compiled(tmp_path / "kernels.py") for _ in range(3)] == [True, True, False]


def test_a_comment_recompiles_nothing_and_an_edit_leaves_the_old_entry(tmp_path, cache):
    assert was_compiled(tmp_path / "kernels.py")
    assert fresh_kernel(tmp_path / "kernels.py", KERNEL.replace("G *", "3 *"))(2.0) == 6
    weigh = fresh_kernel(tmp_path / "kernels.py", "# A comment\n" + KERNEL)
    assert weigh(2.0) == 2 * propellers.constants.G and not weigh.stats.cache_misses


def test_a_users_own_functions_keep_numbas_cache(tmp_path, cache):
    assert was_compiled(tmp_path / "kernels.py")
    assert not Path(numba.jit(cache=True)(was_compiled).stats.cache_path).is_relative_to(cache)


def test_a_cache_that_cannot_be_written_stops_nothing(tmp_path, cache):
    cache.rmdir()
    cache.touch()
    assert was_compiled(tmp_path / "kernels.py")


@pytest.mark.parametrize(
    ("file", "old", "new", "recompiles"),
    [
        ("top.py", "1 +", "2 +", True),
        ("parts/middle.py", "2 *", "3 *", True),
        ("parts/bottom.py", "= 5", "= 6", True),
        ("parts/bottom.py", "Five.", "The number five.", False),
        ("parts/middle.py", "# twice", "# doubled\n\n", False),
        ("typed.py", "= 7", "= 8", True),
        ("parts/unused.py", "= 9", "= 10", False),
    ],
)
def test_which_edits_recompile(tmp_path, monkeypatch, file, old, new, recompiles):
    files = {
        "top.py": "from propellers.parts import middle\n"
        "if TYPE_CHECKING:\n    from propellers.typed import T\nA = 1 + middle.B\n",
        "parts/__init__.py": "",
        "parts/middle.py": "from .bottom import C\nB = 2 * C  # twice\n",
        "parts/bottom.py": '"""Five."""\nC = 5\n',
        "parts/unused.py": "D = 9\n",
        "typed.py": "T = 7\n",
    }

    def hashed(package):
        (package / "parts").mkdir(parents=True)
        for name, text in files.items():
            (package / name).write_text(text)
        monkeypatch.setattr(kernel_cache, "_PACKAGE", package)
        return kernel_cache.source_hash(package / "top.py")

    before = hashed(tmp_path / "before/propellers")
    files[file] = files[file].replace(old, new)
    assert (hashed(tmp_path / "after/propellers") != before) == recompiles


def test_the_folders_in_their_order(tmp_path, monkeypatch):
    def chosen():
        return kernel_cache.cache_folder.__wrapped__()

    def spoil(name):  # permissions do not bind root, but nobody can make a folder inside a file
        shutil.rmtree(tmp_path / name)
        (tmp_path / name).touch()

    (tmp_path / "temporary").mkdir()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "numba"))
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    for name in ("numba", "home"):
        assert chosen().relative_to(tmp_path).parts[0] == name
        spoil(name)
    private = chosen()
    assert private.parent == Path(tempfile.tempdir) and private.stat().st_mode & 0o777 == 0o700
    private.chmod(0o777)
    assert chosen() is None
