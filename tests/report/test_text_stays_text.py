"""Users' titles, labels and file names, in each format that the results are written in."""

import json
import re

import pytest
from docutils.core import publish_doctree

from propellers.errors import InputError
from propellers.report import style
from propellers.report.documents import Heading, Table, as_html, as_latex, as_markdown, as_rst


def test_text_stays_text_in_documents():
    blocks = [Heading("<b>x</b>"), "<script>", Table(["<i>"], [["a|b <u> $x$"]])]
    assert not any(tag in as_html(blocks) for tag in ("<b>", "<script>", "<i>", "<u>"))
    assert r"a\|b \<u\> \$x\$" in as_markdown(blocks)


def test_text_that_is_bad_mathematics_is_drawn(tmp_path):
    with style.figure([tmp_path / "f.png"], stamp=r"$\nonsense_$") as canvas:
        canvas.subplots().set_title(style.plain(r"$\nonsense_$ 5%"))
    assert (tmp_path / "f.png").stat().st_size > 1000


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match="must end in"), style.figure([tmp_path / "f.doc"]):
        pass


AWKWARD = r"# </script><b>$r_{max}$ *a* `b` |c| d_ ~~e~~ &amp; 5% \f^ {study}"


def test_markdown_shows_a_title_as_it_was_typed():
    text = as_markdown([Heading(f"{AWKWARD}\n- more #", 1)])
    [line] = text.splitlines()
    assert re.sub(r"\\(.)", r"\1", line) == f"# {AWKWARD} - more #"
    assert not set(re.sub(r"\\.", "", line[2:])) & set("#<>$*`|~&")


@pytest.mark.parametrize("text", [AWKWARD, ".. raw:: html", "- one", "1. one::", "see there_"])
def test_a_caption_is_one_plain_paragraph(text):
    [paragraph] = publish_doctree(as_rst(text)).children
    assert (paragraph.tagname, len(paragraph.children)) == ("paragraph", 1)
    assert paragraph.astext() == text


def test_latex_has_no_active_character_left():
    assert as_latex(r"5% of r_max & {\x} ± 1/Ω") == (
        r"5\% of r\_max \& \{\textbackslash{}x\} $\pm$ 1/$\Omega$"
    )


@pytest.mark.slow
def test_the_report_shows_a_title_as_it_was_typed(workspace):
    study = {"title": AWKWARD, "run": 12, "vary": [{"seed": 2, "label": AWKWARD}]}
    settings = {"preset": "stored", "studies": {"s": study}}
    workspace.write("config/config.yaml", json.dumps(settings))
    workspace.run("snakemake", "--cores", 1, "study_s")
    workspace.run("snakemake", "study_s", "--report", "report.html")
    page = (workspace / "report.html").read_text(encoding="utf-8")
    script = re.search(r"var results = (\{.*?)</script>", page, re.DOTALL)[1]
    results = json.loads(script.strip().removesuffix(";"))
    assert [each["labels"]["Study"] for each in results.values()] == [AWKWARD] * 2
    assert "characteristic kick" in results["results/stored/studies/s.png"]["caption"]
