"""The sensitivity studies in words and tables."""

import math

import numpy as np

from pages.present import cells, doubt_text, phrasing, tables
from pages.present.cells import Cell, Quantity
from pages.present.markup import Figure
from pages.present.tables import input_label
from pmcore.optimum import BAND_TOLERANCE
from pmcore.scenario.kinds import GOALS
from pmcore.sheets import Sheet
from pmcore.studies.comparison import Comparison
from pmcore.studies.sensitivity import Spread, Study, Swing, change, reach
from pmcore.studies.uncertainty import middle_range
from pmcore.text import figure, listing, percent

WORTH_CHECKING = BAND_TOLERANCE
"""A number is worth checking if being wrong about it takes the answer out of its band."""
_REQUIREMENTS = ("must_work", "tolerated_years")
_MATTERS = 1 / 3
"""An input matters if its bar is at least this share of the longest."""


def _leaders(study: Study, reaches: dict[str, float]) -> list[str]:
    ranked = sorted(reaches, key=lambda name: -reaches[name])
    names = [n for n in ranked if reaches[n] > max(_MATTERS * reaches[ranked[0]], 1e-4)]
    return [_named(study, name) for name in names[:3]]


def _named(study: Study, name: str) -> str:
    label = phrasing.in_a_sentence(study.scenario.number(name).label)
    if label.endswith(" once in"):
        return (
            f"how {'rarely' if name in _REQUIREMENTS else 'often'} {label.removesuffix(' once in')}"
        )
    return f"'{label}'" if ":" in label else f"the {label}"


def _harm(swing: Swing) -> tuple[float, bool, float]:
    """Ranks inputs by their regret. Of several that miss a target, the one that asks for the
    shortest interval is worst, but the target itself is set and needs no checking.
    """
    shortest = float(np.nan_to_num(swing.interval, posinf=np.inf).min())
    return float(swing.regret.max()), swing.name not in _REQUIREMENTS, -shortest


def riskiest_first(study: Study) -> list[Swing]:
    return sorted(study.tornado, key=_harm, reverse=True)


def worst_value(study: Study, swing: Swing) -> str:
    """The end of an input's swing at which keeping the answer loses most, with its unit."""
    s, value = study.scenario, float(swing.value[swing.regret.argmax()])
    number = s.number(swing.name)
    unit = phrasing.unit_of(number, s)
    if s.currency and unit.startswith(s.currency) and swing.name.endswith("_cost"):
        return phrasing.money(value, s.currency) + unit.removeprefix(s.currency)
    return f"{figure(value, 5 if number.near_one else 3)} {unit}".strip()


def what_to_check(study: Study, action: str = "") -> tuple[str, str]:
    """Says what to make sure of first: the life if its records cannot tell, or else an input.

    If nothing is worth checking, `action` leads: it is the advice as the other pages word it.
    """
    s, decision = study.scenario, study.decision
    if decision.action == "unsure":
        headline, rest = doubt_text.unsure(s, decision)
        return headline, f"{rest} The chart varies the fitted life's best plan."
    headline, rest = _input_to_check(study, action)
    return headline, f"{rest} {doubt_text.how_sure(s, decision)}".strip()


def _most_lost(study: Study) -> float:
    return max(float(swing.regret.max()) for swing in study.tornado)


def _share_lost(regret: float) -> str:
    return "under 0.1 %" if regret < 0.001 else percent(regret, 2)


def _how_far_off(study: Study) -> str:
    swing, *others = {study.swing(name) for name in study.names}
    if others or any(study.scenario.number(name).near_one for name in study.names):
        return "off as far as the chart says"
    return f"{percent(swing)} off"


def _input_to_check(study: Study, action: str) -> tuple[str, str]:
    """Names the input that would cost most if it were wrong and the advice were still followed."""
    worst, regret, goal = riskiest_first(study)[0], _most_lost(study), study.scenario.goal
    share = _share_lost(regret)
    if 0.001 <= regret < WORTH_CHECKING:
        share = f"at most {share}"
    more = f"pay {share} more" if goal == "cost" else f"have {share} more {GOALS[goal].loss}"
    effect = f"you would {more} than you need to"
    if regret < WORTH_CHECKING:
        return (
            f"{action} The plan holds even if one of your estimates is wrong.".strip(),
            f"With any one of them {_how_far_off(study)}, {effect}.",
        )
    if math.isinf(regret):
        effect = "the plan misses your target or limits"
    return f"Go and check {_named(study, worst.name)}.", (
        f"If it is really {worst_value(study, worst)}, {effect}. No other input can "
        "mislead you more."
    )


def what_matters(study: Study) -> tuple[str, str]:
    base, swings = study.base, study.tornado
    for_interval = _leaders(study, {w.name: reach(w.interval, base.interval) for w in swings})
    for_cost = _leaders(study, {w.name: reach(w.cost, base.cost) for w in swings})
    cost = f"The yearly cost depends most on {listing(for_cost)}." if for_cost else ""
    if not for_interval:
        return "No single input changes the answer within these ranges.", cost
    what = "interval" if 0 < base.interval < math.inf else "verdict"
    return f"The {what} depends most on {listing(for_interval)}.", cost


def _loss_figure(study: Study) -> Figure:
    """The chart's longest bar."""
    label = f"Extra {GOALS[study.scenario.goal].loss} if you keep the plan"
    if math.isinf(regret := _most_lost(study)):
        return Figure("If you keep the plan", "It can miss", "the target or limits")
    even = ", with even tests" if study.decision.uneven else ""
    return Figure(label, _share_lost(regret), f"at worst{even}")


def key_figures(study: Study, baseline: Comparison | None) -> list[Figure]:
    """The decision's interval and cost, and what changes if one input is off."""
    s, base, decision = study.scenario, study.base, study.decision
    intervals = np.array([w.interval for w in study.tornado])
    intervals = np.append(intervals[~np.isnan(intervals)], base.interval)
    details = [{"keep": "today's, kept", "unsure": "today's, for now"}.get(decision.action, ""), ""]
    if baseline:
        then = baseline.decision
        change = phrasing.signed(phrasing.money(decision.cost - then.cost, s.currency))
        was = phrasing.interval(then.interval, baseline.scenario.symbol)
        details = [f"baseline {was}", f"{change} on baseline"]
    label = "The plan's first wait" if decision.uneven else "The plan's interval"
    even = f"as entered, {phrasing.interval(base.interval, s.symbol)}"
    plan = Figure(label, phrasing.interval(decision.interval, s.symbol), details[0])
    best = Figure(
        f"Best {'even ' if decision.uneven else ''}interval if one estimate is off",
        phrasing.span((intervals.min(), intervals.max()), s.symbol),
        even if decision.uneven else "",
    )
    if s._costs_are_unknown:
        return [plan, best]
    money = Figure("Cost a year", phrasing.money(decision.cost, s.currency), details[1])
    if doubt_text.has_rival(s, decision):
        saving = Figure("Saving a year", phrasing.money(decision.saving, s.currency))
        money = doubt_text.saving_figure(s, decision, saving)
    return [plan, money, best, _loss_figure(study)]


def _loss(study: Study, swing: Swing, end: int) -> Cell:
    """What keeping the answer loses if the input is at the low (0) or high (1) end of its swing."""
    s = study.scenario
    if math.isnan(swing.interval[end]):
        return Cell("no interval will do", remark="no interval will do")
    if math.isinf(swing.regret[end]) and s.target_inputs and not s.min_reliability:
        return Cell("misses the target or limits", remark="misses the target or limits")
    if math.isinf(swing.regret[end]) and s.criterion(s.goal).has_floors:
        reliability = cells.nines(swing.kept_reliability[end], 2)
        shown = f"falls short (reliability {reliability})"
        return Cell(shown, {"reliability": reliability.quantities[""]}, remark="falls short")
    extra = (
        0.0 if swing.kept_cost[end] == swing.cost[end] else swing.kept_cost[end] - swing.cost[end]
    )
    amount = phrasing.signed(phrasing.money(round(extra, 2), s.currency))
    regret = float(swing.regret[end])
    if s._costs_are_unknown:
        return Cell(percent(round(regret, 4), 2), {"": Quantity(100 * regret, "%")})
    return Cell(
        f"{percent(round(swing.regret[end], 4), 2)} ({amount} a year)",
        {"": Quantity(100 * regret, "%"), "money a year": Quantity(float(extra), s.currency)},
    )


def being_wrong(study: Study) -> tuple[str, list[str], list[list[str]]]:
    """Returns a sentence and a table (header, rows) on the cost of each input being wrong."""
    s, loss = study.scenario, GOALS[study.scenario.goal].loss
    header = ["Input", "If lower", f"Extra {loss}", "If higher", f"Extra {loss}"]
    rows = [
        [
            input_label(s, w.name),
            *(c for i in (0, 1) for c in (cells.number(w.value[i]), _loss(study, w, i))),
        ]
        for w in riskiest_first(study)
    ]
    return "Suppose you keep the plan, but one input is off:", header, rows


def break_even(study: Study) -> tuple[list[str], list[list[str]]]:
    s = study.scenario

    def crossing(name: str, values: list[float]) -> str:
        own, found = getattr(s, name), []
        for side, value in zip(("below", "above"), values, strict=True):
            if not math.isnan(value):
                shift = phrasing.signed(percent(float(change(value, own)), 2))
                found.append(
                    f"{side} {figure(value, 4 if s.number(name).near_one else 3)} ({shift})"
                )
        below, above = (Quantity(float(value)) for value in values)
        return Cell(" or ".join(found) or "not within reach", {"below": below, "above": above})

    paying = "starts to pay" if math.isinf(study.base.interval) else "stops paying"
    header = ["Input", "Now", "The answer leaves its band", f"Maintenance {paying}"]
    return header, [
        [
            input_label(s, name),
            cells.number(getattr(s, name)),
            crossing(name, [*band]),
            crossing(name, [*pays]),
        ]
        for name, band, pays in study.break_even()
    ]


def tornado_sheet(study: Study) -> Sheet:
    """The tornado as a table. It has no columns of money where no price is given."""
    name, header, rows = tables.tornado_sheet(study)
    unknown = "Cost" if study.scenario._costs_are_unknown else ()
    kept = [place for place, title in enumerate(header) if not title.startswith(unknown)]
    return Sheet(name, [header[n] for n in kept], [[row[n] for n in kept] for row in rows])


def spread_figures(study: Study, spread: Spread) -> list[Figure]:
    s = study.scenario
    answered = spread.intervals[~np.isnan(spread.intervals)]
    ends = middle_range(answered) if len(answered) else None
    savings = middle_range(spread.savings)
    even = "even " if study.decision.uneven else ""
    intervals = Figure(f"Best {even}interval, 90 % of cases", phrasing.span(ends, s.symbol))
    if s._costs_are_unknown:
        unmet = phrasing.chance(1 - len(answered) / len(spread.intervals))
        return [intervals, Figure("Chance that no interval meets the target", unmet)]
    return [
        intervals,
        Figure("Chance of beating today", phrasing.chance(spread.chance_of_beating_today)),
        Figure("Saving a year, 90 % of cases", phrasing.money_span(savings, s.currency)),
        Figure("Chance that it does not pay", phrasing.chance(spread.chance_of_never)),
    ]
