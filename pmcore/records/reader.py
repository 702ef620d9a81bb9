"""The way in for failure records."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records.cells import typed_number
from pmcore.records.layouts import Conversion
from pmcore.records.model import Records
from pmcore.records.roles import Roles
from pmcore.records.table import read_table
from pmcore.records.vocabulary import familiarity
from pmcore.text import listing


def read_records(
    data: bytes,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header_row: int | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    layout: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    statuses: Mapping[str, str] | None = None,
    as_of: date | str | None = None,
) -> Records:
    r"""Read CSV, TSV, xlsx, xls or ods. The arguments settle what a file leaves open.

    `columns` maps a role to a column's name, or to None for "there is none". `statuses` maps a
    word to "failure", "suspension", "left", "install" or "ignore". See docs/formats.md.

    >>> read_records(b"Hours;Status\n1.250,5;Failed\n3.000;Running\n").summary
    "1 failure and 1 still running, ages from 'Hours'"
    """
    table = read_table(
        data,
        familiarity,
        sheet=sheet,
        encoding=encoding,
        separator=separator,
        header_row=header_row,
        decimal=decimal,
    )
    return interpret(Roles(table, columns or {}, layout), statuses or {}, as_of, date_order)


def interpret(
    roles: Roles, statuses: Mapping[str, str], as_of: date | str | None, date_order: str | None
) -> Records:
    if as_of is not None and not isinstance(as_of, date):
        try:
            as_of = date.fromisoformat(as_of)
        except (TypeError, ValueError):
            raise InputError(f"as_of must be a date such as 2025-06-30, not {as_of!r}.") from None
    roles.settle()
    table = replace(roles.table, notes=list(roles.table.notes))
    conversion = Conversion(table, roles.columns, statuses, as_of, date_order)
    records = conversion.records(roles.layout)
    notes = table.notes + conversion.notes
    if roles.unused:
        notes.append(f"Columns not used: {listing(map(repr, roles.unused[:30]))}.")
    return replace(records, notes=tuple(dict.fromkeys(notes)))


def read_ages(text: str) -> Floats:
    """A typed or pasted list of numbers.

    >>> read_ages("7,5; 1,200, 13.1").tolist(), read_ages("100,200,300").tolist()
    ([7.5, 1200.0, 13.1], [100.0, 200.0, 300.0])
    """
    words = [word for word in re.split(r",?[\s;]+", f"{text} ") if word]
    words = words[0].split(",") if len(words) == 1 else words
    numbers = [typed_number(word) for word in words]
    if None in numbers:
        place = numbers.index(None)
        raise InputError(f"Entry {place + 1}, '{words[place]:.40}', is not a number.")
    return np.array(numbers, float)
