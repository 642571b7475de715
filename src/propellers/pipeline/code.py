"""A hash of all the code that a script uses, found by following its imports."""

import ast
import hashlib
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from propellers.io.paths import PACKAGE


class _Source(NamedTuple):
    digest: bytes  # of the code, without its comments, docstrings and layout
    imports: frozenset[str]


def code_hash(script: Path, *modules: str, without: Collection[str] = ()) -> str:
    """Changes when the script, or any code of this package that it can reach, changes.

    `modules` are those that the script loads by name. `without` are modules or packages that it
    imports but never calls, such as the figures' style in an analysis.
    """
    digest = hashlib.sha256(_read(script).digest)
    for name, path in sorted(modules_used(script, modules, without).items()):
        digest.update(name.encode() + _read(path).digest)
    return digest.hexdigest()[:16]


def modules_used(
    script: Path, modules: Iterable[str] = (), without: Collection[str] = ()
) -> dict[str, Path]:
    """The files of this package that a script imports, directly or not, by module name."""
    found: dict[str, Path] = {}
    waiting = [*_read(script).imports, *modules]
    while waiting:
        name = waiting.pop()
        if not name or name in found or any(_is_within(name, each) for each in without):
            continue
        if path := _file_of(name):
            found[name] = path
            waiting += [*_read(path).imports, name.rpartition(".")[0]]
    return found


def _is_within(module: str, package: str) -> bool:
    return f"{module}.".startswith(f"{package}.")


@cache
def _file_of(module: str) -> Path | None:
    if not _is_within(module, PACKAGE.name):
        return None
    stem = PACKAGE.parent.joinpath(*module.split("."))
    candidates = (stem / "__init__.py", stem.with_suffix(".py"))
    return next((path for path in candidates if path.is_file()), None)


@cache
def _read(path: Path) -> _Source:
    text = path.read_text(encoding="utf-8")
    tree = ast.parse(text, str(path))
    package = []
    if path.is_relative_to(PACKAGE):
        package = list(path.parent.relative_to(PACKAGE.parent).parts)
    imports = set()
    for statement in _statements(tree):
        if isinstance(statement, ast.Import):
            imports |= {alias.name for alias in statement.names}
        elif isinstance(statement, ast.ImportFrom):
            start = package[: len(package) + 1 - statement.level] if statement.level else []
            base = ".".join(filter(None, [*start, statement.module]))
            imports |= {base, *(f"{base}.{alias.name}" for alias in statement.names)}
        elif isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant):
            statement.value.value = None  # a docstring
    if "iter_modules(" in text:  # a registry, which loads every module beside it
        imports |= {".".join([*package, each.stem]) for each in path.parent.iterdir()}
    return _Source(hashlib.sha256(ast.dump(tree).encode()).digest(), frozenset(imports))


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Every statement at any depth, apart from those that only a type checker reads."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.If) and ast.unparse(child.test).endswith("TYPE_CHECKING"):
            continue
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)
