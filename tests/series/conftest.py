import pytest

from propellers.series.layout import Layout
from propellers.series.reading import read_series


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a series file. `read.warnings` holds those of the last call."""

    def read(content, warn=None, name="series.txt", **layout):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        read.warnings = []
        return read_series(path, Layout(**layout), warn or read.warnings.append)

    return read
