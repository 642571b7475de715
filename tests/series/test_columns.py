"""What a file's columns mean by default: errors, objects, instruments and kinds of event."""

from pathlib import Path

import numpy as np
import pytest

from propellers.errors import InputError
from propellers.series.layout import Layout
from propellers.series.reading import read_series
from propellers.stats.analysis import Analysis

INPUTS = Path(__file__).parent / "inputs"  # all made up
PERIOD = {"period_days": 1.73123}


def example(name, **layout):
    return read_series(INPUTS / name, Layout(**layout))


@pytest.mark.parametrize(
    ("name", "layout"),
    [
        ("hash_column.csv", {}),
        ("scale_column.csv", {**PERIOD, "time_column": 1, "time_unit": "jd", "error_column": 2}),
        ("margin_note.xlsx", PERIOD),
        ("midtime_header.csv", {}),
        ("event_kind.csv", {"instrument_column": "kind"}),
        ("event_kind.csv", {}),
        ("event_kind.csv", PERIOD),
    ],
)
def test_every_mid_time_is_read(name, layout):
    series = example(name, **layout)
    assert (len(series), series.time_unit) == (24, "jd")
    assert series.ephemeris.period_s / 86400 == pytest.approx(1.7312345, abs=3e-7)
    np.testing.assert_allclose(series.error, 0.0003 * 86400)


@pytest.mark.parametrize(("name", "terms"), [("sigma_deg.csv", ("walk",)), ("oc_error.tsv", ())])
def test_error_bars_leave_no_false_suspects(name, terms):
    analysis = Analysis(example(name))
    result = analysis.fit(0, 19)
    assert (result.best.terms, result.suspects) == (terms, ())


def test_a_hash_in_an_instruments_name_tells_it_apart():
    series = example("hash_instrument.csv", instrument_column="instrument")
    assert sorted(series.instrument_names) == ["camera #1", "camera #2"]
    [offset] = Analysis(series).fit(0, 19).best.offsets[-1:]
    assert abs(offset) == pytest.approx(1.02, abs=0.01)


def test_instruments_get_offsets_unless_they_are_pooled_on_request():
    series = example("two_instruments.csv")
    assert sorted(series.instrument_names) == ["NAC", "WAC"]
    assert "Each instrument gets an offset of its own." in series.notes
    best = Analysis(series).fit(0, 19).best
    assert (best.terms, abs(best.offsets[-1])) == (("walk",), pytest.approx(0.05, abs=0.003))
    assert example("two_instruments.csv", instrument_column="none").instrument is None


def test_several_objects_are_refused_but_spellings_of_one_are_not(read):
    with pytest.raises(InputError, match="several objects, 'A', 'B'.* --where object=A"):
        example("two_moonlets.csv")
    assert len(read("Target name,time_s,value\nWASP-12 b,1,1\nwasp-12b,2,3\n,3,2")) == 3


@pytest.mark.parametrize(
    ("header", "error"),
    [
        ("longitude_deg,lon_err,airmass", 2),
        ("value,time_err,σ", 3),
        ("lag,±,flag", 2),
        ("O-C,O-Cerr,flag", 2),
        ("flux,e_mag,flux_unc", 3),
        ("lag,err_plus,err_minus", 2.5),
        ("flux,mag,mag_err", None),
    ],
)
def test_the_errors_are_found_by_their_name(read, header, error):
    layout = {"value_column": 2} if header.startswith("flux") else {}
    series = read(f"time_s,{header}\n1,1,2,3\n2,2,2,3\n", **layout)
    assert error == (None if series.error is None else series.error[0])


def test_errors_that_may_be_another_columns_are_refused(read):
    with pytest.raises(InputError, match="errors of flux are in 'sigma'; give --error-column"):
        read("time_s,flux,mag,sigma\n1,1,2,3\n2,2,2,3\n", value_column="flux")
