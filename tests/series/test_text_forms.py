"""Text as instruments and people write it, and the units that it states."""

from pathlib import Path

import numpy as np
import pytest

from propellers.errors import InputError

INPUTS = Path(__file__).parent / "inputs"  # all made up
NUMBERED = {"time_column": 1, "time_unit": "mjd", "value_column": 2}
MJD = 55000 + 10 * np.arange(14)
LAG = [0.0036, 0.3201, 0.2575, 0.0587, 0.144, 0.2921, 0.3738]
LAG += [0.4652, 0.4354, 0.5377, 0.8215, 0.7496, 0.6649, 0.1381]
ROWS = "55000.0 0.5 0.01\n55010.0 0.7 0.02\n55020.0 0.2 0.03\n"


@pytest.mark.parametrize(
    ("name", "layout"),
    [
        ("note_after_row.txt", NUMBERED),
        ("leading_rows_dropped.txt", NUMBERED),
        ("long_comment_head.txt", NUMBERED),
        ("fixed_width.txt", {"time_column": 3, "time_unit": "mjd", "value_column": 4}),
        ("header_with_spaces.txt", {}),
        ("header_with_spaces.txt", {"value_column": "lag(s)", "error_column": "lag Er"}),
        ("units_row.tsv", {}),
        ("units_row.tsv", {"time_column": "MJD", "value_column": "lag", "error_column": "e_lag"}),
    ],
)
def test_every_row_is_read(read, name, layout):
    series = read((INPUTS / name).read_bytes(), **layout)
    assert (series.time_s / 86400).tolist() == MJD.tolist()
    assert series.value.tolist() == LAG
    if "time_unit" not in layout:
        assert (series.value_unit, set(series.error)) == ("s", {0.01})


def test_a_file_without_times_asks_for_a_sampling_interval_and_takes_one(read):
    content = (INPUTS / "one_column.txt").read_text()
    with pytest.raises(InputError, match="sampling interval.*--sample-interval-s"):
        read(content, value_column=1)
    series = read(content.replace("0.3201", "NaN"), sample_interval_s=2)
    assert series.time_s.tolist() == [0, *range(4, 28, 2)]
    assert series.value.tolist() == [LAG[0], *LAG[2:]]
    with pytest.raises(InputError, match="decimal marks"):
        read(content.replace(".", ","), sample_interval_s=2, value_column=1)


def test_common_headers_need_no_options_and_what_was_taken_is_said(read):
    series = read("# MJD frequency(MHz) residual(us) uncertainty(ns)\n1 800 2 50\n2 900 3 60\n")
    np.testing.assert_allclose([series.value, series.error], [[2, 3], [0.05, 0.06]])
    assert series.notes == (
        "Took MJD as the time (in MJD), residual(us) as the value (in us) and uncertainty(ns) as"
        " the 1σ error.",
    )


def test_a_clock_file_is_known_by_its_name(read):
    series = read("# UTC(GBT) UTC(GPS)\n55000 1e-6 0.1\n55001 3e-6\n", name="gbt2gps.clk")
    assert (series.time_unit, series.value_unit, series.value[1]) == ("mjd", "s", 3e-6)


def test_a_date_and_its_time_of_day_may_be_two_columns(read):
    for gap in ", ":
        text = "Date,Time,value\n2005-04-30,01:00:00,1\n2005-04-30,03:00:00,2\n".replace(",", gap)
        assert np.ptp(read(text).time_s) == 7200


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("54990.0 0.1 0.01\nMJD lag error\n" + ROWS, 1),
        ("name MJD lag error\n" + ROWS.replace("550", "b 550") + "Total 165030 1.4 0.06\n", 5),
        ("MJD lag error\n" + ROWS + "Mean 0.47 0.02\n", 5),
        ("MJD lag error\n" + ROWS.replace("0.01\n", "0.01\nReceiver changed at 55005.5\n"), 3),
    ],
)
def test_a_line_that_is_left_out_is_named(read, text, line):
    assert read(text).value.tolist() == [0.5, 0.7, 0.2]
    assert f"does not fit the table (line {line})" in read.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "| time_s | value |\n|---|---|\n| 1 | 0 |\n| 2 | 0.5 |\n| 3 | 0.25 |",
        "id,time_s,value\nfirst,1,0\n2,2,0.5\n3,3,0.25",
        "time_s\tvalue\tRA\n1\t0\t12 30 45\n2\t0.5\n3\t0.25\t12 30 46",
        "time_s,value,2005,2006,2007\n1,0,7,7,7\n2,0.5,7,7,7\n3,0.25,7,7,7",
        "time_s value\n1 0 start\n2 0.5\n3 0.25",
        "time_s value\n1 0 fine night\n2 0.5 haze\n3 0.25 some thin cloud",
        "time_s\t\tvalue\n1 0\n2\t\t0.5\n3 \t0.25",
    ],
)
def test_rows_that_look_odd_are_still_rows(read, text):
    assert read(text).value.tolist() == [0, 0.5, 0.25]


@pytest.mark.parametrize("row", ["transit,{},{},BJD", "a,{},{}", "#1,{},{}"])
def test_the_first_row_is_not_taken_for_names_units_or_a_comment(read, row):
    text = "\n".join(row.format(day, day**2) for day in (1, 2, 3))
    assert read(text, time_column=2, time_unit="day", value_column=3).value.tolist() == [1, 4, 9]


def test_two_tabs_stand_around_a_missing_value(read):
    assert len(read("1\t\t0.1\t5\n2\t3\t0.1\n3\t4\t0.1\t\n4\t1\t0.1\n", **NUMBERED)) == 3


def test_fixed_widths_may_have_blank_cells_and_numbers_that_touch(read):
    rows = ["55000.0  1.50 0.1", "55010.0-12.25 0.2", "55020.0       0.3", "55030.0  2.75 0.4"]
    assert read("\n".join(rows), **NUMBERED).value.tolist() == [1.5, -12.25, 2.75]
    assert "missing value (line 3)" in read.warnings[0]


@pytest.mark.parametrize(
    ("header", "layout", "time_s", "value", "error"),
    [
        ("time_s lon(deg) e_lon(mas)", {"angle_unit": "deg"}, 1, 1, 1 / 3.6e6),
        ("time_s lon(rad) e_lon", {"angle_unit": "deg"}, 1, 180 / np.pi, 1),
        ("time_s longitude_deg error_arcsec", {}, 1, 1, 1 / 3600),
        ("time(h) lag_ms lag_err_us", {}, 3600, 1, 1e-3),
        ("time(h) lag(ms) error(s)", {"time_unit": "day", "value_unit": "us"}, 3600, 1e3, 1e6),
        ("t value error\nmin Jy mJy", {}, 60, 1, 1e-3),
        ("BJD-2457000 value error", {"time_column": 1}, 86400, 1, 1),
    ],
)
def test_a_stated_unit_is_converted(read, header, layout, time_s, value, error):
    series = read(f"{header}\n1 1 1\n2 2 2\n", **layout)
    first = series.time_s[0], series.value[0], series.error[0]
    assert first == pytest.approx((time_s, value, error))


REFUSALS = {
    "line 3: 'GASP' stands where column 3 has numbers": "MJD lag error flag\n"
    + ROWS.replace("\n", " GASP\n").replace(" 0.7", ""),
    "line 5: other names or units": f"MJD lag error\n{ROWS}MJD error lag\n{ROWS}",
    "line 2: cannot tell which column each unit": "MJD lag error\nd ms\n" + ROWS,
    "line 3: MJD '5501O.0' is not a number": "MJD lag error\n" + ROWS.replace("55010", "5501O"),
    "line 2: MJD 'about 55000' is not a number": "MJD,lag\nabout 55000,1\n55010,2\n55020,3\n",
    "one name for each column": "MJD lag\n" + ROWS,
    r"error\(deg\) is in deg, which does not convert to s": "MJD lag(s) error(deg)\n" + ROWS,
    "date is split over several columns": "year month value\n2001 1 0.5\n2001 2 0.7\n",
    "holds times but no values": "time_utc\n2005-04-30T15:52:44\n2005-05-01T05:48:15\n",
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_a_refusal_names_the_true_cause(read, cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSALS[cause])


def test_a_file_name_stays_text(read):
    name = "<b>{0} $x_{1}$ [a]*%s.csv"
    assert read("time_s,value\n1,1\n2,\n3,2\n", name=name).name.endswith(name)
    assert name in read.warnings[0]


@pytest.mark.parametrize("damage", [b"\0", b"\0" * 2, b"\0" * 511, b"\0" * 4096])
@pytest.mark.parametrize("rest", [b"", b"4,1\n5,9\n"])
def test_nul_bytes_in_a_text_are_named(read, damage, rest):
    with pytest.raises(InputError, match="holds NUL bytes"):
        read(b"time_s,value\n1,2\n2,5\n3,4\n" + damage + rest)
