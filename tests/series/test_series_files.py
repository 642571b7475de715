"""Series files as people have them: the clean file's result, or a refusal that names the cause."""

import numpy as np
import pytest
from astropy.table import Table
from astropy.time import Time

from propellers.errors import InputError
from propellers.series.times import parse_date, utc_seconds

HEADER = "time_day,longitude_deg,error_deg"
ROWS = ["0.5,-0.125,0.01", "2.25,0.25,0.02", "1500.125,0.0625,0.015", "1600,-0.5,0.01"]
CLEAN = "\n".join([HEADER, *ROWS]) + "\n"
DAYS, LONGITUDES, ERRORS = np.array([row.split(",") for row in ROWS], dtype=float).T


def assert_clean(series):
    np.testing.assert_allclose(series.time_s, DAYS * 86400)
    np.testing.assert_allclose(series.value, LONGITUDES, atol=1e-9)
    np.testing.assert_allclose(series.error, ERRORS)


def each_line(change):
    return "\n".join(change(line) for line in CLEAN.splitlines())


SPELLINGS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas between spaces": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal commas": each_line(lambda x: '"' + x.replace(",", '" "') + '"')
    .replace(".", ",")
    .replace(" ", ","),
    "grouped thousands": CLEAN.replace("1500.125", '"1,500.125"').replace("1600", '"1,600"'),
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows text": ("Blériot\n" + CLEAN).replace("\n", "\r\n").encode("cp1252"),
    "short UTF-8": "# σ\n" + CLEAN,
    "upper case": CLEAN.upper(),
    "units in brackets": CLEAN.replace(HEADER, "Time (day),Longitude [deg],Error (deg)"),
    "column order": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "extra columns": each_line(lambda line: f'"a, #b\nc",{line},x').replace("b\nc", "b", 1),
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "title": "Longitudes, 2005 to 2009\nvalue of the week\n\n" + CLEAN,
    "header behind #": "# Blériot\n# " + CLEAN,
    "remark like a header": "# time_day, longitude_deg, error_deg\n" + CLEAN,
    "comments": CLEAN.replace("0.02\n", "0.02 # dim\n# 7,7,7\n"),
    "header with a comment": CLEAN.replace("error_deg", "error_deg # days, degrees"),
    "a column named #": "#," + CLEAN.replace("\n", "\n7,").removesuffix("7,"),
    "labels that start with #": "id," + CLEAN.replace("\n", "\n#7,").removesuffix("#7,"),
    "a label with # between spaces": each_line(lambda x: x.replace(",", " #7 ", 1))
    .replace("#7", "camera", 1)
    .replace(",", " "),
    "a row commented out": CLEAN + "#1700,0.1,0.01\n",
    "full-width digits": CLEAN.replace("0.25", "０．２５"),
    "unsorted": "\n".join([HEADER, *ROWS[::-1]]),
    "repeated row": CLEAN + ROWS[1],
    "typographic minus": CLEAN.replace("-", "−"),
    "wrapped": CLEAN.replace("-0.125", "359.875").replace("-0.5", "359.5"),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_give_the_clean_result(read, name):
    assert_clean(read(SPELLINGS[name]))


def test_a_comment_that_could_be_a_row_is_named(read):
    assert len(read("camera,time_s,value\na,1,1\n#b,2,5\nc,3,2\n")) == 2
    assert "took line 3 for a comment" in read.warnings[0]


def test_options_name_the_columns(read):
    body, units = "\n".join(ROWS), {"time_unit": "day", "angle_unit": "deg"}
    assert_clean(read(body, time_column=1, longitude_column="2", error_column=3, **units))
    names = {"time_column": "t", "longitude_column": "$Δλ_%", "error_column": "σ"}
    assert_clean(read("t,$Δλ_%,σ\n" + body, **names, **units))
    arcseconds = read(CLEAN, angle_unit="arcsec")
    np.testing.assert_allclose(
        [arcseconds.value, arcseconds.error], np.array([LONGITUDES, ERRORS]) / 3600
    )
    assert read(CLEAN, error_column="none").error is None


@pytest.mark.parametrize("form", ["ecsv", "mrt"])
def test_astronomers_tables_bring_their_units(read, tmp_path, form):
    columns = {"Epoch": DAYS, "Lon": LONGITUDES, "e_Lon": ERRORS * 3600}
    Table(columns, units=["d", "deg", "arcsec"]).write(tmp_path / "t", format=f"ascii.{form}")
    text = (tmp_path / "t").read_text()
    names = {"time_column": "Epoch", "longitude_column": "Lon", "error_column": "e_Lon"}
    assert_clean(read(text, **names))
    with pytest.raises(InputError, match=f"line {len(text.splitlines()) - 2}: e_Lon"):
        read(text.replace("72.0", "-2.0"), **names)


def test_ecsv_time_column(read, tmp_path):
    table = Table({"time": Time(53000 + DAYS, format="mjd"), "value": LONGITUDES})
    table.write(tmp_path / "t.ecsv")
    series = read((tmp_path / "t.ecsv").read_text())
    np.testing.assert_allclose(series.time_s, (53000 - 40587 + DAYS) * 86400, atol=1.1, rtol=0)


def test_full_longitudes_need_the_mean_motion(read):
    days = np.sort(np.random.default_rng(0).uniform(0, 1500, 30))
    residual = 0.1 * np.sin((days - days[0]) / 200)
    rows = zip(days, (residual + 616.7 * (days - days[0])) % 360, strict=True)
    text = "time_day,longitude_deg\n" + "\n".join(f"{day},{angle}" for day, angle in rows)
    with pytest.raises(InputError, match="wrap at 360"):
        read(text)
    about_line = residual - np.polyval(np.polyfit(days, residual, 1), days)
    np.testing.assert_allclose(read(text, mean_motion_deg_day=616.7).value, about_line, atol=1e-8)


def test_what_is_left_out_is_named_in_a_warning(read):
    warnings = []
    assert_clean(read(CLEAN + "1700,,0.01\n1800,0.1,NaN\n", warnings.append))
    assert read(CLEAN.replace("error_deg", "seeing_err"), warnings.append).error is None
    assert "2 rows with a missing value (lines 6, 7)" in warnings[0]
    assert "seeing_err is not used" in warnings[1]


@pytest.mark.parametrize(
    "text",
    [
        "2005-04-30T15:52:44",
        "2005-04-30 15:52:44.000Z",
        "2005-04-30T17:52:44+02:00",
        "2005-04-30T15:52:44,0",
        "2005-120T15:52:44",
        "30.04.2005 15:52:44",
        "4/30/2005 3:52:44 PM",
        "30 Apr 2005 15:52:44 UTC",
    ],
)
def test_dates(text):
    assert utc_seconds(text) == np.datetime64("2005-04-30T15:52:44").astype(int)


def test_dates_that_read_two_ways(read):
    text = "time_utc,value\n01/02/2005,1\n03/02/2005,2\n"
    with pytest.raises(InputError, match="line 2.*day first or month first"):
        read(text)
    assert np.ptp(read(text, date_order="dmy").time_s) == 2 * 86400
    assert np.ptp(read(text, date_order="mdy").time_s) == 59 * 86400
    assert np.ptp(read(text + "13/02/2005,3").time_s) == 12 * 86400


def test_forecast_dates_in_each_calendar():
    noon = "2000-01-01T12:00"
    assert parse_date(noon, "jd", "") == parse_date("2451545", "jd", "")
    assert parse_date(noon, "mjd", "") == parse_date("51544.5", "mjd", "")
    assert parse_date(noon, "year", "") == pytest.approx(parse_date("2000", "year", ""), abs=1e-3)
    with pytest.raises(InputError, match="must be a number"):
        parse_date(noon, "day", "")


REFUSALS = {
    "line 3: longitude_deg 'inf' is infinite": CLEAN.replace(",0.25", ",inf"),
    "line 3: error_deg '0' is not positive": CLEAN.replace("0.02", "0"),
    "line 3: error_deg '-1' is not positive": CLEAN.replace("0.02", "-1"),
    "line 3: time_day '#DIV/0!' is not a number": CLEAN.replace("2.25", "#DIV/0!"),
    "line 3: 4 cells in a table of 3": CLEAN.replace("2.25", "2,25"),
    "line 3: 2 cells in a table of 3": CLEAN.replace(",0.25", "").replace(",", " "),
    "could mean 1600 or 1.600": "time_s;value\n1,600;2\n5;3\n",
    "never closed": CLEAN.replace("2.25", '"2.25'),
    "constant": "time_s,value\n1,2\n2,2\n3,2\n",
    "binary": b"\x89HDF\r\n\x1a\n\0\0\0\0\x08\x08" * 9,
    "empty": "",
    "no rows": HEADER,
    "no time column": "\n".join(ROWS),
    "unit of column time is unknown": CLEAN.replace("time_day", "time"),
    "no longitude_deg or value column": CLEAN.replace("longitude_deg", "lon"),
    "appears 2 times": CLEAN.replace("error_deg", "Longitude_deg"),
    "not a valid ECSV": "# %ECSV 1.0\n" + CLEAN,
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusals_are_one_line_that_names_the_file(read, cause):
    with pytest.raises(InputError, match=f"series.txt.*{cause}") as refusal:
        read(REFUSALS[cause])
    assert "\n" not in str(refusal.value)
