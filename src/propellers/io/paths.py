"""Where the workflow, its config and its data are, in a checkout and in an installed wheel."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


def project_root() -> Path:
    """The folder that holds the Snakefile. A wheel carries it inside the package."""
    packaged = PACKAGE / "packaged"
    return packaged if packaged.is_dir() else PACKAGE.parents[1]


def user_path(path: str | Path) -> Path:
    """A path as a user gave it, in which `~` is the home folder."""
    return Path(os.path.expanduser(path))  # unlike Path's, it leaves a name such as ~draft alone


def locate(path: str | Path) -> Path:
    """The working directory's copy of a file, unless only the project has one."""
    path = user_path(path)
    packaged = project_root() / path
    return packaged if packaged.exists() and not path.exists() else path
