"""The check of the docs' numbers must itself notice a wrong one."""

import json

import pytest
from quoted import Results, check, pages, untied_intervals

STUDY = """Of 7 variants, none changes the kick by over 12%.

| Variant | Kick (m) | Ratio |
|---|---|---|
| run 9 | 0.875 (0.848 to 0.903) | |
| run 17 | 1.18 (1.17 to 1.19) | 1.35 ± 0.02 |
"""


@pytest.fixture
def results(tmp_path):
    row = {"paper": 1.5, "verdict": "differs", "note": "The mean is 0.88."}
    rows = [
        {**row, "id": "kick", "value": 0.847, "interval": [0.808, 0.942]},
        {**row, "id": "slope", "value": -0.834, "interval": [-0.87, -0.793]},
        {**row, "id": "absent", "value": None, "interval": None},
    ]
    (tmp_path / "scorecard.json").write_text(json.dumps(rows))
    (tmp_path / "values.json").write_text(json.dumps({"d": "1.23e-04 m²/s"}))
    (tmp_path / "studies").mkdir()
    (tmp_path / "studies/box.md").write_text(STUDY, encoding="utf-8")
    return Results(tmp_path)


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("kick", "0.85 m (0.81 to 0.94)", "0.88 m (0.85 to 0.90)"),  # those of another place
        ("kick", "85%", "88%"),
        ("slope", "−0.83 (−0.87 to\n−0.79)", "0.83 (−0.87 to\n−0.80)"),
        ("kick.paper", "1.5 m", "1.4 m"),
        ("kick.interval", "0.81 to 0.94 m", "0.85 to 0.94 m"),
        ("kick.verdict", "differs", "reproduced"),
        ("kick / mean is", "0.88", "0.85"),
        ("d", "1.2e-4 m²/s", "1.3e-4 m²/s"),
        ("box / by over", "12%", "7%"),
        ("box / run 17 / Kick (m)", "1.18 (1.17 to 1.19)", "0.88 (0.85 to 0.90)"),
        ("box / run 17 / Ratio", "1.35 ± 0.02", "1.35 ± 0.03"),
    ],
)
def test_a_quote_must_match_its_own_place(results, name, right, wrong):
    good, bad = (f"Run 9 gives {quote}<!-- {name} -->, in 2 years." for quote in (right, wrong))
    assert check(good, results) == (good, [])
    assert check(bad, results) == (good, [f"{name}: {wrong} is now {right}"])


@pytest.mark.parametrize(
    "text",
    [
        "1<!-- kik -->",
        "1<!-- absent -->",
        "1<!-- box / run 8 / Ratio -->",
        "large<!-- kick -->",
        "1 (0 to 2)<!-- d -->",
    ],
)
def test_a_tie_that_leads_nowhere_is_a_problem(results, text):
    [problem] = check(text, results)[1]
    assert "cannot be looked up" in problem


def test_a_page_that_ties_any_number_ties_every_interval():
    assert untied_intervals("1 m (0 to 2)<!-- kick --> and 3 m (2 to 4)") == ["3 m (2 to 4)"]
    assert pages()
    for page in pages():
        assert untied_intervals(page.read_text(encoding="utf-8")) == [], page.name
