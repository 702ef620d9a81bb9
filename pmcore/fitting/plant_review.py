"""Where a plant hurts: a row for each part or machine, with its losses and what its life shows."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pmcore.errors import InputError
from pmcore.fitting import _findings, _row_totals
from pmcore.fitting._row_lives import RowLives
from pmcore.fitting.trends import _laplace_by_row
from pmcore.records import Records
from pmcore.records.history import Event, History
from pmcore.text import counted, listing

if TYPE_CHECKING:
    import pandas

MEASURES = ("breakdowns", "downtime", "cost")
UNNAMED = "(no name)"


@dataclass(frozen=True)
class Row:
    """One part, machine or pool. Ages are in the records' unit, and what is unknown is NaN."""

    name: str
    units: int
    breakdowns: int
    planned_jobs: int
    downtime: float
    """The hours that its breakdowns took, in all."""
    cost: float
    """What its breakdowns cost, in all."""
    mttr: float
    mtbf: float
    shape: float
    """Of its own Weibull, with repairs as the records were read. It needs five failures."""
    scale: float
    today: float
    """The median age at a planned renewal. It needs three of them."""
    trend: str
    """Whether its breakdowns are "rising", "falling" or "steady". Empty if that cannot be told."""
    finding: str
    repairs: str
    """Whether its history supports repairs that leave it "as_new" or "as_old"."""


class Worst(NamedTuple):
    """The fewest rows that cause more than half of a loss, the worst first, and their share."""

    rows: list[Row]
    share: float


@dataclass(frozen=True, eq=False, repr=False)
class Review:
    """A plant's records, row by row, as `review` gives them.

    Attributes
    ----------
    rows : list of Row
        In the order of their names. Each has the columns of `to_frame` as attributes.
    alike : bool
        Whether one life serves all the rows. If not, a fit to all the records hides wear.
    by : str
        Whether the rows are each a "group" or an "asset", or pools of them.
    records : Records
        All that was reviewed.

    Examples
    --------
    >>> import pmcore as pm
    >>> records = pm.Records.from_ages([5, 7, 9, 40], group=["Belt", "Belt", "Belt", "Fan"])
    >>> rows, share = pm.review(records).worst("breakdowns")
    >>> [row.name for row in rows], share
    (['Belt'], 0.75)
    """

    rows: list[Row]
    alike: bool
    by: str
    records: Records
    _row_of: Any = field(repr=False)
    """The number of the row that each asset of a history, or else each age, belongs to."""
    _lives: RowLives = field(repr=False)

    def __repr__(self) -> str:
        return f"Review({counted(len(self.rows), 'row')} by {self.by}, alike={self.alike})"

    def to_frame(self) -> "pandas.DataFrame":
        """The rows as a table."""
        import pandas

        return pandas.DataFrame(map(vars, self.rows), columns=[each.name for each in fields(Row)])

    def worst(self, measure: str) -> Worst:
        """The few rows that cause most of the "breakdowns", "downtime" or "cost".

        There are none, with a share of 0, if the records show no such loss.
        """
        if measure not in MEASURES:
            raise InputError(f"Choose {listing(map(repr, MEASURES), 'or')}, not {measure!r:.40}.")
        losses = np.nan_to_num([float(getattr(row, measure)) for row in self.rows])
        if not losses.any():
            return Worst([], 0.0)
        order = np.argsort(-losses, kind="stable")
        shares = losses[order].cumsum() / losses.sum()
        last = int(np.argmax(shares > 0.5))
        return Worst([self.rows[number] for number in order[: last + 1]], float(shares[last]))

    def records_of(self, name: str) -> Records:
        """One row's own records, with the sort of repair that its history supports."""
        if (number := self._numbers.get(name)) is None:
            raise InputError(f"The review has no row {name!r:.60}.")
        whole, members = self.records, self._members[number]
        if whole.history is None:
            keys = ("lower", "upper", "count", "entry", "mode")
            return replace(whole, group=name, **{key: getattr(whole, key)[members] for key in keys})
        history = whole.history._of_assets(members)
        history = replace(history, groups=np.full(len(members), name, object))
        if not len(history.stretches(whole.repairs).age):
            raise InputError(f"The log has too few jobs on '{name}' to show any age.")
        about = {"source": whole.source, "unit": whole.unit, "notes": whole.notes}
        own = Records.of_history(history, whole.repairs, **about)
        repairs = self.rows[number].repairs
        return own if repairs == own.repairs else own.read_as(repairs)

    def alike_rows(self) -> list[str]:
        """The names of the most rows that could share one life. Empty unless two or more could.

        Their records do not contradict one life, at 1 %. Few failures contradict little, so
        groups need a life of their own to count, and machines must be of one group, if any.
        Whether they are the same sort of thing is for the user to say.
        """
        names = [self.rows[number].name for number in np.flatnonzero(self._alike_set)]
        return names if len(names) > 1 else []

    def _parts_of(self, name: str) -> list[str]:
        """The groups that a row's records come from."""
        history = self.records.history
        groups = history.groups if history else self.records.group
        return sorted(set(groups[self._members[self._numbers[name]]].tolist()))

    @cached_property
    def _alike_set(self) -> Any:
        if self.by == "group":
            return self._lives.largest_alike_set(~np.isnan(self._lives.shape))
        _, sort = _numbered([repr(self._parts_of(row.name)) for row in self.rows])
        return self._lives.largest_alike_set(sort == np.bincount(sort).argmax())

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {row.name: number for number, row in enumerate(self.rows)}

    @cached_property
    def _members(self) -> list[Any]:
        order = np.argsort(self._row_of, kind="stable")
        return np.split(order, np.bincount(self._row_of).cumsum()[:-1])


def pools_by_prefix(names: Iterable[str], length: int) -> dict[str, str]:
    """Pools of the names that start with the same `length` characters, in capitals or not.

    A name that shares its start with no other stays on its own.

    >>> pools_by_prefix(["PU-101", "pu-102", "FA-7"], 2)
    {'PU-101': 'PU', 'pu-102': 'PU'}
    """
    if not isinstance(length, int | np.integer) or length < 1:
        raise InputError(f"The start of a tag needs at least one character, not {length!r:.40}.")
    starts = {name: name[:length].strip() for name in names if name != UNNAMED}
    sizes = Counter(start.casefold() for start in starts.values())
    spellings: dict[str, str] = {}
    return {
        name: spellings.setdefault(start.casefold(), start)
        for name, start in starts.items()
        if start and sizes[start.casefold()] > 1
    }


def review(
    records: Records,
    by: str | None = None,
    pools: Mapping[str, str] | None = None,
    progress: Callable[[float], object] | None = None,
) -> Review:
    """Review a plant's records part by part, or machine by machine.

    Parameters
    ----------
    records : Records
        A work-order log, or a list of ages with groups, which tells no costs and no trend.
    by : {"group", "asset"}, optional
        What a row is. By default it is a group, if the records have any.
    pools : mapping, optional
        For a group's or an asset's name, the name of the pool that it joins.
    progress : callable, optional
        Is called now and then with the share of the work that is done.

    Returns
    -------
    Review
        With `rows`, `alike`, `to_frame()`, `worst()`, `records_of()` and `alike_rows()`.

    Examples
    --------
    >>> import pmcore as pm
    >>> ages = [90, 95, 100, 105, 110, 400]
    >>> records = pm.Records.from_ages(ages, group=5 * ["Belt"] + ["Fan"])
    >>> [(row.name, row.mtbf, row.finding) for row in pm.review(records).rows]
    [('Belt', 100.0, 'wears out'), ('Fan', 400.0, 'too few failures to tell')]
    """
    if not isinstance(records, Records):
        raise InputError("review needs Records; get them from Records.from_ages or read_records.")
    history, report = records.history, progress or (lambda share: None)
    groups = (history.groups if history else records.group).tolist()
    by = by or ("asset" if history and not any(groups) else "group")
    if by not in ("group", "asset"):
        raise InputError(f"by must be 'group' or 'asset', not {by!r:.40}.")
    if by == "asset" and history is None:
        raise InputError(
            "These records are separate lives and name no asset. Review them by group."
        )
    report(0.0)
    labels = _machines(history) if history and by == "asset" else groups
    names, row_of = _numbered(_pooled(labels, pools or {}))
    size = len(names)
    if history is None:
        lives = RowLives(records, row_of, size)
        columns = _row_totals.of_ages(records, row_of, size) | {
            "finding": _findings.of_lives(lives),
            "trend": np.full(size, ""),
            "repairs": np.full(size, records.repairs),
        }
    else:
        unit_of = _numbered(labels)[1] if by == "asset" else np.arange(len(labels))
        columns = _row_totals.of_history(history, records.repairs, row_of, unit_of, size)
        lives, found = _tested(history, records.repairs, row_of, size, report)
        columns |= found
    report(0.75)
    columns |= {"shape": lives.shape, "scale": lives.scale}
    columns |= {key: columns[key].astype(int) for key in ("units", "breakdowns", "planned_jobs")}
    cells = zip(names, *(columns[each.name].tolist() for each in fields(Row)[1:]), strict=True)
    reviewed = Review([Row(*row) for row in cells], lives.are_alike(), by, records, row_of, lives)
    report(1.0)
    return reviewed


def _tested(
    history: History, repairs: str, row_of: Any, size: int, report: Callable[[float], object]
) -> tuple[RowLives, dict[str, Any]]:
    """The rows' lives as the records were read, and what both readings of a repair show."""
    lives = {}
    for sort, share in (("as_new", 0.3), ("as_old", 0.6)):
        # Ties count once, so that both readings have the same events.
        lives[sort] = RowLives.of_history(history, sort, row_of, size, count_each=False)
        report(share)
    laplace = _laplace_by_row(history, row_of, size)
    planned = np.bincount(row_of[history.asset], history.event == Event.PLANNED, size) > 0
    found = _findings.of_histories(lives["as_new"], lives["as_old"], laplace, planned, repairs)
    if history.counts_each(repairs):
        return RowLives.of_history(history, repairs, row_of, size, count_each=True), found
    return lives[repairs], found


def _machines(history: History) -> list[str]:
    """Each asset's name, in one spelling for all the parts of a machine."""
    spellings: dict[str, str] = {}
    return [spellings.setdefault(name.casefold(), name) for name in history.names]


def _pooled(labels: list[str], pools: Mapping[str, str]) -> list[str]:
    if not isinstance(pools, Mapping) or not all(isinstance(p, str) for p in pools.values()):
        raise InputError("pools must give each name its pool's name, as in {'P-101': 'Pumps'}.")
    names = (str(label) or UNNAMED for label in labels)
    return [pools.get(name, "").strip() or name for name in names]


def _numbered(labels: list[str]) -> tuple[list[str], Any]:
    """The distinct labels in order, and each label's place among them."""
    numbers = {name: number for number, name in enumerate(sorted(set(labels)))}
    return list(numbers), np.array([numbers[label] for label in labels], np.intp)
