"""A table in any mixture of forms reads back whole, or is refused. It is never misread."""

import numpy as np
from table_writer import TableWriter

from propellers.errors import InputError

TABLES = 400


def test_a_table_reads_back_whole_or_is_refused(read):
    forms, forms_read, refused = set(), set(), 0
    for seed in range(TABLES):
        written = TableWriter(seed).write()
        forms.update(written.forms)
        try:
            series = read(written.content, **written.layout)
        except InputError as refusal:
            assert "\n" not in str(refusal)
            refused += 1
            continue
        case = f"seed {seed}: {written.forms}"
        columns = [series.time_s / 86400, series.value]
        columns += [] if series.error is None else [series.error]
        np.testing.assert_allclose(np.transpose(columns), written.points, rtol=1e-12, err_msg=case)
        assert series.line.tolist() == written.lines, case
        assert any("missing value" in each for each in read.warnings) == written.has_gap, case
        forms_read.update(written.forms)
    # Refusing everything would also never misread.
    assert forms_read == forms
    assert refused < 0.1 * TABLES
