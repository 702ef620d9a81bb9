"""The words that a register may use, in its headings and in its cells.

A heading belongs here only if it can mean nothing else. "Alpha", "lambda", "life" and "cost" do
not, so the user says what such a column holds.
"""

from pmcore.forms import Choice
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import KINDS, simplest_kind
from pmcore.tables.cells import Cell, Hours, Share
from pmcore.tables.measures import MEASURE_NAMES, split_amount
from pmcore.tables.table import simplified


def _joined(firsts: str, lasts: str) -> tuple[str, ...]:
    """Every phrase made of one first and one last part. Each is a list separated by commas."""
    pairs = ((first, last) for first in firsts.split(",") for last in lasts.split(","))
    return tuple(" ".join(f"{first} {last}".split()) for first, last in pairs)


_PLANNED = "planned, preventive, preventative, pm, scheduled"
_UNPLANNED = "unplanned, corrective, cm, unscheduled, breakdown, failure"
_COST = "cost, job cost, maintenance cost, replacement cost, repair cost"
_TIME = "time, hours, duration, downtime, downtime hours"
EVERYDAY = {
    "name": _joined(
        "component, part, item, machine, equipment, asset, tag, subsystem, device",
        ", name, type, class, description, tag, id",
    ),
    "quantity": ("number installed", "installed quantity", "population", "fleet size"),
    "kind": _joined("maintenance, pm", "strategy, policy, kind"),
    "unit": ("time unit", "time units", "life unit", "unit of time"),
    "family": ("failure distribution", "distribution type"),
    "mean_life": (
        *_joined("mean time between, mean time to", "failure, failures"),
        *("average life", "mean lifetime"),
    ),
    "shape": (
        *("β", "weibull beta", "weibull β", "beta weibull", "shape beta", "beta shape"),
        *_joined("shape, weibull shape", "parameter, param, factor"),
        "weibull slope",
    ),
    "scale": (
        *("η", "weibull eta", "weibull η", "eta weibull", "scale eta", "eta scale"),
        *_joined("scale, weibull scale", "parameter, param"),
        *_joined(", weibull, eta", "characteristic life, char life"),
    ),
    "rate": ("failure rate", "failure frequency", "constant failure rate"),
    "preventive_cost": (*_joined(_PLANNED, _COST), *_joined("cost, cost of", _PLANNED)),
    "corrective_cost": (
        *_joined(_UNPLANNED, _COST),
        *_joined("cost, cost of", _UNPLANNED),
        *("cost per failure", "cost of a failure"),
    ),
    "preventive_hours": _joined(_PLANNED, _TIME),
    # "Failure time" is left out, since it is more often the age at failure.
    "corrective_hours": (
        *_joined("unplanned, corrective, cm, breakdown", _TIME),
        *("mttr", "mean time to repair", "failure downtime", "failure downtime hours"),
    ),
    "check_cost": ("inspection cost", "test cost"),
    "check_hours": _joined("inspection", "time, hours, duration"),
    "hours_per_year": _joined("running hours, operating hours", "per year, a year"),
    "today": ("current pm interval", "existing interval", "present interval", "current pm"),
}
"""Other common headings for each input. A column with the standard heading takes priority."""

KIND_WORDS = {simplified(w): key for key, k in KINDS.items() for w in (key, k.label, k.name)}
KIND_WORDS |= {"run to failure": simplest_kind()}
NO_INTERVAL = ("never", "none", "-")
_HOW_OFTEN = {
    "daily": (1.0, "days"),
    "weekly": (1.0, "weeks"),
    "fortnightly": (2.0, "weeks"),
    "monthly": (1.0, "months"),
    "quarterly": (3.0, "months"),
    "half-yearly": (6.0, "months"),
    **dict.fromkeys(("yearly", "annual", "annually"), (1.0, "years")),
}
CHOICE_WORDS = {
    name: {simplified(word): key for key, text in entry.options.items() for word in (key, text)}
    for name, entry in Scenario.declared().items()
    if isinstance(entry, Choice)
} | {"kind": KIND_WORDS, "unit": MEASURE_NAMES}
"""For each input that is a choice, the option that each simplified word stands for."""
CHOICE_WORDS["today_kind"] |= KIND_WORDS


def amount(cell: Cell) -> tuple[Cell, str]:
    """Part a cell into its number and the words for its unit."""
    if isinstance(cell, str):
        return _HOW_OFTEN.get(cell.strip().lower()) or split_amount(cell)
    return cell, "h" if isinstance(cell, Hours) else "%" if isinstance(cell, Share) else ""
