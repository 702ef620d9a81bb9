"""What each check, planned job and breakdown costs and takes, and how well it works."""

from dataclasses import dataclass

from pmcore.arrays import Values
from pmcore.errors import SHARE, Range
from pmcore.forms import AMOUNT, WORKING_CHANCE, Form, Number, added_field, ask


def _money(label: str, help: str, least: float) -> Number:
    return Number(label, "{currency}", (least, 1e4 * least), help, AMOUNT)


def _hours(label: str, help: str) -> Number:
    return Number(label, "h", (0.1, 500), help, AMOUNT)


def _chance(label: str, help: str) -> Number:
    return Number(label, "", (0.05, 1), help, WORKING_CHANCE, 0.01)


@dataclass(frozen=True, kw_only=True)
class JobInputs(Form):
    check_cost: Values = ask(100.0, _money("Cost of a check", "Each test or inspection.", 1))
    check_hours: Values = ask(
        0.5, _hours("Check time", "Downtime for each check; 0 if it runs on.")
    )
    preventive_cost: Values = ask(
        2500.0, _money("Cost of a planned job", "Cp: parts and labour, without the downtime.", 10)
    )
    preventive_hours: Values = ask(4.0, _hours("Planned job time", "Downtime for each such job."))
    corrective_cost: Values = ask(
        6000.0,
        _money("Cost of a breakdown", "Cf: parts, labour and damage, without the downtime.", 50),
    )
    corrective_hours: Values = ask(
        36.0, _hours("Breakdown time", "Downtime for each failure once known, waiting included.")
    )
    downtime_cost: Values = ask(
        150.0,
        Number(
            "Cost of downtime",
            "{currency}/h",
            (1, 1e4),
            "Cd: lost output, or the risk run, for each hour down, planned or not.",
            AMOUNT,
        ),
    )
    success: Values = ask(
        1.0, _chance("Chance a visit works", "p: a visit that misses changes nothing.")
    )
    detection: Values = ask(
        0.9, _chance("Chance a check finds it", "p: the chance of seeing a fault that is there.")
    )
    false_alarm: Values = ask(
        0.0,
        Number(
            "Chance of a false alarm", "", (0, 0.5), "A sound part is then repaired.", SHARE, 0.01
        ),
    )
    restoration: Values = added_field(
        1.0,
        Number(
            "Share of the age that an overhaul takes off",
            "",
            (0.1, 1),
            "1 makes it as new.",
            Range(0.001, 1),
            0.05,
        ),
    )
