"""What it costs to choose by anything but money, and how scenarios stand against each other."""

import math

from pages.present import protection_text
from pages.present.phrasing import adds_or_saves, interval, money, times, with_calendar
from pmcore.scenario.kinds import GOALS
from pmcore.studies.comparison import LEVEL, Comparison
from pmcore.studies.standings import Standings
from pmcore.text import figure, listing, percent


def present_value(comparison: Comparison) -> str:
    s, cheapest, by_value = comparison.scenario, *map(comparison.by_goal, ("cost", "value"))
    if math.isnan(by_value.interval):
        return f"Lowest present value. {by_value.note}"
    start, end = (interval(option.interval, s.symbol) for option in (cheapest, by_value))
    rate = f"Discounting at {figure(s.discount_percent)} % a year"
    if start == end:
        return f"{rate} leaves the interval where it is: {start}."
    barely = "barely " if math.isclose(cheapest.interval, by_value.interval, rel_tol=0.05) else ""
    price = money(round(by_value.cost - cheapest.cost, 2), s.currency)
    return f"{rate} {barely}moves the interval, from {start} to {end}, and adds {price} a year."


def prices(comparison: Comparison) -> list[str]:
    """What each other choice costs, against choosing by cost."""
    s, cheapest = comparison.scenario, comparison.by_goal("cost")
    if comparison.decision.basis == "stake":
        return [comparison.advised.note]
    if s._costs_are_unknown:
        return ["Give the cost of a test to see the price of each choice."]
    goals = [key for key in s.goals if key not in ("cost", "value")]
    others = [(GOALS[key].noun, comparison.by_goal(key)) for key in goals]
    others += [("the compromise", comparison.compromise), ("today's practice", comparison.today)]
    lines = []
    for noun, option in others:
        if math.isnan(option.interval):
            continue
        if math.isclose(option.cost, cheapest.cost, rel_tol=1e-7):
            lines.append(f"Choosing {noun} comes to the same as choosing cost.")
            continue
        extra, hours = option.cost - cheapest.cost, option.stopped_hours - cheapest.stopped_hours
        then = f"breakdowns go from {times(cheapest.breakdowns)} to {times(option.breakdowns)}"
        if option.hidden_hours or cheapest.hidden_hours:
            ends = (figure(each.hidden_hours) for each in (cheapest, option))
            then = f"hours failed unnoticed go from {' to '.join(ends)}"
        lines.append(
            f"Choosing {noun} over cost {adds_or_saves(extra, money(abs(extra), s.currency))} a "
            f"year and {adds_or_saves(hours, figure(abs(hours)) + ' h')} of downtime; "
            f"yearly {then}."
        )
    if (price := protection_text.price_of_limits(comparison)) > 0:
        limits = "your limits"
        if s.target_inputs:
            limits = "the target and your other limits" if s._has_other_limits else "the target"
        lines.append(f"Keeping to {limits} adds {money(price, s.currency)} a year.")
    if "value" in s.goals:
        lines.append(present_value(comparison))
    if comparison.compromise.periodic:
        regrets = comparison.regret(comparison.compromise.interval)
        weighed = {GOALS[key].loss: each for key, each in regrets.items() if not GOALS[key].needs}
        lines.append(
            f"The compromise, {with_calendar(comparison.compromise.interval, s)}, is within "
            f"{percent(max(weighed.values()), 2)} of the best on {listing(weighed)}."
        )
    return lines


def cheapest_of(standings: Standings) -> str:
    priced = [each for each in standings.ranking if not each.comparison.scenario._costs_are_unknown]
    if len(priced) < 2:
        return ""
    first, second, *_ = priced
    margin, currency = second.cost - first.cost, standings.reference.currency
    if margin <= 1e-6 * first.cost:
        return f"'{first.name}' and '{second.name}' both cost {money(first.cost, currency)} a year."
    level = ", so the two are level" if margin <= LEVEL * first.cost else ""
    return (
        f"'{first.name}' is the cheapest, at {money(first.cost, currency)} a year: "
        f"{money(margin, currency)} less than '{second.name}'{level}."
    )


def standings_note(standings: Standings) -> str:
    if apart := [repr(each.name) for each in standings.entries if not each.ranked]:
        return f"Not ranked, for other failures, another currency or no answer: {listing(apart)}."
    return ""
