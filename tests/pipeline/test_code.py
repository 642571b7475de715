"""Which edits to the package make the workflow analyse or draw again."""

import shutil

import pytest

from propellers.pipeline import code


@pytest.mark.parametrize(
    ("edited", "analyses", "draws"),
    [("theory.py", True, True), ("report/style.py", False, True), ("cli/job.py", False, False)],
)
def test_an_edit_reaches_the_rules_that_it_bears_on(tmp_path, monkeypatch, edited, analyses, draws):
    def checksums():
        return code.checksum(without=code.DRAWING_ONLY), code.checksum()

    before = checksums()
    copy = shutil.copytree(code.PACKAGE, tmp_path / "copy", ignore=shutil.ignore_patterns("*.pyc"))
    monkeypatch.setattr(code, "PACKAGE", copy)
    (copy / edited).write_text((copy / edited).read_text() + "EDITED = True\n")
    assert [old != new for old, new in zip(before, checksums(), strict=True)] == [analyses, draws]
