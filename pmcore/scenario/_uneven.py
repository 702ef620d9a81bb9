"""A scenario's schedule of uneven tests, on the same yardstick as its even ones."""

from dataclasses import replace

import numpy as np

from pmcore.arrays import batch_shape
from pmcore.errors import InputError
from pmcore.planning.uneven import UnevenChecks, uneven_checks
from pmcore.policies import Cycle, FailureFinding
from pmcore.policies.base import LIVES_TO_SETTLE
from pmcore.scenario.model import Scenario

_EVEN_IS_BEST = "No uneven schedule is cheaper than even tests."
_NO_SCHEDULE = "No interval of even tests is best here, so there is no schedule."


def uneven_schedule(s: Scenario) -> UnevenChecks:
    """The cheapest schedule within the limits. Raises an InputError that says why there is none."""
    if s.target_inputs:
        raise InputError("A protection target is met by even tests.")
    if not isinstance(s.policy, FailureFinding) or batch_shape(*s.values().values()):
        raise InputError("Uneven tests are worked out for one hidden failure at a time.")
    even = s.advice("cost").interval
    if not 0 < even < np.inf:
        raise InputError(_NO_SCHEDULE)
    # A floor may hold in a first gap and fail in a later one, so it caps every gap.
    longest = s.latest_allowed if s.latest_allowed < s.service_span else 0
    plan = uneven_checks(s.policy, s.economics, longest)
    if not (len(plan.times) and plan.times[0] < s.service_span):
        raise InputError(_NO_SCHEDULE)
    if plan.performance is plan.even.performance:
        raise InputError(_EVEN_IS_BEST)
    performance = s.economics.performance(_from_new(s, plan, even))
    if performance.cost_rate >= s.scored(even).cost_rate:
        raise InputError(_EVEN_IS_BEST)
    if s.floors.shortfall(performance.cycle, s.economics) > 1e-9:
        raise InputError("The cheapest schedule would miss your floors.")
    return replace(plan, performance=performance)


def uneven_plan(s: Scenario) -> UnevenChecks | None:
    """The same, or None where even tests must serve."""
    try:
        return uneven_schedule(s)
    except InputError:
        return None


def _from_new(s: Scenario, plan: UnevenChecks, even: float) -> Cycle:
    """The schedule over the service life. It is corrected for that as the even tests are."""
    cycle, span = plan.performance.cycle, s.service_span
    long_run, from_new = s.at(even), s.scored(even)
    failures = from_new.failure_rate / long_run.failure_rate
    cycles = span / (cycle.uptime + cycle.hidden_downtime)
    if span < LIVES_TO_SETTLE * (1 - 1e-9) * s.life.mean:
        # The late, dense tests of a schedule may never be reached.
        reached = np.sum(plan.until(span) < span)
        checks = min(cycles * cycle.checks, reached * (1 + from_new.cycle.failures))
    else:
        checks = cycles * cycle.checks * from_new.cycle.checks / (span / even)
    hidden = cycles * cycle.hidden_downtime * failures
    needless = checks * cycle.preventive_jobs / cycle.checks
    return Cycle(span - hidden, hidden, checks, needless, cycles * failures, cycle.reliability)
