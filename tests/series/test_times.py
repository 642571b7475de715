"""Dates, time scales and leap seconds, in files, in forecasts and from Python."""

import io
import json
from datetime import UTC, datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from astropy import units as u
from astropy.io import fits
from astropy.table import MaskedColumn, Table
from astropy.time import Time
from astropy.utils import iers
from click.testing import CliRunner

import propellers
from propellers.cli.fit import fit
from propellers.errors import InputError
from propellers.series.arrays import as_series, as_times_of
from propellers.series.layout import Layout
from propellers.series.reading import read_series
from propellers.series.time_scales import convert
from propellers.series.times import parse_date

INPUTS = Path(__file__).parent / "inputs"  # all made up
DATES = np.datetime64("2010-01-01T05:47:45") + np.array([0, 100_000, 250_000])
UNIX_S = DATES.astype(int)
VALUES = [1.0, 3.0, 2.0]


def longitudes(name):
    return read_series(INPUTS / name, Layout(mean_motion_deg_day=617))


@pytest.mark.parametrize(
    ("date", "scale", "ahead_s"),
    [
        ("2012-06-30T23:59:59", "tai", 34),
        ("2012-07-01T00:00:00", "tai", 35),
        ("2020-01-01T00:00:00", "gps", 18),
        ("2020-01-01T00:00:00", "tt", 69.184),
        ("2090-01-01T00:00:00", "tdb", 69.184),
    ],
)
def test_scales_differ_by_their_published_offsets(monkeypatch, date, scale, ahead_s):
    monkeypatch.setattr(iers.iers, "download_file", lambda *_, **__: pytest.fail("a download"))
    utc_s = np.datetime64(date).astype(float)
    assert convert(utc_s, "utc", scale) - utc_s == pytest.approx(ahead_s, abs=2e-3)
    assert convert(convert(utc_s, "utc", scale), scale, "utc") == pytest.approx(utc_s, abs=1e-5)


@pytest.mark.parametrize("name", ["mjd_utc.csv", "jd_tdb.csv"])
def test_one_orbit_on_any_scale_gives_the_same_residuals_and_forecast(name):
    pair = longitudes(name), longitudes("mjd_utc_twin.csv")
    np.testing.assert_allclose(pair[0].value, pair[1].value, atol=3e-5)  # a second is 7e-3
    for date in ("2012-01-01T00:00:00Z", "2012-01-01", "2012-01-01T00:01:06.184 TT"):
        own, twin = (
            each.ephemeris.longitude_deg(parse_date(date, each.time_unit, each.time_scale))
            for each in pair
        )
        assert own == pytest.approx(twin, abs=3e-5)


@pytest.mark.parametrize(
    ("header", "layout"),
    [
        ("JD (UTC)", {}),
        ("# TIMESYS = UTC\nJD", {}),
        ("JD", {"time_scale": "utc"}),
    ],
)
def test_mid_times_in_utc_have_no_jumps(read, header, layout):
    cycle = np.arange(0, 3000, 100)
    jd = (Time("2005-01-10") + 1.25 * cycle * u.day).jd
    text = "\n".join([f"{header},epoch", *map("{},{}".format, jd, cycle)])
    series = read(text, **layout)
    assert np.abs(series.value).max() < 1e-3
    np.testing.assert_allclose(series.ephemeris.mid_time_s(series.time_s), jd * 86400, 0, 1e-3)


def test_rows_on_different_scales_are_brought_to_one(read):
    tdb = Time("2015-01-10", scale="tdb") + 1.25 * np.arange(9) * u.day
    rows = [
        f"{i},{t.jd},BJD_TDB" if i % 3 else f"{i},{t.utc.jd},BJD_UTC" for i, t in enumerate(tdb)
    ]
    series = read("\n".join(["epoch,mid_time,time_system", *rows]))
    assert series.time_scale == "tdb"
    assert np.abs(series.value).max() < 1e-3


def test_a_fits_file_states_its_scale(read):
    series = read_series(INPUTS / "time_column.fits")
    truth = Table.read(INPUTS / "time_column.fits", astropy_native=True)["time"]
    assert (len(series), series.time_scale) == (40, "utc")
    np.testing.assert_allclose(series.time_s, truth.datetime64.astype(int) / 1e9, 0, 1e-5)
    hdu = fits.table_to_hdu(Table({"MJD": [55000.0, 55001.0, 55003.0], "value": VALUES}))
    hdu.header["TIMESYS"] = "TT"
    hdu.writeto(file := io.BytesIO())
    assert read(file.getvalue()).time_scale == "tt"


def test_a_workbook_keeps_the_time_of_day():
    book, twin = (read_series(INPUTS / f"date_and_time{end}") for end in (".xlsx", "_twin.csv"))
    assert book.time_s.tolist() == twin.time_s.tolist()
    assert book.time_s[0] == UNIX_S[0]


@pytest.mark.parametrize(
    "text",
    [
        "time,value,date\n01:00,1,2005-04-30\n03:00,2,2005-04-30",
        "obs_date,time_utc,value\n2005-04-30 00:00:00,1:00 AM,1\n2005-04-30 00:00:00,3:00 AM,2",
        "date,exposure,UT,value\n30-Apr-05,0:05,01:00,1\n30-Apr-05,0:05,03:00,2",
    ],
)
def test_the_time_of_day_may_be_in_any_column(read, text):
    assert read(text).time_s.tolist() == [1114822800, 1114830000]


def test_whole_days_are_joined_to_their_time_of_day(read):
    series = read("date,time,value\n40179,06:00,1\n40180,18:00,2", time_unit="day")
    assert (series.time_s / 86400).tolist() == [40179.25, 40180.75]


def test_decimal_hours_beside_a_date_are_not_dropped(read):
    with pytest.raises(InputError, match="UT seems to hold times of day"):
        read("date,UT,value\n2005-04-30,1.5,1\n2005-05-01,3.25,2")


ZONED = pd.to_datetime(DATES).tz_localize("UTC").tz_convert(timezone(timedelta(hours=-7)))


@pytest.mark.parametrize(
    "times",
    [
        DATES,
        DATES.astype(str),
        DATES.tolist(),
        [each.replace(tzinfo=UTC) for each in DATES.tolist()],
        ZONED,
        pd.Series(ZONED),
        Time(DATES),
        list(Time(DATES)),
        UNIX_S / 86400 * u.day,
        pd.to_timedelta(UNIX_S, unit="s"),
        [timedelta(seconds=int(each)) for each in UNIX_S],
        Time(DATES).tai - Time(DATES[0]).tai + UNIX_S[0] * u.s,
    ],
    ids=lambda times: type(times).__name__,
)
def test_python_times_become_seconds(times):
    np.testing.assert_allclose(as_series(times, VALUES, None, False).time_s, UNIX_S, 0, 1e-5)


def test_missing_dates_and_masked_quantities_are_left_out():
    times = pd.Series(ZONED).where([True, False, True])
    masked = MaskedColumn(VALUES, mask=[False, True, False], unit="ms")
    for arguments in ((times, VALUES), (DATES, masked)):
        with pytest.warns(UserWarning, match="left out 1"):
            assert as_series(*arguments, None, False).value.tolist() == [1, 2]


def test_dates_of_a_forecast_are_brought_to_the_series_scale():
    series = as_series(Time(DATES, scale="tai"), VALUES, None, False)
    new_year = datetime(2020, 1, 1, tzinfo=UTC)
    assert as_times_of(series, "at_s", new_year) == new_year.timestamp() + 37
    with pytest.raises(InputError, match="at_s holds dates, but time_s does not"):
        as_times_of(as_series(UNIX_S, VALUES, None, False), "at_s", new_year)


def test_quantities_are_converted():
    series = as_series(UNIX_S, VALUES * u.arcmin, 36 * u.arcsec, True)
    np.testing.assert_allclose([series.value * 60, series.error], [VALUES, [0.01] * 3])
    series = as_series(UNIX_S, VALUES * u.ms, 5 * u.us, False)
    assert (series.value_unit, series.error[0]) == ("ms", pytest.approx(0.005))
    with pytest.raises(InputError, match="error is in m, not in ms"):
        as_series(UNIX_S, VALUES * u.ms, 5 * u.m, False)


def test_the_public_functions_give_the_same_for_dates_and_quantities():
    walk_deg = 1e-3 * np.random.default_rng(0).normal(size=30).cumsum().cumsum()
    dates = pd.date_range("2010-01-01", periods=31, freq="10D", tz=UTC)
    unix_s = np.array([date.timestamp() for date in dates])
    options = {"longitude": True, "compare": False}
    plain = propellers.forecast(
        unix_s[:-1], walk_deg, 1e-4, at_s=unix_s[-1], semimajor_axis_m=1.2e8, **options
    )
    rich = propellers.forecast(
        dates[:-1],
        list(60 * walk_deg * u.arcmin),
        0.36 * u.arcsec,
        at_s=dates[-1],
        semimajor_axis_m=1.2e5 * u.km,
        **options,
    )
    np.testing.assert_allclose([rich.value, rich.delta_a_m], [plain.value, plain.delta_a_m], 1e-5)


@pytest.mark.parametrize("name", ["mjd_utc_twin.csv", "mjd_utc.csv", "jd_tdb.csv"])
def test_a_forecast_in_utc_is_the_same_from_every_scale(name):
    options = ["--mean-motion-deg-day=617", "--forecast=2012-01-01T00:00:00Z", "--draws=19"]
    printed = CliRunner().invoke(fit, [str(INPUTS / name), *options, "--json"]).stdout
    assert json.loads(printed)["forecast"]["longitude_deg"] == pytest.approx([17.558], abs=2e-3)
