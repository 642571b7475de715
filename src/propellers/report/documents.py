"""Short documents of headings, paragraphs and tables, written as Markdown or as HTML."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tabulate import tabulate

from propellers.io.atomic import write_atomically

_CSS = """
body { font: 15px/1.45 system-ui, sans-serif; margin: 2em; color: #222; background: white }
p { max-width: 60em }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .3em .7em; border-bottom: 1px solid #ccc; text-align: left; vertical-align: top }
th { border-bottom: 2px solid #222 }
"""
_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$", "|": "$|$"}
    | {"±": r"$\pm$", "†": r"$^\dagger$", "‡": r"$^\ddagger$", "Ω": r"$\Omega$", "τ": r"$\tau$"}
    | {"−": "$-$", "°": r"$^\circ$", "²": "$^2$", "³": "$^3$", "×": r"$\times$", "χ": r"$\chi$"}
    | {"Σ": r"$\Sigma$", "σ": r"$\sigma$", "ρ": r"$\rho$", "Δ": r"$\Delta$", "δ": r"$\delta$"}
)


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


Block = Heading | Table | str  # all text is plain


def write_text(path: str | Path, text: str) -> None:
    write_atomically(path, text.encode())


def as_markdown(blocks: Sequence[Block]) -> str:
    return "\n\n".join(map(_markdown, blocks)) + "\n"


def as_html(blocks: Sequence[Block]) -> str:
    title = next((block.text for block in blocks if isinstance(block, Heading)), "")
    head = f'<meta charset="utf-8"><title>{html.escape(title)}</title><style>{_CSS}</style>'
    return "\n".join(['<!doctype html><html lang="en">', head, *map(_html, blocks), "</html>\n"])


def as_latex(text: str) -> str:
    """Plain text for a LaTeX document that loads no package."""
    return text.translate(_LATEX)


def as_rst(text: str) -> str:
    """Plain text as one paragraph of reStructuredText."""
    return "\\ " + re.sub(r"[\\*_`|:]", r"\\\g<0>", " ".join(text.split()))


def _markdown(block: Block) -> str:
    if isinstance(block, Heading):
        return f"{'#' * block.level} {_escape(block.text)}"
    if isinstance(block, Table):
        rows = [[_escape(cell) for cell in row] for row in block.rows]
        return tabulate(rows, list(map(_escape, block.header)), "github", disable_numparse=True)
    return _escape(block)


def _escape(text: str) -> str:
    # An underscore inside a word is no markup, and ids stay searchable if it is left alone.
    markup = r"[\\`*|<>\[\]$~#]|&(?=\w+;)|\b_|_\b"
    return re.sub(markup, r"\\\g<0>", " ".join(text.splitlines()))


def _html(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h{block.level}>{html.escape(block.text)}</h{block.level}>"
    if isinstance(block, Table):
        return tabulate(block.rows, block.header, "html", disable_numparse=True)
    return f"<p>{html.escape(block)}</p>"
