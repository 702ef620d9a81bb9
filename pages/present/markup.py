"""HTML for pages and the brief. Everything passed in is text, and is escaped here."""

import json
import re
from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from pages.present.palette import COLOURS

STYLE = Path(__file__).with_name("content.css").read_text("utf-8")
# Written as JSON escapes, these mean nothing to HTML, nor to the filter that Streamlit runs on it.
_INERT = {ord(sign): f"\\u{ord(sign):04x}" for sign in "<>&'"}


class Figure(NamedTuple):
    label: str
    value: str
    detail: str = ""


class Row(NamedTuple):
    cells: Sequence[str]
    key: str = ""
    """A key of `palette.COLOURS`. The row then starts with a dot of that colour."""
    note: str = ""
    """Shown in place of the missing cells of a short row, or else under the row's name."""
    chosen: bool = False


def _unbroken(text: str) -> str:
    """Escapes text, and prevents a line break between a number and its unit."""
    return re.sub(r"(?<=\d) (?=%|h\b|km\b)", "\u00a0", escape(text))


def answer(kicker: str, headline: str, rest: str) -> str:
    return (
        f'<h1 class="pm-kicker">{escape(kicker)}</h1>'
        f'<p class="pm-answer"><strong>{_unbroken(headline)}</strong> {_unbroken(rest)}</p>'
    )


def figures(items: Iterable[Figure]) -> str:
    cards = (
        f"<div><dt>{escape(label)}</dt>"
        f"<dd>{escape(value)} <small>{escape(detail)}</small></dd></div>"
        for label, value, detail in items
    )
    listed = "".join(cards)
    return listed and f'<dl class="pm-figures">{listed}</dl>'


def notes(lines: Iterable[str]) -> str:
    """The warnings under an answer. They are read out with it, so they are no alert."""
    text = " <br>".join(map(escape, lines))
    return text and f'<p class="pm-warning">{text}</p>'


def what_if(asked: str, outcome: str = "") -> str:
    """The line on what differs from the baseline. Pictures take `asked` as their caption."""
    if not asked:
        return paragraph("The baseline is pinned, and nothing has changed yet.", "info")
    return (
        f'<p class="pm-info"><span class="pm-what-if">{escape(asked)}</span> {escape(outcome)}</p>'
    )


def save_button(csv: bytes, name: str) -> str:
    data = f'data-csv="{b64encode(csv).decode()}" data-name="{escape(name)}"'
    return f'<button class="pm-save" aria-label="Download the table as CSV" {data}></button>'


def table(header: Sequence[str], rows: Iterable[Row | Sequence[str]], words: int = 1) -> str:
    """The first `words` columns are aligned left, and the rest as numbers."""

    def align(column: int) -> str:
        return ' class="pm-words"' if column < words else ""

    lines = []
    for row in (row if isinstance(row, Row) else Row(row) for row in rows):
        name, *others = map(escape, row.cells)
        if row.key in COLOURS:
            name = f'<i style="background:{COLOURS[row.key]}"></i>{name}'
        cells = [f"<td{align(i)}>{cell}</td>" for i, cell in enumerate(others, 1)]
        if missing := len(header) - len(row.cells):
            cells.append(
                f'<td colspan="{missing}" class="pm-words pm-faint">{escape(row.note)}</td>'
            )
        elif row.note:
            name += f"<small>{escape(row.note)}</small>"
        start = '<tr class="pm-chosen">' if row.chosen else "<tr>"
        lines.append(f'{start}<th scope="row" class="pm-words">{name}</th>{"".join(cells)}</tr>')
    head = "".join(f"<th{align(i)}>{escape(title)}</th>" for i, title in enumerate(header))
    return (
        f'<div class="pm-table"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{''.join(lines)}</tbody></table></div>"
    )


def tally(text: str, rows: int, sample: str) -> str:
    """Shows a value from a log, the number of rows that have it, and a sample of their text."""
    count = f"<span>{rows:,}</span>" if rows else ""
    return (
        f'<p class="pm-tally" title="{escape(f"{text:.200} {sample:.200}")}">'
        f"<b>{escape(text[:80])}</b>{count}<small>{escape(sample[:80])}</small></p>"
    )


def legend(entries: Mapping[str, tuple[str, str]]) -> str:
    items = (
        f'<span><i class="pm-{look}" style="color:{colour}"></i>{escape(name)}</span>'
        for name, (look, colour) in entries.items()
    )
    return f'<p class="pm-legend">{" ".join(items)}</p>'


def bullets(lines: Iterable[str]) -> str:
    return f'<ul class="pm-list">{"".join(f"<li>{escape(line)}</li>" for line in lines)}</ul>'


def paragraph(text: str, tone: str = "text") -> str:
    role = ' role="alert"' if tone in ("error", "warning") else ""
    return f'<p class="pm-{tone}"{role}>{escape(text)}</p>'


def as_attribute(data: object) -> str:
    """Returns JSON that can stand between single quotes in an HTML attribute."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).translate(_INERT)
