"""How a file is split into the rows of a review, and the records of each row.

The choices are kept with what the user has said about the whole file, so they are stored with it.
"""

from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import Any

from pages.kit import state
from pages.kit.visit import Upload
from pages.views.records import reading
from pmcore import Records, Review, review
from pmcore._workspace import _from_review
from pmcore.fitting.plant_review import UNNAMED, Row, _machines, pools_by_prefix

PART, MACHINE = "part", "machine"
_BY = {PART: "group", MACHINE: "asset"}


def choices(upload: Upload) -> dict[str, Any]:
    said: dict[str, Any] = upload.by_group.setdefault("", {}).setdefault("review", {})
    return said


def answers(upload: Upload) -> dict[str, Any]:
    """The inputs that the user has given once for all rows."""
    given: dict[str, Any] = choices(upload).setdefault("answers", {})
    return given


def take_over(upload: Upload, earlier: Upload) -> None:
    choices(upload).update(deepcopy(choices(earlier)))


def currency(records: Records) -> str:
    return (records.history and records.history.spending.currency) or state.visit().work.currency


def shown_name(name: str) -> str:
    """The name under which a row is shown and stored."""
    return name[:400]


def names(upload: Upload, records: Records) -> dict[str, list[str]]:
    """The parts and the machines in the records. Either is left out if there is only one."""

    def find() -> dict[str, list[str]]:
        history = records.history
        parts = (history.groups if history else records.group).tolist()
        labels = {PART: parts, MACHINE: _machines(history) if history else []}
        found = {way: sorted({name or UNNAMED for name in each}) for way, each in labels.items()}
        return {way: each for way, each in found.items() if len(each) > 1}

    return state.remembered("parts and machines", reading.key_of(upload), find)


def way(upload: Upload, records: Records) -> str:
    """Whether the rows are parts or machines. Empty if the records cannot be split."""
    ways, chosen = names(upload, records), choices(upload).get("by", "")
    return chosen if chosen in ways else next(iter(ways), "")


def pooling(upload: Upload, by: str) -> dict[str, Any]:
    """The user's pools of parts or of machines: a "prefix", and pools "by hand"."""
    said: dict[str, Any] = choices(upload).get(by, {})
    return said


def pool(upload: Upload, by: str, how: str, value: Any) -> None:
    """Sets one of the two entries of `pooling`, or takes it back if `value` is None."""
    said = {**pooling(upload, by), how: value}
    choices(upload)[by] = {name: each for name, each in said.items() if each is not None}
    # The review stays open even if the rows are now alike.
    choices(upload)["open"] = True


def pools(upload: Upload, records: Records, by: str) -> dict[str, str]:
    """The pool that each pooled name joins. A pool made by hand comes before the start of a tag."""
    said = pooling(upload, by)
    by_hand = {each: name for name, members in said.get("by hand", {}).items() for each in members}
    rest = [name for name in names(upload, records)[by] if name not in by_hand]
    return (pools_by_prefix(rest, said["prefix"]) if "prefix" in said else {}) | by_hand


def key_of(upload: Upload, records: Records) -> tuple[Any, ...]:
    """Changes whenever the rows do."""
    by = way(upload, records)
    return reading.key_of(upload), by, repr(pooling(upload, by))


def reviewed(
    upload: Upload, records: Records, progress: Callable[[float], None] | None = None
) -> Review | None:
    """The review under the user's choices, or None if the records cannot be split."""
    if not (by := way(upload, records)):
        return None

    def work() -> Review:
        return review(records, _BY[by], pools(upload, records, by) or None, progress)

    return state.remembered("review", key_of(upload, records), work)


def parts_are_alike(upload: Upload, records: Records) -> bool:
    if PART not in names(upload, records):
        return True
    key = reading.key_of(upload)
    return state.remembered("parts alike", key, lambda: review(records, _BY[PART]).alike)


def _row(upload: Upload, records: Records, name: str) -> tuple[Records, Row | None]:
    def reviews() -> Iterator[Review | None]:
        yield reviewed(upload, records)
        # An asset keeps its records when the review is later split or pooled in another way.
        for by in names(upload, records):
            yield review(records, _BY[by], pools(upload, records, by))
            yield review(records, _BY[by])

    def find() -> tuple[Records, Row | None]:
        for found in filter(None, reviews()):
            for row in found.rows:
                if shown_name(row.name) == name:
                    # The page asks what a repair does, and starts from the records as read.
                    own = found.records_of(row.name)
                    as_read = (
                        own if own.repairs == records.repairs else own.read_as(records.repairs)
                    )
                    return as_read, row
        return reading.of_group(upload, records, name), None

    return state.remembered("row", (key_of(upload, records), name), find)


def of_row(upload: Upload, records: Records, name: str) -> Records:
    """The records of one part, machine or pool, or all of them for ""."""
    return _row(upload, records, name)[0] if name else records


def row_inputs(upload: Upload, own: Records) -> dict[str, Any]:
    """The inputs of the open row, whose records are `own`, as the review would add it."""
    if not upload.group:
        return {}
    _, row = _row(upload, reading.records_of(upload, reading.surveyed(upload)), upload.group)
    if row is None:
        return {}
    logged = _from_review._logged(own) | _from_review._practice(own) | _from_review._units(own, row)
    # Whether there is planned work follows from the interval, which the user may type over.
    logged.pop("today_plan", None)
    return answers(upload) | logged
