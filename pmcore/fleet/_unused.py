"""Which of a register's unused columns look as if they should have counted.

A likeness is enough here, since a column is only named and never read on the strength of it.
"""

from pmcore.fleet._vocabulary import CHOICE_WORDS, amount
from pmcore.fleet.columns import heading
from pmcore.scenario import Scenario
from pmcore.tables.cells import Cell, as_text, is_number
from pmcore.tables.measures import stated_in
from pmcore.tables.table import Table, simplified

SET_ASIDE = "Unused: "
"""The prefix that is put before a known heading so that its column is not read."""
_FIELDS = {simplified(name) for name in Scenario.declared()}
_IDENTIFIERS = {"id", "no", "nr", "index", "row", "serial", "code", "unnamed"}
_TELLING_WORDS = {word for name in ("kind", "family", "unit") for word in CHOICE_WORDS[name]}


def looks_like_an_input(table: Table, column: str) -> bool:
    """Whether a column has an input's heading, or holds amounts, kinds, distributions or units."""
    if not table.sample(column):
        return False
    name = column.removeprefix(SET_ASIDE)
    found = heading(name)
    if found and found.sure:
        return found.field != "name"
    if simplified(name) in _FIELDS:
        return True
    if table.mostly(column, _is_amount):
        return not _identifies(table, column)
    return table.mostly(column, lambda cell: simplified(as_text(cell)) in _TELLING_WORDS)


def _is_amount(cell: Cell) -> bool:
    """Whether a cell is a number, with or without a unit after it. A code such as "U20" is not."""
    number, words = amount(cell)
    return is_number(number) and (stated_in(words) is not None or as_text(cell)[0].isdigit())


def _identifies(table: Table, column: str) -> bool:
    """Whether a column's numbers are only identifiers of the rows."""
    texts = table.texts(column)
    counts = ([str(first + place) for place in range(len(texts))] for first in (0, 1))
    words = simplified(column).split()
    return bool(_IDENTIFIERS & set(words[-1:])) or (len(texts) > 2 and texts in counts)
