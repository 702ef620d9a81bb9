"""What a register leaves open: the answers that its headings prove, and what must be asked."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pmcore.errors import InputError
from pmcore.fleet._answers import Answers, answered, known_columns
from pmcore.fleet._row_stakes import PRICES, TARGET_FIELDS
from pmcore.fleet._rows import OPTIONAL
from pmcore.fleet._vocabulary import CHOICE_WORDS, KIND_WORDS, NO_INTERVAL, amount
from pmcore.fleet.columns import LABELS, QUANTITIES, _own_heading, find_columns, suits
from pmcore.fleet.editing import strange_kinds
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import KINDS, simplest_kind
from pmcore.tables.cells import as_text, is_number
from pmcore.tables.measures import MEASURES, clock_hours, stated_in
from pmcore.tables.table import Table, simplified

MOST_KIND_WORDS = 12
AGE_UNITS = ("hours", "days", "weeks", "months", "years", "km", "miles", "cycles")
_LIVES = {"mean_life", "scale", "median", "mu", "rate"}
_MULTIPLES = {"": "as written", "thousands": "thousands", "millions": "millions"}
_UNITS = {
    "age": AGE_UNITS,
    "rate": (
        *("per hour", "per 1,000 hours", "per million hours", "per billion hours", "per day"),
        *("per month", "per year", "per km", "per cycle"),
    ),
    "job time": ("minutes", "hours", "days"),
    "cost rate": ("per minute", "per hour", "per day"),
    "years": ("months", "years"),
}
_NICE_TO_KNOW = (
    *("today", "hours_per_year", "quantity", "downtime_cost"),
    *("preventive_hours", "corrective_hours", "check_hours", "detection"),
)


@dataclass
class Questions:
    """What is to be asked about a register, given the answers so far."""

    units: dict[str, Mapping[str, str]] = field(default_factory=dict)
    """For each column whose unit may be said, the options and the words for them."""
    unitless: list[str] = field(default_factory=list)
    """The columns that cannot be read until their unit is said."""
    kind_words: list[str] = field(default_factory=list)
    """The file's own words for kinds of maintenance."""
    needed: list[str] = field(default_factory=list)
    """The fields that the whole file lacks, and that must be given for all rows."""
    optional: list[str] = field(default_factory=list)
    """The fields that the whole file lacks, and that have a meaning when left blank."""
    bare_ages: list[str] = field(default_factory=list)
    """The columns that take the unit given for all rows."""
    use_unit: str = ""
    """The unit of the yearly use, where ages are a distance or a count and not a time."""
    lacks_life: bool = False

    def blank(self, answers: Answers) -> list[str]:
        """The needed fields that have no answer yet."""
        return [name for name in self.needed if name not in answers.for_all]

    def settled_by(self, answers: Answers) -> bool:
        """Whether the register can be read with nothing guessed."""
        return not (self.lacks_life or self.unitless or self.blank(answers))


def proved(table: Table) -> Answers:
    """The answers that the headings prove and the cells do not contradict."""
    answers = Answers()
    for held, columns in known_columns(table).items():
        if (len(columns) == 1 or held in ("name", "line")) and _fits(table, columns[0], held):
            answers.point(columns[0], held)
    # Beside an alpha, beta is the shape in some books and the scale in others.
    words = {word for column in table.columns for word in simplified(column).split()}
    shape = answers.columns.get("shape", "")
    if words & {"alpha", "α"} and "scale" not in answers.columns and "shape" not in shape.lower():
        answers.point(shape, None)
    return answers


def _fits(table: Table, column: str, held: str) -> bool:
    texts = [as_text(cell) for cell in table.sample(column)]
    if not texts:
        return True
    if held == "kind":
        words = strange_kinds(table, column)
        return len(words) <= MOST_KIND_WORDS or any(simplified(t) in KIND_WORDS for t in texts)
    if held in CHOICE_WORDS:
        return any(simplified(text) in CHOICE_WORDS[held] for text in texts)
    if held in QUANTITIES:
        return any(is_number(amount(text)[0]) or text.lower() in NO_INTERVAL for text in texts)
    return True


def questions(table: Table, answers: Answers, has_records: bool = False) -> Questions:
    """What remains to be asked. A question stays among them once it has been answered."""
    columns = {held: column for held, column in answers.columns.items() if table.sample(column)}
    asked = Questions(lacks_life=not has_records and not answers.columns.keys() & _LIVES)
    asked.kind_words = strange_kinds(table, columns.get("kind"))[:MOST_KIND_WORDS]
    _ask_units(table, answers, columns, asked)
    kinds = _kinds(table, answers, columns.get("kind"))
    wanted = ["kind"]
    aged = any(QUANTITIES.get(held) in ("age", "rate") for held in columns)
    if asked.bare_ages or not (aged or asked.lacks_life):
        wanted.append("unit")
    if _needs_wear_out(table, columns, kinds):
        wanted.append("wear_out")
    # Until the kind is known, the costs that most kinds need are asked for.
    scenarios = (Scenario(kind=kind, false_alarm=0.0) for kind in kinds or [simplest_kind()])
    jobs = [name for scenario in scenarios for name in scenario.job_inputs]
    protective = [KINDS[kind].hides_failures for kind in kinds]
    has_target = bool(TARGET_FIELDS & {*columns, *answers.for_all})
    priceless = [name for name in PRICES if name in jobs and has_target and kinds]
    if not all(protective):
        others = (KINDS[kind].inputs for kind in kinds if not KINDS[kind].hides_failures)
        priceless = sorted(set(priceless).difference(*others))
    wanted += [name for name in jobs if name not in (*OPTIONAL, *priceless)]
    asked.use_unit = _use_unit(table, answers, columns, asked)
    if asked.use_unit:
        wanted += ["use_per_year", "hours_per_year"]
    asked.needed = [name for name in dict.fromkeys(wanted) if name not in columns]
    extras = [name for name in _NICE_TO_KNOW if name in jobs or name not in OPTIONAL]
    if any(KINDS[kind].patches_up for kind in kinds):
        extras.append("service_life")
    if any(protective) and not columns.keys() & {"stake", *TARGET_FIELDS}:
        extras.insert(0, "must_work")
    extras += priceless
    asked.optional = [name for name in extras if name not in (*columns, *asked.needed)]
    return asked


def _ask_units(table: Table, answers: Answers, columns: dict[str, str], asked: Questions) -> None:
    ages = [held for held in columns if QUANTITIES.get(held) in ("age", "rate")]
    for held, column in columns.items():
        if held not in QUANTITIES:
            continue
        quantity, said = QUANTITIES[held], column in answers.units
        options = {unit: unit for unit in _UNITS.get(quantity, ()) if suits(held, stated_in(unit))}
        stated = stated_in(Answers(answers.holds).unit_of(column))
        if not suits(held, stated):
            required = True
            options = options or (_MULTIPLES if quantity == "cost" else {"": "as written"})
        elif not options or _has_its_unit(table, column, held, "unit" in columns):
            continue
        else:
            required = quantity != "age"
            if stated and stated.factor != 1:
                # The heading's multiple, as in "Life (1000)", still applies to the unit chosen.
                options = {f"{stated.factor:.0f} {unit}": unit for unit in options}
        if required and not said:
            asked.unitless.append(column)
        if not required and not said:
            asked.bare_ages.append(column)
        # A lone column of ages is covered by the question for all rows.
        if required or said or len(ages) > 1:
            asked.units[column] = options


def _has_its_unit(table: Table, column: str, held: str, has_unit_column: bool) -> bool:
    """Whether the heading, the cells or the row's own unit says what the column is in."""
    # A lognormal's sigma has no unit, and a normal's shares that of its centre.
    if held == "sigma" or _measures(table, Answers({column: held}), column, whole=True):
        return True
    if QUANTITIES[held] in ("age", "rate"):
        return has_unit_column
    # Our own headings for job times and the like stand for the unit of their slider.
    own = _own_heading(column)
    return own is not None and own.field == held


def _measures(table: Table, answers: Answers, column: str, whole: bool = False) -> list[str]:
    """The units that a column is in. With `whole`, there are none unless every cell's is known."""
    amounts = [amount(cell) for cell in table.sample(column)]
    found = []
    for words in dict.fromkeys(words for number, words in amounts if is_number(number)):
        units = filter(None, (stated_in(words), stated_in(answers.unit_of(column))))
        measure = next(filter(None, (unit.measure or unit.per for unit in units)), "")
        if whole and not measure:
            return []
        found.append(measure)
    if whole and not found:
        return ["hours"]  # It holds no number, so there is nothing to ask about.
    return list(filter(None, found))


def _kinds(table: Table, answers: Answers, column: str | None) -> list[str]:
    words = dict.fromkeys(table.texts(column)) if column else [str(answers.for_all.get("kind"))]
    found = (answers.kinds.get(word) or KIND_WORDS.get(simplified(word)) for word in words)
    return list(dict.fromkeys(filter(None, found)))


def _needs_wear_out(table: Table, columns: dict[str, str], kinds: list[str]) -> bool:
    if "shape" in columns or not columns.keys() & {"mean_life", "rate", "scale"}:
        return False
    if "family" in columns and {*map(simplified, table.texts(columns["family"]))} == {
        "exponential"
    }:
        return False
    return "scale" in columns or not kinds or any(KINDS[kind].uses_life_shape for kind in kinds)


def _use_unit(table: Table, answers: Answers, columns: dict[str, str], asked: Questions) -> str:
    """The first unit of age that is a distance or a count, and so needs a yearly use."""
    measures = []
    if "unit" in columns:
        words = dict.fromkeys(table.texts(columns["unit"]))
        measures += [CHOICE_WORDS["unit"].get(simplified(word), "") for word in words]
    for held, column in columns.items():
        if QUANTITIES.get(held) in ("age", "rate"):
            measures += _measures(table, answers, column)
    if "unit" not in columns and (asked.bare_ages or not measures):
        measures.append(str(answers.for_all.get("unit")))
    return next((m for m in measures if m in MEASURES and not clock_hours(m)), "")


def completed(table: Table, answers: Answers, asked: Questions) -> Table:
    """The table with the answers filled in.

    Answers to questions that no longer apply are ignored.
    """
    wanted = (*asked.needed, *asked.optional)
    for_all = {name: answers.for_all[name] for name in wanted if name in answers.for_all}
    units = dict(answers.units)
    if asked.bare_ages and "unit" in for_all:
        unit = for_all.pop("unit")
        units |= {c: f"{answers.unit_of(c)} {unit}".strip() for c in asked.bare_ages}
    done = answered(table, replace(answers, units=units, for_all=for_all))
    if "name" in answers.columns:
        return done
    # The numbers become names, so that a row keeps its own when others are deleted.
    names = [f"Row {number}" for number in done.row_numbers]
    return replace(done, columns={LABELS["name"]: names, **done.columns})


def under_own_headings(table: Table) -> Table:
    """A register that needs no questions, with its headings replaced by the standard ones.

    An everyday heading gives way to one of ours, so a column added later could displace it.
    """
    answers = proved(table)
    return table if all(map(_own_heading, answers.holds)) else answered(table, answers)


def speaks_for_itself(table: Table, has_records: bool = False) -> bool:
    """Whether the headings prove all that the reader takes from them, and nothing is lacking."""
    answers = proved(table)
    try:
        if "name" not in answers.columns or find_columns(table)[0] != answers.columns:
            return False
    except InputError:
        return False
    asked = questions(table, answers, has_records)
    return asked.settled_by(answers) and bool(_kinds(table, answers, answers.columns["kind"]))
