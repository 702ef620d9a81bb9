"""An asset register: one asset type a row, each turned into a scenario or refused with a reason."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pmcore.errors import InputError
from pmcore.errors import Range as Range
from pmcore.fleet._answers import answered, answers_given
from pmcore.fleet._batches import SHARED_INPUTS, Batch, alone, batches_of
from pmcore.fleet._rows import Asset as Asset
from pmcore.fleet._rows import Rows
from pmcore.fleet._unused import SET_ASIDE, looks_like_an_input
from pmcore.fleet._vocabulary import KIND_WORDS as KIND_WORDS
from pmcore.fleet.columns import heading
from pmcore.lifetimes.families import FAMILIES as FAMILIES
from pmcore.records import Records
from pmcore.scenario import Scenario
from pmcore.scenario.inputs import UNITS as UNITS
from pmcore.scenario.kinds import KINDS
from pmcore.tables.questions import UnclearError
from pmcore.tables.table import Table, read_table
from pmcore.text import counted, listing

# The names imported "as" themselves were released from this module, and must stay importable.

if TYPE_CHECKING:
    import pandas

MOST_ASSETS = 20_000
_MOST_NAMED = 30


class Reject(NamedTuple):
    row: int
    name: str
    reason: str


@dataclass(frozen=True, eq=False)
class Register:
    """The rows of an asset register that can be used, and those left out with their reasons."""

    assets: list[Asset]
    rejects: list[Reject]
    notes: list[str]
    lines: Mapping[int, str] = field(default_factory=dict)
    """By row number, the line or area that stops together."""
    stop_costs: Mapping[str, float] = field(default_factory=dict)
    """By line, where a row gives it."""
    unused_inputs: tuple[str, ...] = ()
    """The columns that look like inputs, and that count in no row's answer."""

    def __repr__(self) -> str:
        return f"Register({self._summary})"

    @property
    def _summary(self) -> str:
        """How many rows were read, and whatever was left out or should be looked at."""
        parts = [counted(len(self.assets), "row")]
        if self.rejects:
            parts.append(f"{len(self.rejects):,} left out")
        if self.unused_inputs:
            parts.append(counted(len(self.unused_inputs), "unused input"))
        if self.notes:
            parts.append(counted(len(self.notes), "note"))
        return ", ".join(parts)

    def _batches(self) -> Iterator[Batch]:
        """The rows in batches of similar ones, which `decide` solves together.

        A life's doubt is weighed for one asset at a time, so such a row is a batch of its own.
        """
        in_doubt = np.array([bool(asset.scenario.doubt) for asset in self.assets], bool)
        others = np.flatnonzero(~in_doubt)
        for rows, batch in batches_of([self.assets[row] for row in others]):
            yield others[rows], batch
        for row in np.flatnonzero(in_doubt):
            yield np.array([row]), alone(self.assets[row], None)


def read_register(
    data: "bytes | pandas.DataFrame",
    records: Records | None = None,
    progress: Callable[[float], object] | None = None,
    *,
    columns: Mapping[str, str | None] | None = None,
    for_all: Mapping[str, str | float] | None = None,
    **choices: Any,
) -> Register:
    r"""Read an asset register, which has one type of asset in each row.

    Parameters
    ----------
    data : bytes or DataFrame
        The contents of a CSV, TSV, xlsx, xls or ods file, or a table.
    records : Records, optional
        A row without a life takes the Weibull fitted to its group in these, with its doubt.
    progress : callable, optional
        Is called now and then with the share of the rows read.
    columns : mapping, optional
        The column that holds each field, or None where no column does.
    for_all : mapping, optional
        A value for every row of each field that the file lacks, as a number or as a cell would
        have it.
    **choices : optional
        `sheet`, `encoding`, `separator`, `header_row` and `decimal`, as for `read_records`.

    Returns
    -------
    Register
        The usable `assets`, the `rejects` with their reasons, and `notes` on what was assumed.
        `Fleet` and `decide` take it.

    Examples
    --------
    >>> import pmcore as pm
    >>> data = b"Bauteil,beta,eta\nRiemen,2.5,400\n"
    >>> lacking = {"unit": "days", "preventive_cost": 100, "corrective_cost": "2k"}
    >>> (asset,) = pm.read_register(data, columns={"name": "Bauteil"}, for_all=lacking).assets
    >>> asset.scenario.name, asset.scenario.unit, asset.scenario.corrective_cost
    ('Riemen', 'days', 2000.0)
    """
    table = read_rows(data, **choices)
    if columns or for_all:
        table = answered(table, answers_given(table, columns or {}, for_all or {}))
    return register_of(table, records, progress)


def read_rows(data: "bytes | pandas.DataFrame", **choices: Any) -> Table:
    return read_table(
        data, lambda name: 2 * bool((found := heading(name)) and found.sure), **choices
    )


def register_of(
    table: Table, records: Records | None = None, progress: Callable[[float], object] | None = None
) -> Register:
    return _read_with(Rows.asset, table, records, progress)


def _read_with(
    read_row: Callable[[Rows, int], Asset],
    table: Table,
    records: Records | None,
    progress: Callable[[float], object] | None,
) -> Register:
    table = replace(table, notes=list(table.notes))
    if len(table.row_numbers) > MOST_ASSETS:
        raise InputError(f"A register may have {MOST_ASSETS:,} rows. Merge alike ones by quantity.")
    rows = Rows(table, records)
    if not rows.columns:
        raise UnclearError("No column has a heading that is known. Say what each column holds.")
    assets, rejects = [], []
    for index, number in enumerate(table.row_numbers):
        if progress and index % 200 == 199:
            progress(index / len(table.row_numbers))
        try:
            assets.append(read_row(rows, index))
        except InputError as error:
            rejects.append(Reject(number, rows.name(index), str(error)))
    # While no row is accepted, it cannot be told which of the known columns would count.
    used = {column for name, column in rows.columns.items() if name in rows.used or not assets}
    unused = [column for column in table.columns if column not in used]
    # Those with an input's heading come first, since only the first few fit beside an answer.
    unused.sort(key=lambda column: heading(column.removeprefix(SET_ASIDE)) is None)
    inputs = tuple(c.removeprefix(SET_ASIDE) for c in unused if looks_like_an_input(table, c))
    notes = list(dict.fromkeys([*table.notes, *_notes(rows, assets, inputs)]))
    return Register(assets, rejects, notes, rows.lines, rows.stop_costs, inputs)


def _notes(rows: Rows, assets: list[Asset], unused_inputs: tuple[str, ...]) -> list[str]:
    notes = []
    if "name" not in rows.columns:
        notes.append("No column names the rows, so they are numbered.")
    if assets and "kind" not in rows.columns:
        kinds = dict.fromkeys(repr(KINDS[asset.scenario.kind].label) for asset in assets)
        notes.append(
            f"No column gives the kind of maintenance. It is taken as {listing(kinds, 'or')}."
        )
    if unused_inputs:
        notes.append(f"Columns that look like inputs but are not used: {_named(unused_inputs)}.")
    known = {*rows.columns.values(), *unused_inputs}
    names = (column.removeprefix(SET_ASIDE) for column in rows.table.columns)
    if others := tuple(name for name in names if name not in known):
        notes.append(f"Columns not used: {_named(others)}.")
    if rows.converted:
        notes.append(f"Units were converted in {listing(sorted(rows.converted))}.")
    if rows.assumed:
        notes.append(f"Where not given: {listing(sorted(rows.assumed))}.")
    return notes


def _named(columns: tuple[str, ...]) -> str:
    names = [repr(column) for column in columns[:_MOST_NAMED]]
    if len(columns) > _MOST_NAMED:
        names.append(f"{len(columns) - _MOST_NAMED:,} more")
    return listing(names)


def with_shared_goals(asset: Asset, shared: Scenario) -> Scenario:
    """The row's scenario, with the shared goal and whatever goal inputs the row left blank."""
    names = {*SHARED_INPUTS, "currency"} - asset.gives
    return replace(asset.scenario, **{name: getattr(shared, name) for name in names})
