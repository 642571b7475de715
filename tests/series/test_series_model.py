"""What a series carries beside its numbers."""

from dataclasses import replace

import h5py
import numpy as np
import pytest

from propellers.io.records import load_record, save_record
from propellers.series.cleaning import clean
from propellers.series.ephemeris import LinearEphemeris, MeanMotion
from propellers.series.model import Series
from propellers.series.sources import OwnSeries

SERIES = Series(
    time_s=np.array([3.0, 1.0, 2.0, 1.0]),
    value=np.array([0.3, 0.1, 0.5, 0.1]),
    line=np.array([10, 11, 12, 13]),
    instrument=np.array([0, 1, 0, 1]),
    instrument_names=("wide", "narrow"),
    notes=("Took a column.",),
)


def test_lines_and_instruments_follow_their_points_through_sorting_and_cleaning():
    cleaned = clean(SERIES, warn=lambda _: None)
    assert cleaned.line.tolist() == [11, 12, 10]
    assert cleaned.instrument.tolist() == [1, 0, 0]


@pytest.mark.parametrize("ephemeris", [MeanMotion(616.0, 1.0, 5.0, True), LinearEphemeris(9.0, 2)])
def test_a_record_keeps_every_field(tmp_path, ephemeris):
    save_record(tmp_path / "a.h5", OwnSeries(replace(SERIES, ephemeris=ephemeris)), "test")
    back = load_record(tmp_path / "a.h5").series
    assert back.ephemeris == ephemeris
    assert (back.instrument_names, back.notes) == (SERIES.instrument_names, SERIES.notes)
    assert back.line.tolist() == SERIES.line.tolist()


def test_a_record_without_the_optional_fields_opens(tmp_path):
    save_record(tmp_path / "a.h5", OwnSeries(SERIES), "test")
    with h5py.File(tmp_path / "a.h5", "r+") as file:
        for name in ("line", "instrument", "instrument_names", "notes"):
            del file["series"][name]
    back = load_record(tmp_path / "a.h5").series
    assert (back.line, back.instrument_names, back.notes) == (None, (), ())
