"""Grounds for doubt in the columns that a reading would leave unused."""

import numpy as np

from pmcore.records.meaning import statuses, vocabulary
from pmcore.records.meaning.candidates import Candidates
from pmcore.records.meaning.columns import Column


def doubt_count(found: Candidates, spare: list[Column]) -> None:
    """Ask about a column of counts, since a row may stand for several units."""
    if column := next((c for c in spare if c.numeric and _counts_units(c)), None):
        doubt = f"Does '{column.name}' say how many units each row stands for?"
        found.propose("count", column, doubt)


def doubt_one_machine(found: Candidates, spare: list[Column]) -> None:
    """Ask about a log with no column of machines, since each row may be about a different one."""
    for column in spare:
        numbers_things = column.named("code") == 1 or column.named("asset") == 1
        if numbers_things and column.distinct > 1 and not (column.named("order") or column.dated):
            doubt = f"It would be read as one machine's, but '{column.name}' may name several."
            found.propose("asset", None, doubt)
            return


def doubt_all_failed(found: Candidates, spare: list[Column], layout: str) -> None:
    """Ask before every row counts as a failure, if some other column suggests otherwise."""
    in_log = layout == "log"
    patchy = [c for c in spare if c.blanks and _may_mark_failures(c, in_log)]
    if patchy and "cause" not in found.chosen:
        column = max(patchy, key=_names_a_failure)
        doubt = f"'{column.name}' is empty in some rows. Are those the ones that did not fail?"
        found.propose("cause", None, doubt)
        return
    date, asset = found["date"] if in_log else None, found["asset"]
    for column in spare:
        # A date called "Failure date" speaks for every row, and a plain "Date" for none.
        sorts_jobs = date and not date.named("onset") and (not asset or column.splits(asset))
        if _tells_of_planned_work(column) or _may_be_status(
            column, layout, 12 if sorts_jobs else 3
        ):
            doubt = f"Every row would count as one failure, but '{column.name}' may say otherwise."
            found.propose("status", None, doubt)
            return


def _counts_units(column: Column) -> bool:
    coded = column.identifier and column.named("code") != 2
    return (
        vocabulary.may_be_count(column.name)
        and not coded
        and not np.all(np.diff(column.numbers) == 1)
    )


def _names_a_failure(column: Column) -> bool:
    return any(map(column.named, ("cause", "onset", "removed")))


def _may_mark_failures(column: Column, in_log: bool) -> bool:
    return _names_a_failure(column) or not (in_log or vocabulary.is_description(column.name))


def _tells_of_planned_work(column: Column) -> bool:
    """Whether a column's wording marks some rows as planned work and not failures."""
    if column.numeric or column.dated:
        return False
    names_things = column.named("aside") or vocabulary.asset_rank(column.name) > 1
    if names_things and not column.named("remark"):
        return False
    if any(map(statuses._names_planned_work, column.table.sample(column.name))):
        return True
    hinted = column.share(lambda key: statuses.hinted(key) == "suspension")
    return hinted >= 0.1 and not column.named("cause")


def _may_be_status(column: Column, layout: str, most_codes: int) -> bool:
    if column.dated or column.lettered or vocabulary.is_description(column.name):
        return False
    if column.named("place") or column.distinct < 2 or column._names_people:
        return False
    if column.named("cause") and layout == "log":
        return False
    if column.numeric:
        measured = layout == "ages" and not any(map(column.named, ("cost", "downtime")))
        return measured or (layout != "ages" and column.keys.keys() == {"0", "1"})
    few = len(column.keys) <= min(3, len(column.table.row_numbers) - 1)
    return few or (len(column.keys) <= most_codes and column.repeats > column.filled / 2)
