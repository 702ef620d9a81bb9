"""The published shortcuts that apply to a scenario, ready to be scored beside the optima."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.papers import constant_error, erp_rbm
from pmcore.papers.ackoff_sasieni import square_root_rule
from pmcore.papers.field_data import corrected_interval
from pmcore.policies import UNBOUNDED, Cycle, FailureFinding
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import KINDS

Schedule: TypeAlias = Callable[[float], Floats]
"""The ages at the jobs, up to at least the given age."""


class Rule(NamedTuple):
    key: str
    label: str
    interval: float
    note: str
    cycle: Cycle | None = None
    schedule: Schedule | None = None


def _for_hidden_failures(s: Scenario) -> Iterator[Rule]:
    mean, economics = float(s.life.mean), s.economics
    interval = float(square_root_rule(1 / mean, economics.check_duration))
    yield Rule("ackoff", "Ackoff–Sasieni rule", interval, "√(2 × check time × mean life)")

    ratio = economics.check_cost / economics.downtime_cost if s.downtime_cost else np.inf
    note = "√(2 × mean life × cost of a check ÷ cost of downtime)"
    yield Rule("asturio", "Asturio–Baldin rule", float(square_root_rule(1 / mean, ratio)), note)

    policy = FailureFinding(s.life, s.detection, s.false_alarm)
    cycle = constant_error.schedule_cycle(policy, mean, s.relative_error)
    note = "The first wait is shown; the gaps then change, and start again after a repair."
    if cycle.hidden_downtime > UNBOUNDED / 2:
        note = "Its gaps grow faster than these checks find a failure, so one may stay for ever."
    schedule = partial(constant_error.ages_until, mean, s.relative_error)
    yield Rule(
        "constant", "Constant-error schedule", s.relative_error * mean, note, cycle, schedule
    )

    note = "2 × tolerated unavailability × mean life"
    yield Rule("rcm", "RCM rule", 2 * s.tolerated_unavailability * mean, note)


def _for_early_defects(s: Scenario) -> Iterator[Rule]:
    yield Rule("half-pf", "Half the P-F interval", s.pf_interval / 2, "The mean P-F interval ÷ 2")
    hours = erp_rbm.from_scenario(s).inputs.best().interval
    note = "Fewest stops if wear and failure both came at random, and no check missed."
    yield Rule("erp", "ERP wear model", hours * s.use / s.hours_per_year, note)


def _for_replacement(s: Scenario) -> Iterator[Rule]:
    if not (s.field_a0 and s.field_a1):
        return
    try:
        interval = corrected_interval(s.field_a0, s.field_a1, s.target)
        note = "Where the curve through your failure ages meets the reliability target."
    except InputError as error:
        interval, note = np.nan, str(error)
    yield Rule("field", "Field-data correction", interval, note)


_RULE_SETS = {
    "replacement": _for_replacement,
    "hidden failures": _for_hidden_failures,
    "early defects": _for_early_defects,
}
RULE_INPUTS = {key: kind.rule_inputs for key, kind in KINDS.items() if kind.rule_inputs}


def published_rules(scenario: Scenario) -> list[Rule]:
    """The rules of thumb that suit the scenario's kind of maintenance."""
    rule_set = _RULE_SETS.get(KINDS[scenario.kind].rule_set)
    return list(rule_set(scenario)) if rule_set else []
