"""A hash of the source that a kernel is compiled from.

numba's own cache misses edits to the functions and constants that a kernel takes from other files.
"""

import ast
import hashlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[2]
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef)


@cache
def source_hash(file: Path) -> str:
    """Covers `file` and all that it imports from the package, directly or not.

    Comments, docstrings, layout, dates and the place of the files make no difference.
    """
    hashes: dict[Path, str] = {}
    waiting = [file]
    while waiting:
        if (path := waiting.pop()) not in hashes:
            hashes[path], imported = _read_module(path)
            waiting += imported
    return hashlib.sha256("".join(sorted(hashes.values())).encode()).hexdigest()


@cache
def _read_module(file: Path) -> tuple[str, list[Path]]:
    """The hash of one module's code, and the package's files that it imports."""
    tree = ast.parse(file.read_bytes())
    imported: list[Path] = []
    for node in _statements(tree):
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node, clean=False) is not None:
            del node.body[0]
        elif isinstance(node, ast.Import | ast.ImportFrom):
            imported += _imported_files(node, file)
    name = file.relative_to(_PACKAGE).as_posix() if file.is_relative_to(_PACKAGE) else ""
    # The cache's own code decides where machine code is kept, and not what it does.
    imported = [path for path in imported if path.parent != _PACKAGE / "ring/kernel_cache"]
    return hashlib.sha256((name + ast.dump(tree)).encode()).hexdigest(), imported


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Like `ast.walk`, without the expressions and the imports that only a type checker sees."""
    yield node
    if isinstance(node, ast.If) and getattr(node.test, "id", None) == "TYPE_CHECKING":
        children: list[ast.AST] = list(node.orelse)
    else:
        children = [each for each in ast.iter_child_nodes(node) if not isinstance(each, ast.expr)]
    for child in children:
        yield from _statements(child)


def _imported_files(node: ast.Import | ast.ImportFrom, importer: Path) -> Iterator[Path]:
    for alias in node.names:
        if isinstance(node, ast.Import):
            stems = [_PACKAGE.parent.joinpath(*alias.name.split("."))]
        else:
            root = importer.parents[node.level - 1] if node.level else _PACKAGE.parent
            module = root.joinpath(*(node.module or "").split("."))
            stems = [module / alias.name, module]  # a submodule, or else a name in the module
        files = (
            file
            for stem in stems
            if stem.is_relative_to(_PACKAGE)
            for file in (stem / "__init__.py", stem.with_name(f"{stem.name}.py"))
        )
        if found := next(filter(Path.is_file, files), None):
            yield found
