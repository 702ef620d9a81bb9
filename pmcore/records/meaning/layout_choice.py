"""Whether a table's rows are lives or jobs. The spacing of its values says more than its names."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from pmcore.records._moments import first_of_stoppage
from pmcore.records.meaning import vocabulary
from pmcore.records.meaning.candidates import Candidates
from pmcore.records.meaning.columns import (
    Column,
    each_ends_running,
    middle,
    one_way,
    steps_within,
    usual_gap,
)
from pmcore.units import _job_hours

# A span this small beside the time between an asset's rows is a job; one this large is a life.
_SURELY_A_JOB, _SURELY_A_LIFE = 0.1, 0.5


class Choice(NamedTuple):
    layout: str
    doubt: str = ""
    rivals: tuple[str, ...] = ()


def choose_layout(found: Candidates) -> Choice:
    asset, age, status = found["asset"], found["age"], found["status"]
    if found["lower"] and found["upper"]:
        return Choice("bounds")
    if status and "install" in status.meanings.values() and (age or found["meter"] or found.dated):
        return Choice("log")
    if age and age.numeric:
        return _ages_or_log(found, age)
    if found.dated or (found["installed"] and not found["installed"].sample):
        return _jobs_or_lives(found)
    if pair := number_pair(found):
        return _unnamed_span(*pair)
    if found["meter"] and asset and asset.repeats:
        return Choice("log")
    if (meter := found["meter"]) and one_way(steps_within(None, meter.numbers)) and not asset:
        doubt = f"Is '{meter.name}' each part's own age, or one machine's running total?"
        return Choice("log", doubt, ("ages",))
    return Choice("ages")


def _recurring(found: Candidates) -> Column | None:
    asset = found["asset"]
    if asset is None and found.dated:
        return next(iter(found.repeating_names()), None)
    return asset if asset and asset.recurs else None


def _ages_or_log(found: Candidates, age: Column) -> Choice:
    asset, date = _recurring(found), job_date(found)
    question = f"Is '{age.name}' each part's own age, or is this a work-order log?"
    if date and not age.named("life"):
        days = middle(age.numbers) * (_job_hours(vocabulary.unit_in(age.name)) or np.nan) / 24
        if days < _SURELY_A_JOB * usual_gap(asset, date):
            sure = asset or age.named("job time")
            return Choice("log") if sure else Choice("log", question, ("ages",))
    if date and asset and asset is found["asset"] and asset.repeats > 1:
        running_total = one_way(steps_within(asset, age.numbers, date.days))
        # An age that matches its own two dates is that part's life.
        if running_total or not (found["installed"] and found["removed"]):
            return Choice("log", f"Each '{asset.name}' has several rows. {question}", _BOTH)
    running = found.rows_meaning("suspension")
    for unit in filter(None, [found["asset"], *found.repeating_names()[:3]]):
        closed = unit.repeats > 1 and each_ends_running(unit, age.numbers, running)
        named = unit is found["asset"] and unit.repeats > 1
        if closed or (named and one_way(steps_within(unit, age.numbers))):
            found.propose("asset", unit)
            return Choice("log", f"Each '{unit.name}' has several rows. {question}", _BOTH)
    return Choice("ages")


_BOTH = ("ages", "log")


def date_pair(found: Candidates) -> tuple[Column, Column] | None:
    """Two date columns of which the second does not come before the first."""
    if (first := found["installed"]) and (second := found["removed"]):
        return first, second
    dated = [column for column in found.dated if not column.named("intended")][:6]
    for first, second in permutations(dated, 2):
        spans = second.days - first.days
        if (spans > 0).any() and (spans < 0).sum() <= (spans >= 0).sum() / 10:
            return first, second
    return None


def _jobs_or_lives(found: Candidates) -> Choice:
    asset, pair = _recurring(found), date_pair(found)
    if pair is None:
        return Choice("dates" if is_birth(found["installed"]) and not asset else "log")
    first, second = pair
    question = f"Is the time from '{first.name}' to '{second.name}' a part's life, or a job?"
    if not (first.dated and second.dated):
        return _unnamed_span(*pair) if first.numeric and second.numeric else Choice("dates")
    group = found["group"]
    if asset and not first.splits(asset) and not (group and group.splits(asset)):
        question = (
            f"Each '{asset.name}' has one '{first.name}' and several rows. Is each row a part's "
            "own life, or is this a work-order log?"
        )
        if asset is found["asset"]:
            return Choice("log", question, ("dates",))
    span = middle(second.days - first.days)
    ratio = span / usual_gap(asset, first)
    if is_birth(first):
        as_short_as_a_job = ratio < _SURELY_A_JOB and 0 <= span < 3
        return Choice("dates", question if as_short_as_a_job else "", ("log",))
    if asset and (ratio < _SURELY_A_JOB or (span < 1 and ratio < _SURELY_A_LIFE)):
        return Choice("log")
    status = found["status"]
    orders = found["state"] or any(c.named("order") and c.identifier for c in found.free)
    if orders and status and not second.named("onset") and span < 60:
        return Choice("log")
    # Jobs of hours or days are common, and lives that short are rare.
    if span < 7 or (asset and ratio < _SURELY_A_LIFE):
        return Choice("log", question, ("dates",))
    return Choice("dates", "" if first is found["installed"] else question, ("log",))


def is_birth(column: Column | None) -> bool:
    """Whether the name says when a part went in, and could not say when a job began."""
    return bool(column and column.named("installed") and not column.named("start"))


def job_date(found: Candidates) -> Column | None:
    """The column that dates a job: the failure's onset, else the actual start, else any date."""
    fullest = max((column.filled for column in found.dated), default=0)

    def rank(column: Column) -> tuple[bool, ...]:
        finish, intended = bool(column.named("finish")), bool(column.named("intended"))
        patchy = column.filled < 0.6 * fullest
        early = (not column.named("onset"), not column.named("start"))
        return is_birth(column), patchy, intended, finish, *early, not column.named("date")

    return min(found.dated, key=rank, default=None)


def _end_of_split_stoppages(found: Candidates, spare: list[Column]) -> Column | None:
    """The column of moments at which an asset's next row often starts, to the minute."""
    date, asset = found["date"], found["asset"]
    if not date or not (date.days % 1 > 0).any():
        return None
    assets = asset.codes if asset else np.zeros(len(date.days), int)
    for column in [c for c in spare if c.dated and not c.named("intended")][:6]:
        ends = np.where(column.days > date.days, column.days, np.nan)
        if (first_of_stoppage(assets, date.days, ends) != np.arange(len(ends))).any():
            return column
    return None


def number_pair(found: Candidates) -> tuple[Column, Column] | None:
    """Two columns of plain numbers with names such as Start and End."""
    numeric = [column for column in found.columns if column.numeric and not column.dated]
    first = next((c for c in numeric if c.named("installed") or c.named("start")), None)
    second = next((c for c in numeric if c.named("removed") or c.named("finish")), None)
    return (first, second) if first and second and first is not second else None


def _unnamed_span(first: Column, second: Column) -> Choice:
    question = f"What do the numbers in '{first.name}' and '{second.name}' stand for?"
    if first.may_be_dates and second.may_be_dates:
        return Choice("bounds", question, ("readings", "dates"))
    return Choice("bounds", question, ("readings",))
