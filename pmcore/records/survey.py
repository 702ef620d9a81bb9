"""Every question that a file leaves open, found by reading it with the likeliest answers."""

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from pmcore.errors import InputError
from pmcore.records.logs import FROM_NEW, SAME_DAY
from pmcore.records.meaning import statuses
from pmcore.records.meaning.roles import Roles
from pmcore.records.model import Records
from pmcore.records.reader import interpret
from pmcore.tables.dates import DATE_ORDERS
from pmcore.tables.questions import Question, UnclearError
from pmcore.tables.table import Table

TABLE_ARGUMENTS = ("sheet", "encoding", "separator", "header_row", "decimal")
_MOST_WORDS = 24


@dataclass
class Survey:
    choices: dict[str, Any]
    """The arguments of `read_records`, with an answer to every question."""
    asked: list[tuple[Question, Any]] = field(default_factory=list)
    table: Table | None = None
    roles: Roles | None = None
    records: Records | None = None
    error: InputError | None = None
    """What stops the reading even so."""

    def settings(self) -> list[Question]:
        """All else that can be changed about the reading, each with its present answer."""
        roles, choices = self.roles, self.choices
        if roles is None:
            return []
        found = [roles.question(role) for role in ("layout", *roles.columns)]
        plain: dict[str, tuple[str, Mapping[Any, str]]] = {}
        if roles.layout == "dates" or roles.columns.get("date"):
            orders: dict[Any, str] = {None: "As found"}
            plain |= {"date_order": ("Date order", orders | DATE_ORDERS)}
            plain |= {"as_of": ("As-of date", {})}
        if roles.columns.get("meter"):
            plain |= {"from_new": ("Each asset was new at 0", FROM_NEW)}
        if "same_day" in choices:
            plain |= {"same_day": ("Breakdowns on one day are", SAME_DAY)}
        found += [Question(name, *asked, choices.get(name)) for name, asked in plain.items()]
        asked = {question.name for question, _ in self.asked}
        return [each for each in (*found, *self._words(roles)) if each.name not in asked]

    def _words(self, roles: Roles) -> list[Question]:
        found, table, in_log = [], roles.table, roles.layout == "log"
        readers: dict[str, tuple[str, Mapping[str, str], Callable[..., Mapping[str, str]]]] = {
            "status": (
                "statuses",
                statuses.meanings_for(in_log),
                partial(statuses.settled_meanings, in_log=in_log),
            ),
            "state": ("states", statuses.STATES, statuses.settled_states),
        }
        for role, (argument, options, read) in readers.items():
            if name := roles.columns.get(role):
                known: Mapping[str, str] = {}
                with suppress(InputError):
                    known = read(table, name, self.choices.get(argument, {}))
                for text, _ in Counter(table.texts(name)).most_common(_MOST_WORDS):
                    answer = known.get(text)
                    found.append(statuses.word_question(name, argument, text, options, answer))
        return found


def survey(
    read: Callable[..., Table], choices: Mapping[str, Any], answers: Mapping[str, Any]
) -> Survey:
    """`read` takes the table's arguments. `answers`, by question, replace the likeliest."""
    found = Survey(dict(choices))
    while True:
        asked = {question.name for question, _ in found.asked}
        questions = [question for question in _attempt(found, read) if question.name not in asked]
        if not questions:
            return found
        for question in questions:
            answer = answers.get(question.name, question.likeliest)
            if question.options and answer not in question.options:
                answer = question.likeliest
            found.asked.append((question, answer))
            found.choices = question.answered(found.choices, answer)
        if found.roles and questions[0].argument == "columns":
            # An answer about one column must not turn the file into another layout.
            found.choices.setdefault("layout", found.roles.layout)


def _attempt(found: Survey, read: Callable[..., Table]) -> tuple[Question, ...]:
    given = found.choices
    found.table = found.roles = found.records = found.error = None
    try:
        found.table = table = read(**{n: given[n] for n in TABLE_ARGUMENTS if n in given})
        chosen = given.get("columns", {}).items()
        columns = {role: name for role, name in chosen if name is None or name in table.columns}
        history = given.get("repairs"), given.get("from_new")
        found.roles = roles = Roles(table, columns, given.get("layout"), *history)
        later = (given.get(name) for name in ("as_of", "date_order", "states", "same_day"))
        found.records = interpret(roles, given.get("statuses", {}), *later)
    except InputError as error:
        found.error = error.with_traceback(None)
        return error.questions if isinstance(error, UnclearError) else ()
    return found.records.doubts
