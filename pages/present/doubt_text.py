"""How sure a decision is, in words, when its life was fitted to failure records."""

import math

from pages.present import phrasing
from pages.present.markup import Figure
from pmcore import Scenario
from pmcore.decision import Decision
from pmcore.scenario.kinds import KINDS
from pmcore.text import counted

CANNOT_TELL = "The records cannot tell yet"


def rests_on(s: Scenario) -> str:
    """Says how many failures the life rests on. Empty if it does not come from records."""
    if (seen := s.failures_seen) is None:
        return ""
    if not seen:
        return "The life rests on records with no failure yet."
    return f"The life rests on {counted(seen, 'failure')}."


def dropped(failures: int) -> str:
    return (
        f"The life is no longer the one that was fitted to {counted(failures, 'failure')}. It is "
        "now taken as certain, so the saving has no range."
    )


def to_settle(more: float) -> str:
    """Says how many more failures would settle it, if they are like those seen."""
    if math.isinf(more):
        return "The lean is too slight to say how many more failures would settle it."
    return f"About {counted(int(float(f'{more:.2g}')), 'more failure')} would settle it."


def has_rival(s: Scenario, decision: Decision) -> bool:
    """Whether the fitted life's best plan has a saving to show, being other than today's."""
    low, high = decision.saving_range
    return not (math.isnan(low) or low == high == 0 or s._costs_are_unknown)


def saving_range(s: Scenario, decision: Decision) -> str:
    """The 90 % range of what the fitted life's best plan saves a year against today."""
    return phrasing.money_span(decision.saving_range, s.currency)


def _rival(s: Scenario, decision: Decision) -> str:
    if math.isinf(decision.best_fit):
        return "doing no planned work"
    every = phrasing.interval(decision.best_fit, s.symbol)
    return f"{every} between {KINDS[s.kind].job}s"


def lean(s: Scenario, decision: Decision) -> str:
    """Says which way the records lean, for a decision that is unsure."""
    idle = math.isinf(decision.interval)
    today = "leaving it alone" if idle else "today's interval"
    # The confidence is in the change if the fitted life advises one, and else in today's practice.
    fit_changes = decision.leans_to_change == (decision.confidence >= 0.5)
    if fit_changes:
        rival, chance = _rival(s, decision), phrasing.chance(decision.chance_better)
        if decision.leans_to_change:
            return f"They lean towards {rival}: the chance that this beats today is {chance}."
        return f"They lean towards {today}: the chance that {rival} beats it is {chance}."
    chance = phrasing.chance(1 - decision.confidence)
    if idle:
        towards = "planned work" if decision.leans_to_change else today
        return f"They lean towards {towards}: the chance that some interval pays is {chance}."
    towards = "a change" if decision.leans_to_change else today
    return f"They lean towards {towards}: the chance that another is clearly better is {chance}."


def unsure(s: Scenario, decision: Decision) -> tuple[str, str]:
    """The headline, and what follows it, for a decision that is unsure."""
    question = "whether to change today's interval"
    if math.isinf(decision.interval):
        question = f"whether planned {KINDS[s.kind].job}s pay"
    rest = f"{lean(s, decision)} {rests_on(s)} {to_settle(decision.failures_to_settle)}"
    return f"{CANNOT_TELL} {question}.", rest


def stop_for_now(s: Scenario, decision: Decision) -> tuple[str, str] | None:
    """The advice where stopping beats today, but the records leave open that some interval pays."""
    if math.isnan(chance := decision._chance_some_interval_pays):
        return None
    return f"Today's {KINDS[s.kind].job}s do not pay, so pause them.", (
        f"{CANNOT_TELL} whether another interval would: that chance is {phrasing.chance(chance)}."
    )


def how_sure(s: Scenario, decision: Decision) -> str:
    """What follows advice that is given: its failures, and its chance. Empty without records."""
    said = rests_on(s)
    if not said or math.isnan(decision.confidence) or decision.action == "unsure":
        return said
    claim = "this beats today" if decision.action == "change" else "today's practice will do"
    return f"{said[:-1]}, and the chance that {claim} is {phrasing.chance(decision.confidence)}."


def saving_figure(s: Scenario, decision: Decision, plain: Figure) -> Figure:
    """The figure for the saving, with its range if the life has a doubt."""
    if not has_rival(s, decision):
        return plain
    span = saving_range(s, decision)
    if decision.action == "change":
        even = " with even tests" if decision.uneven else ""
        return plain._replace(detail=f"90 % range{even} {span}")
    at = f"at {phrasing.interval(decision.best_fit, s.symbol)}"
    if math.isinf(decision.best_fit):
        at = "with no planned work"
    if decision.action == "unsure":
        return Figure("Saving a year if changed, 90 % range", span, at)
    return plain._replace(detail=f"90 % range {at}: {span}")


def life_source(s: Scenario) -> str:
    """Where the life comes from, as a table of inputs shows it."""
    seen = s.failures_seen
    return "what was typed" if seen is None else f"records with {counted(seen, 'failure')}"


def columns(s: Scenario, decision: Decision) -> dict[str, float]:
    """What a workbook adds to the decision. Nothing if the life does not come from records."""
    if s.failures_seen is None:
        return {}
    low, high = (math.nan, math.nan) if s._costs_are_unknown else decision.saving_range
    unsettled = decision.action == "unsure"
    return {
        "Failures that the life rests on": s.failures_seen,
        f"Best interval for the fitted life ({s.symbol})": decision.best_fit,
        "Chance that it beats today": decision.chance_better,
        f"Its saving a year, 90 % range, low ({s.currency})": low,
        f"Its saving a year, 90 % range, high ({s.currency})": high,
        "More failures to settle it": decision.failures_to_settle if unsettled else math.nan,
    }
