"""Where the workflow, its config and its data are, in a checkout and in an installed wheel."""

import hashlib
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


def project_root() -> Path:
    """The folder that holds the Snakefile. A wheel carries it inside the package."""
    packaged = PACKAGE / "packaged"
    return packaged if packaged.is_dir() else PACKAGE.parents[1]


def locate(path: str | Path) -> Path:
    """The working directory's copy of a file, unless only the project has one."""
    path = Path(path)
    packaged = project_root() / path
    return packaged if packaged.exists() and not path.exists() else path


def source_hash(*names: str) -> str:
    """A hash of the named modules and folders of this package, blind to their place and dates."""
    digest = hashlib.sha256()
    for name in names:
        path = PACKAGE / name
        for source in sorted(path.rglob("*.py")) if path.is_dir() else [path]:
            digest.update(source.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
