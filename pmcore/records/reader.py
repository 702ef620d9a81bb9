"""The way in for failure records."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.records._moments import with_joined_dates
from pmcore.records._rules import Rule, Rules
from pmcore.records.history import REPAIRS
from pmcore.records.layouts import Conversion
from pmcore.records.logs import _AHEAD, _UNDATED, FROM_NEW, SAME_DAY
from pmcore.records.meaning.roles import Roles
from pmcore.records.meaning.vocabulary import familiarity
from pmcore.records.model import Records
from pmcore.tables.table import Table, read_table
from pmcore.text import listing
from pmcore.units import Stated, _entries, _typed_amount, typed_number

if TYPE_CHECKING:
    from pandas import DataFrame


def read_records(
    data: "bytes | DataFrame",
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header_row: int | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    layout: str | None = None,
    columns: Mapping[str, str | Sequence[str] | None] | None = None,
    statuses: Mapping[str, str] | None = None,
    as_of: date | str | None = None,
    states: Mapping[str, str] | None = None,
    repairs: str | None = None,
    from_new: bool | None = None,
    same_day: str | None = None,
    only: Rule | None = None,
    breakdowns: Rule | None = None,
    renewals: Rule | None = None,
    installs: Rule | None = None,
    undated: str | None = None,
    ahead: str | None = None,
) -> Records:
    r"""Read failure records from a file's bytes or a DataFrame.

    The keywords settle what the table leaves open. docs/records.md describes each in full.

    Parameters
    ----------
    data : bytes or DataFrame
        The contents of a CSV, TSV, xlsx, xls or ods file, or a table.
    sheet, encoding, separator, header_row, decimal, date_order : optional
        How the file is written, where that is not detected.
    layout : str, optional
        How the rows are arranged.
    columns : mapping, optional
        A column's name for each role, or None where there is no such column.
    statuses : mapping, optional
        What each word means: "failure", "suspension", "left", "install" or "ignore".
    as_of : date or str, optional
        The date on which the records end.
    states : mapping, optional
        Which states of a work order mean that the work was done.
    repairs : {"as_new", "as_old"}, optional
        What a repair does to the age. Giving it says that the file is a history.
    from_new : bool, optional
        Whether the assets were new when the history began.
    only, breakdowns, renewals, installs : mapping, optional
        Rules that pick rows, such as `{"Type": ["PM01"]}`.
    same_day, undated, ahead : str, optional
        What to do with breakdowns on one day, with rows that have no date, and with rows dated
        in the future.

    Returns
    -------
    Records
        With a `summary`, and `notes` on whatever was skipped or assumed.

    Examples
    --------
    >>> import pmcore as pm
    >>> pm.read_records(b"Hours;Status\n1.250,5;Failed\n3.000;Running\n").summary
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
    rules = Rules(only, breakdowns, renewals, installs)
    roles = _roles_of(table, columns or {}, layout, repairs, from_new, statuses or {}, rules)
    return interpret(roles, statuses or {}, as_of, date_order, states, same_day, undated, ahead)


def _roles_of(
    table: Table,
    columns: Mapping[str, str | Sequence[str] | None],
    layout: str | None,
    repairs: str | None,
    from_new: bool | None,
    statuses: Mapping[str, str],
    rules: Rules,
) -> Roles:
    if statuses and rules.mark_rows:
        raise InputError("Give either `statuses`, or `breakdowns` and `renewals`, but not both.")
    table, named = with_joined_dates(rules.kept(table), columns, rules.columns)
    return Roles(table, named, layout, repairs, from_new, statuses, rules)


def interpret(
    roles: Roles,
    statuses: Mapping[str, str],
    as_of: date | str | None,
    date_order: str | None,
    states: Mapping[str, str] | None = None,
    same_day: str | None = None,
    undated: str | None = None,
    ahead: str | None = None,
) -> Records:
    if as_of is not None and not isinstance(as_of, date):
        try:
            as_of = date.fromisoformat(as_of)
        except (TypeError, ValueError):
            raise InputError(f"as_of must be a date such as 2025-06-30, not {as_of!r}.") from None
    for name, given, allowed in (
        ("repairs", roles.repairs, REPAIRS),
        ("from_new", roles.from_new, FROM_NEW),
        ("same_day", same_day, SAME_DAY),
        ("undated", undated, _UNDATED),
        ("ahead", ahead, _AHEAD),
    ):
        if given not in (None, *allowed):
            raise InputError(f"{name} must be {listing(map(repr, allowed), 'or')}, not {given!r}.")
    roles.settle()
    table, columns = replace(roles.table, notes=list(roles.table.notes)), roles.columns
    conversion = Conversion(
        table, columns, statuses, as_of, date_order, rules=roles.rules, chosen=roles.chosen
    )
    conversion.leave_out_undone(states or {})
    records = conversion.records(
        roles.layout,
        repairs=roles.repairs,
        from_new=roles.from_new,
        same_day=same_day,
        undated=undated,
        ahead=ahead,
    )
    if roles.repairs == "as_old" != records.repairs:
        records = records.read_as("as_old")
    notes = table.notes + conversion.notes
    spent = records.history.spending.source if records.history else ""
    if unused := [name for name in roles.unused if repr(name) not in spent]:
        notes.append(f"Columns not used: {listing(map(repr, unused[:30]))}.")
    doubts = table.code_page_doubts(*map(columns.get, ("group", "asset", "status")))
    return replace(
        records,
        notes=tuple(dict.fromkeys(notes)),
        doubts=(*doubts, *conversion.doubts),
        _rows_kept=len(conversion.table.row_numbers),
        _gaps=tuple(conversion._gaps),
    )


def read_ages(text: str) -> Floats:
    """A typed or pasted list of numbers.

    Where commas could part a list as well as stand within one number, the error asks which.

    >>> read_ages("7,5; 1,200, 13.1").tolist(), read_ages("100,200,300").tolist()
    ([7.5, 1200.0, 13.1], [100.0, 200.0, 300.0])
    >>> read_ages("3,500").tolist(), read_ages("12k 1.5 mn").tolist()
    ([3500.0], [12000.0, 1500000.0])
    """
    return np.array([_listed_number(*each) for each in enumerate(_entries(text), 1)], float)


def _listed_number(place: int, entry: str) -> float:
    if " " not in entry and (number := typed_number(entry)) is not None:
        return number
    if not (found := _typed_amount(entry)):
        raise InputError(f"Entry {place}, '{entry:.40}', is not a number.")
    _, amount, stated = found
    if stated != Stated(stated.factor):
        raise InputError(f"Entry {place}, '{entry:.40}', has a unit. Give the number alone.")
    return amount * stated.factor
