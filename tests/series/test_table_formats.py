"""Astronomers' tables, workbooks and gzip, and the limits on their size."""

import gzip
import io
import zipfile
from datetime import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from astropy.io import fits
from astropy.table import MaskedColumn, QTable, Table

from propellers.errors import InputError
from propellers.io.tables import astronomy, delimited, limits

INPUTS = Path(__file__).parent / "inputs"  # all made up
TABLE = Table(
    {
        "MJD": [54000.125, 54030.5, 54060.0, 54090.0],
        "Lon": MaskedColumn([0.5, -0.25, 7.0, 0.125], mask=[False, False, True, False]),
        "e_Lon": [3.6, 7.2, 3.6, 36.0],
    },
    units=["d", "deg", "arcsec"],
)
FORMATS = ["fits", "votable", "ascii.ipac", "ascii.ecsv", "ascii.mrt"]


def written(table, form, **options):
    file = io.StringIO() if form.startswith("ascii") else io.BytesIO()
    table.write(file, format=form, **options)
    content = file.getvalue()
    return content if isinstance(content, bytes) else content.encode()


def workbook(*sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"night {number}")
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("form", FORMATS)
def test_each_format_brings_its_units_and_masks(read, form, pack):
    series = read(pack(written(TABLE, form)))
    assert (series.time_s / 86400).tolist() == [54000.125, 54030.5, 54090.0]
    np.testing.assert_allclose(
        [series.value, series.error], [[0.5, -0.25, 0.125], [1e-3, 2e-3, 1e-2]]
    )
    assert "1 row with a missing value" in read.warnings[0]


@pytest.mark.parametrize("method", ["null_value", "data_mask"])
def test_a_masked_quantity_is_not_read_as_a_number(read, method):
    assert len(read(written(QTable(TABLE), "ascii.ecsv", serialize_method=method))) == 3


def test_a_masked_value_is_left_out_with_a_warning(read):
    assert len(read((INPUTS / "masked_value.ecsv").read_bytes())) == 13
    assert "missing value (line 27)" in read.warnings[0]


@pytest.mark.parametrize("layout", [{}, {"angle_unit": "deg"}])
def test_errors_in_another_unit_are_converted(read, layout):
    names = {"time_column": "MJD", "longitude_column": "Lon", "error_column": "e_Lon"}
    series = read((INPUTS / "errors_in_other_unit.ecsv").read_bytes(), **names, **layout)
    np.testing.assert_allclose(series.error, [0.003] * 14)


def test_a_time_delta_may_be_ignored_or_be_the_time(read):
    content = (INPUTS / "time_delta.ecsv").read_bytes()
    assert len(read(content)) == 14
    assert read(content, time_column="elapsed").time_s[-1] == 390 * 86400


def test_a_workbook_keeps_its_dates_rows_and_sheets(read):
    rows = [["Night #1"], [], ["Date", "O-C (s)", "note"]]
    rows += [[datetime(2005, 4, 30, 6), 1.234, 'a "b",\tc'], [datetime(2005, 5, 1), -2]]
    content = workbook(rows, [["time_s", "value"], [1, 5], [2, 6]])
    series = read(content)
    assert (np.ptp(series.time_s), series.value.tolist()) == (18 * 3600, [1.234, -2])
    assert series.line.tolist() == [4, 5]
    assert "only number 1 of its tables" in read.warnings[0]
    assert read(content, sheet="night 2").value.tolist() == [5, 6]


def test_a_cover_sheet_is_passed_over(read):
    assert len(read(workbook([["Exported from the log"]], [["MJD", "lag"], [1, 5], [2, 6]]))) == 2
    assert "only number 2 of its tables" in read.warnings[0]


def test_a_fits_table_may_be_chosen(read):
    other = Table({"time_s": [1.0, 2.0], "value": [5, 6], "spectrum": np.ones((2, 3))})
    hdus = fits.HDUList([fits.PrimaryHDU(), fits.table_to_hdu(TABLE), fits.table_to_hdu(other)])
    hdus.writeto(file := io.BytesIO())
    assert read(file.getvalue(), sheet=2).value.tolist() == [5, 6]


def test_a_votable_that_links_to_its_data_is_not_followed(read, tmp_path):
    text = written(TABLE, "votable", tabledata_format="binary").decode()
    assert len(read(text)) == 3
    with pytest.raises(InputError, match="refers to data elsewhere"):
        read(text.replace("<STREAM", f'<STREAM href="{(tmp_path / "rows").as_uri()}"'))


def test_an_ipac_sign_under_a_bar_is_refused(read):
    with pytest.raises(InputError, match="line 3: a cell runs under"):
        read("| MJD   | lag |\n  55000   0.5\n  55010 -10.5\n")


@pytest.mark.parametrize("form", ["fits", "votable", "gzip", "xlsx"])
def test_a_truncated_file_is_refused(read, form):
    if form in FORMATS:
        content = written(TABLE, form)[: 5790 if form == "fits" else -200]
    else:
        content = (workbook([[1, 2]]) if form == "xlsx" else gzip.compress(b"1 2\n3 4"))[:-9]
    with pytest.raises(InputError, match="not a valid|truncated"):
        read(content)


@pytest.fixture
def no_parsing(monkeypatch):
    def fail(*_arguments, **_keywords):
        pytest.fail("an oversized table was parsed before it was refused")

    for name in ("astropy.io.ascii.read", "astropy.io.votable.parse", "openpyxl.load_workbook"):
        monkeypatch.setattr(name, fail)
    monkeypatch.setattr(delimited, "_split_lines", fail)
    monkeypatch.setattr(astronomy, "_as_table", fail)


def test_one_row_too_many_is_refused_before_any_is_parsed(read, no_parsing):
    with pytest.raises(InputError, match="limit of 1000000 rows"):
        read("time_s,value\n" + "1,2\n" * 1_000_001)


@pytest.mark.parametrize("form", [*FORMATS, "xlsx"])
def test_every_format_has_the_same_limit_on_rows(read, monkeypatch, no_parsing, form):
    content = workbook([["MJD", "lag"], *[[1, 2]] * 4]) if form == "xlsx" else written(TABLE, form)
    monkeypatch.setattr(limits, "MAX_ROWS", 3)
    with pytest.raises(InputError, match="limit of 3 rows"):
        read(content)


def test_small_files_that_unpack_past_the_limit_are_refused(read, monkeypatch, no_parsing):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2_000_000)
    rows = b"1 2\n" * 600_000
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.writestr("xl/sharedStrings.xml", rows)
    for content in (gzip.compress(rows), file.getvalue()):
        with pytest.raises(InputError, match="limit of 2 MB"):
            read(content)
