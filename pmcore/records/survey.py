"""How far a file can be read, and every question that it leaves open. Nothing is guessed."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from pmcore.errors import InputError
from pmcore.records._offers import Offers
from pmcore.records._rules import Rules
from pmcore.records.logs import _AHEAD, FROM_NEW, SAME_DAY
from pmcore.records.meaning import statuses
from pmcore.records.meaning.roles import Roles
from pmcore.records.model import Records
from pmcore.records.reader import _roles_of, interpret
from pmcore.records.reading import Reading
from pmcore.tables.dates import DATE_ORDERS
from pmcore.tables.questions import Question, UnclearError
from pmcore.tables.table import Table

TABLE_ARGUMENTS = ("sheet", "encoding", "separator", "header_row", "decimal")
UNANSWERED: Any = ...
"""Marks a question that has no answer yet. None cannot, since it means "there is none"."""
_RULES = ("only", "breakdowns", "renewals", "installs")
_ALSO_IN_A_LOG = ("clock", "installed", "mode", "cost", "downtime")
_MOST_WORDS = 24


@dataclass
class Survey:
    choices: dict[str, Any]
    """The arguments of `read_records` that were given or answered. A log's are in `reading`."""
    asked: list[tuple[Question, Any]] = field(default_factory=list)
    table: Table | None = None
    roles: Roles | None = None
    records: Records | None = None
    """None until every question is answered."""
    error: InputError | None = None
    """The error that prevents reading the file, apart from any open question."""
    reading: Reading | None = None
    """The answers about a log's columns and rows. None for any other table."""
    unanswered: list[str] = field(default_factory=list)
    """The names of the questions that are still open, those of the reading first."""
    preview: Records | None = None
    """What the answers so far make of the file. It is for showing, and not for advice."""
    _offers: Offers | None = None

    def settings(self) -> list[Question]:
        """All else that can be changed about the reading, each with its present answer."""
        roles = self.roles
        choices = {**(self.reading.choices if self.reading else {}), **self.choices}
        if roles is None:
            return []
        offered = [r for r in roles.columns if not self.reading or r in _ALSO_IN_A_LOG]
        found = [roles.question(role) for role in ("layout", *offered)]
        plain: dict[str, tuple[str, Mapping[Any, str]]] = {}
        if roles.layout == "dates" or roles.columns.get("date"):
            orders: dict[Any, str] = {None: "As found"}
            plain |= {"date_order": ("Date order", orders | DATE_ORDERS)}
            plain |= {"as_of": ("As-of date", {})}
        if roles.columns.get("meter"):
            plain |= {"from_new": ("Each asset was new at 0", FROM_NEW)}
        if roles.columns.get("date"):
            plain |= {"same_day": ("Breakdowns on one day are", SAME_DAY)}
        if "ahead" in choices:
            plain |= {"ahead": ("Rows after the log all but stops are", _AHEAD)}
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
    read: Callable[..., Table],
    choices: Mapping[str, Any],
    answers: Mapping[str, Any],
    reading: Reading | None = None,
    known: Iterable[Reading] = (),
) -> Survey:
    """Read a file as far as proof and the user's answers go, and list what is still open.

    `read` takes the table's arguments, and `answers` go by the questions' names. A log is read by
    `reading`, else by the one of `known` with its headers, else by what the file proves.
    """
    found = Survey(dict(choices))
    while True:
        asked = {question.name for question, _ in found.asked}
        raised = _attempt(found, read, reading, known)
        if not (questions := [question for question in raised if question.name not in asked]):
            break
        # The log's last day depends on whether its last rows count.
        if any(question.argument == "ahead" for question in questions):
            questions = [question for question in questions if question.argument != "as_of"]
        for question in questions:
            answer = answers.get(question.name, _proven_answer(question, found))
            if answer is not UNANSWERED and question.options and answer not in question.options:
                answer = UNANSWERED
            found.asked.append((question, answer))
            if answer is not UNANSWERED:
                found.choices = question.answered(found.choices, answer)
        if found.roles and questions[0].argument == "columns" and not found.reading:
            # An answer about one column must not turn the file into another layout.
            found.choices.setdefault("layout", found.roles.layout)
    if found.reading and found.table:
        found.unanswered = found.reading.unanswered(found.table)
    found.unanswered += [question.name for question, answer in found.asked if answer is UNANSWERED]
    found.preview = found.records
    if found.unanswered:
        found.records = None
        # An error that is one of the questions is no fault of the file.
        found.error = None if raised else found.error
    return found


def _proven_answer(question: Question, found: Survey) -> Any:
    """The answer to a question that is safe to fill in.

    A log runs at least to its last day, and a code page changes only how names look.
    """
    in_log = found.roles is not None and found.roles.layout == "log"
    if question.argument == "encoding" or (question.argument == "as_of" and in_log):
        return question.likeliest
    return UNANSWERED


def _attempt(
    found: Survey, read: Callable[..., Table], reading: Reading | None, known: Iterable[Reading]
) -> tuple[Question, ...]:
    def table_by(given: Mapping[str, Any]) -> Table:
        return read(**{name: given[name] for name in TABLE_ARGUMENTS if name in given})

    given = found.choices
    found.table = found.roles = found.records = found.error = found.reading = None
    try:
        found.table = table = table_by(given)
        if reading := _reading_of(found, table, reading, known):
            found.reading, ours = reading, reading.arguments()
            columns = {**ours["columns"], **given.get("columns", {}), **reading.columns}
            given = {**ours, **given, "layout": ours["layout"], "columns": columns}
            found.table = table = table_by(given)
            if not reading.when or reading.work is None:
                return ()
        found.roles = roles = _roles_by(table, given)
        later = map(given.get, ("as_of", "date_order", "states", "same_day", "undated", "ahead"))
        found.records = interpret(roles, given.get("statuses", {}), *later)
    except InputError as error:
        found.error = error.with_traceback(None)
        return error.questions if isinstance(error, UnclearError) else ()
    return found.records.doubts


def _roles_by(table: Table, given: Mapping[str, Any]) -> Roles:
    chosen = given.get("columns", {}).items()
    columns = {r: name for r, name in chosen if not isinstance(name, str) or name in table.columns}
    rules = Rules(*(given.get(name) for name in _RULES))
    history = given.get("repairs"), given.get("from_new")
    return _roles_of(
        table, columns, given.get("layout"), *history, given.get("statuses", {}), rules
    )


def _reading_of(
    found: Survey, table: Table, reading: Reading | None, known: Iterable[Reading]
) -> Reading | None:
    """The reading of a log.

    None for any other file, or if the arguments already say what it holds.
    """
    given = found.choices
    if given.get("layout") not in (None, "log") or given.keys() & {"statuses", *_RULES}:
        return None
    if found._offers is None or found._offers.table is not table:
        found._offers = Offers(table)
    if reading and reading._names <= table.columns.keys():
        return reading if reading.headers else found._offers.with_proven_end(reading)
    if same := [each for each in known if set(each.headers) == table.columns.keys()]:
        return same[-1]
    if "layout" not in given and not _may_be_a_log(_roles_by(table, given), found._offers):
        return None
    proven = found._offers.proven
    for role, name in given.get("columns", {}).items():
        proven = proven.pointing(role, name)
    return found._offers.with_proven_end(proven)


def _may_be_a_log(roles: Roles, offers: Offers) -> bool:
    """Whether the rows could be jobs. Only a name that says so proves that a number is a life."""
    if roles.layout != "ages":
        return "log" in (roles.layout, *(roles._choice.rivals if roles._choice.doubt else ()))
    if (name := roles.columns["age"]) is None or offers.split_dates:
        return True
    age = offers.columns[name]
    if age.named("life") and not age.named("job time"):
        return False
    unexplained = len(roles.unused) > 1 and not roles.columns["status"]
    return bool(offers.dated) or unexplained
