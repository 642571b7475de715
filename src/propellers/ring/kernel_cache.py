"""numba's own cache of machine code, in folders that are named by all that decides the code.

By itself numba misses edits to the functions and constants that a kernel takes from other files,
compiles again for each clone, and can mix up the entries that two processes write at once.
"""

import ast
import hashlib
import itertools
import os
import pickle
import secrets
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import bytecode, caching, registry
from numba.core.compiler_lock import global_compiler_lock

from propellers.io.locks import exclusive_lock

_PACKAGE = Path(__file__).parents[1]
_COMPILER_SETTINGS = ("OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT")

# The kernels that this process is compiling, or waiting for another to compile.
being_compiled: list[Any] = []

# numba tells closures of one name apart by a serial number. If every process counted from 1, two
# kernels that different processes compiled could give the same symbol to different code.
bytecode.FunctionIdentity._unique_ids = itertools.count(secrets.randbits(60))


def cached(dispatcher: Any) -> Any:
    """Like `cache=True` for a function that `numba.jit` returned, with our locator."""
    function = getattr(dispatcher, "py_func", None)  # there is none under NUMBA_DISABLE_JIT
    if function and os.path.isfile(function.__code__.co_filename) and cache_folder():
        config: Any = numba.config
        usual, config.CACHE_LOCATOR_CLASSES = config.CACHE_LOCATOR_CLASSES, f"{__name__}.Locator"
        dispatcher.enable_caching()
        config.CACHE_LOCATOR_CLASSES = usual  # other packages keep their own caches
        dispatcher.compile = partial(_load_or_compile, dispatcher)
    return dispatcher


class Locator(caching.InTreeCacheLocator):
    """One folder for each kernel, version of its source, compiler and kind of processor."""

    def __init__(self, function: Any, file: str) -> None:
        key = (
            source_hash(Path(file)),
            function.__qualname__,
            registry.cpu_target.target_context.codegen().magic_tuple(),  # the processor
            (sys.version_info[:2], numba.__version__, np.__version__),
            [getattr(numba.config, name) for name in _COMPILER_SETTINGS],
        )
        self._py_file = file
        self._cache_path = f"{cache_folder()}/{function.__name__}-{_digest(repr(key))}"

    @classmethod
    def from_function(cls, function: Any, file: str) -> "Locator":
        return cls(function, file)

    def get_source_stamp(self) -> str:
        return ""  # it is in the folder's name

    def get_disambiguator(self) -> str:
        return "kernel"  # numba's is the line number, which a new comment changes


def _load_or_compile(dispatcher: Any, signature: Any) -> Any:
    """One process at a time, so that the second finds what the first has compiled."""
    folder = Path(dispatcher.stats.cache_path)
    numbas_own = partial(type(dispatcher).compile, dispatcher, signature)
    with global_compiler_lock, ExitStack() as stack:
        if not folder.is_dir():
            being_compiled.append(dispatcher)
            stack.callback(being_compiled.pop)
        try:
            stack.enter_context(exclusive_lock(folder, wait=True))
            return numbas_own()
        except (OSError, EOFError, pickle.UnpicklingError):  # a full disk, or a file cut short
            shutil.rmtree(folder, ignore_errors=True)
            dispatcher._cache.disable()
            return numbas_own()


@cache
def cache_folder() -> Path | None:
    """The first folder that can be written, or None, and then each process compiles for itself."""
    for folder in _candidate_folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder.absolute()
    return None


def _candidate_folders() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "propellers")
    users_cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    if users_cache.is_absolute():  # "~" stays as it is for a user who has no home
        yield users_cache / "propellers/kernels"
    with suppress(OSError):
        temporary = Path(tempfile.gettempdir(), f"propellers-kernels-{os.getuid()}")
        temporary.mkdir(mode=0o700, exist_ok=True)
        # What is kept gets executed, so nobody else may have made this folder or write in it.
        if (status := temporary.lstat()).st_uid == os.getuid() and not status.st_mode & 0o022:
            yield temporary


@cache
def source_hash(file: Path) -> str:
    """Covers `file` and all that it imports from the package, directly or not.

    Comments, docstrings, layout, dates and the place of the files make no difference.
    """
    hashes: dict[Path, str] = {}
    waiting = [file]
    while waiting:
        if (path := waiting.pop()) not in hashes and path != Path(__file__):
            hashes[path], imported = _hash_and_imports(path)
            waiting += imported
    return _digest("".join(hashes.values()))


@cache
def _hash_and_imports(file: Path) -> tuple[str, list[Path]]:
    tree = ast.parse(file.read_bytes())
    stems: list[Path] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = node.body[1:] if ast.get_docstring(node, clean=False) else node.body
        elif isinstance(node, ast.Import):
            stems += [_PACKAGE.parent.joinpath(*each.name.split(".")) for each in node.names]
        elif isinstance(node, ast.ImportFrom):
            root = file.parents[node.level - 1] if node.level else _PACKAGE.parent
            module = root.joinpath(*(node.module or "").split("."))
            stems += [module, *(module / each.name for each in node.names)]  # or its submodules
    ours = [stem for stem in stems if stem.is_relative_to(_PACKAGE)]
    files = [each for stem in ours for each in (stem / "__init__.py", stem.with_suffix(".py"))]
    return _digest(ast.dump(tree)), list(filter(Path.is_file, files))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
