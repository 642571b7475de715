"""Shell lines that give jobs their interpreter, as $PROPELLERS_PYTHON, and this package."""

import shlex
import sys
from importlib.metadata import files
from pathlib import Path

from propellers.io.paths import PACKAGE
from propellers.pipeline.folder import SCRATCH


def own_environment() -> str:
    return f"export PROPELLERS_PYTHON={shlex.quote(sys.executable)};"


def conda_environment() -> str:
    # A folder with this package alone: its neighbours must not hide conda's libraries.
    folder = SCRATCH / "path"
    folder.mkdir(parents=True, exist_ok=True)
    installed = files("propellers") or []
    metadata = [Path(path.locate()).parent for path in installed if path.name == "METADATA"]
    for target in (PACKAGE, *metadata):
        link = folder / target.name
        if link.resolve() != target.resolve():
            link.unlink(missing_ok=True)
            link.symlink_to(target)
    return (
        'export PROPELLERS_PYTHON="$CONDA_PREFIX/bin/python" '
        f'PYTHONPATH="$PWD"/{folder} PYTHONNOUSERSITE=1;'
    )
