"""Results in a manager's words."""

import math
from collections.abc import Sequence

from pages.present.markup import Figure
from pmcore import Exponential, Mixture, Scenario
from pmcore.arrays import Floats
from pmcore.forms import Number
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.families import FAMILIES, family_of
from pmcore.optimum import BAND_TOLERANCE
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.studies.comparison import Comparison, Option
from pmcore.text import NO_VALUE, calendar_time, figure, nines, percent, whole

BAND = percent(BAND_TOLERANCE)
_SLIGHT_GAIN = 0.01


def written(value: float) -> str:
    """Six figures, or as many more as keep a chance from reading as certain."""
    return figure(value, 12 if 0.99999 < value < 1 else max(6, len(f"{value:.0f}")))


def unit_of(number: Number, scenario: Scenario) -> str:
    return number.unit.format(unit=scenario.symbol, currency=scenario.currency)


def label_of(number: Number, scenario: Scenario) -> str:
    unit = unit_of(number, scenario)
    return f"{number.label} ({unit})" if unit else number.label


def money(amount: float, currency: str) -> str:
    if not math.isfinite(amount):
        return figure(amount)
    digits = figure(round(abs(amount), 4))
    digits += "0" * (digits[-2:-1] == ".")
    sign = "−" if amount < 0 and digits != "0" else ""
    gap = " " * (len(currency) > 1 and currency[-1].isalpha())
    return f"{sign}{currency}{gap}{digits}"


def signed(text: str) -> str:
    return text if text.startswith(("−", NO_VALUE, "without")) else f"+{text}"


def interval(value: float, unit: str, exactly: bool = False) -> str:
    if value == 0 or math.isinf(value):
        return "never" if value else "continuously"
    return (
        NO_VALUE
        if math.isnan(value)
        else f"{(whole if exactly and value < 1e5 else figure)(value)} {unit}"
    )


def with_calendar(value: float, scenario: Scenario) -> str:
    """The interval, and the same in calendar time where that adds anything."""
    own, calendar = interval(value, scenario.symbol), calendar_time(value / scenario.use)
    is_calendar = (scenario.unit, scenario.use) in (("days", 365), ("months", 12))
    in_hours = scenario.unit == "hours" and calendar.endswith(("hour", "hours"))
    return own if is_calendar or in_hours else f"{own}, about {calendar}"


def span(ends: Sequence[float] | Floats | None, unit: str) -> str:
    if ends is None or math.isnan(ends[0]):
        return NO_VALUE
    low, high = ends
    if low == high:
        return interval(low, unit)
    if math.isinf(high):
        return f"{figure(low)} {unit} to never" if low else "any"
    return f"{figure(low)} to {figure(high)} {unit}" if low else f"up to {figure(high)} {unit}"


def describe_life(life: Lifetime, unit: str) -> str:
    if isinstance(life, Mixture):
        return f"Mixed life, with a mean of {figure(life.mean)} {unit}"
    family = FAMILIES[family_of(life)]
    parts = (
        f"{number.label.lower()} {figure(getattr(life, name))} {number.unit.format(unit=unit)}"
        for name, number in family.parameters.items()
    )
    return f"{family.label}: {', '.join(part.strip() for part in parts)}"


def _why_never(s: Scenario, goal: str) -> str:
    if not KINDS[s.kind].needs_wear_out:
        return f"The checks would add more {GOALS[goal].loss} than they save."
    if isinstance(s.life, Exponential) or s.wear_out <= 1:
        return "It does not wear out, so renewing it early buys nothing."
    if s.at(math.inf).failure_rate == 0:
        return (
            "In this life distribution failures thin out at a great age, so on paper patching up "
            "for ever wins. If that is not believable, use a Weibull life."
        )
    return (
        f"The breakdowns that it would prevent save less {GOALS[goal].loss} than the planned jobs "
        "would add."
    )


def recommendation(comparison: Comparison) -> tuple[str, str]:
    """The headline, and what follows it."""
    s, option = comparison.scenario, comparison.recommended
    goal = s.usable_goal
    verb, aim, loss = KINDS[s.kind].verb, f"the {option.label.lower()}", GOALS[goal].loss
    if option.key == "floors":
        aim = "the lowest cost within the floors"
    aside = (
        "" if goal == s.goal else f" {GOALS[s.goal].label} makes no sense here, so cost decides."
    )
    if math.isnan(option.interval):
        return option.note, "Lower them, or shorten the jobs." if option.optimum else ""
    if math.isinf(option.interval):
        return f"Do not {verb.lower()} it on a schedule.", _why_never(s, goal) + aside
    if option.interval == 0:
        reason = f"Every shortening of the interval lowers the {loss}; check what a visit takes."
        return f"{verb} as often as you can.", reason + aside
    every = with_calendar(option.interval, s)
    if not GOALS[goal].graded:
        rest = f"That is the longest interval with a {nines(s.target, 1)} chance of no failure."
        if not KINDS[s.kind].needs_wear_out:
            rest += " That holds from new; a check renews nothing, so later ones can be riskier."
        return f"{verb} every {every}.", rest
    if (gain := comparison.gain(goal)) < _SLIGHT_GAIN and option.key != "floors":
        rest = f"The best interval, {every}, lowers the {loss} by only {percent(gain, 2)}."
        return "Planned maintenance hardly pays.", rest + aside
    low, high = option.band or (0, math.inf)
    anything = f"from {figure(low)} to {figure(high)} {s.symbol}"
    if math.isinf(high) or not low:
        anything = (
            f"from {figure(low)} {s.symbol} up" if low else f"up to {interval(high, s.symbol)}"
        )
    within = f"costs within {BAND}" if goal == "cost" else f"keeps the {loss} within {BAND}"
    return (
        f"{verb} every {every}.",
        f"That gives {aim}. Anything {anything} {within} of that.{aside}",
    )


def caution(option: Option) -> str:
    if not option.availability < 0.5:
        return ""
    return (
        "With this choice the asset is out of action most of the time. If that is unacceptable, "
        "raise the cost of downtime or set a floor on availability."
    )


def key_figures(comparison: Comparison, baseline: Comparison | None = None) -> list[Figure]:
    """The four figures of the recommended option, with their change from a baseline."""
    s, now = comparison.scenario, comparison.recommended
    figures = [
        Figure("Cost a year", money(now.cost, s.currency)),
        Figure("Saving a year against today", money(now.saving, s.currency)),
        Figure(
            "Availability", nines(now.availability), f"{figure(now.downtime_hours)} h down a year"
        ),
        Figure("Breakdowns a year", figure(now.breakdowns)),
    ]
    if math.isnan(now.interval):
        return [Figure(item.label, NO_VALUE) for item in figures]
    if not baseline:
        return figures
    then = baseline.recommended
    points = f"{figure(round(100 * (now.availability - then.availability), 7), 2)} points"
    changes = [
        money(now.cost - then.cost, s.currency),
        money(now.saving - then.saving, s.currency),
        points,
        figure(round(now.breakdowns - then.breakdowns, 7), 2),
    ]
    return [
        item._replace(detail="" if NO_VALUE in change else f"{signed(change)} on baseline")
        for item, change in zip(figures, changes, strict=True)
    ]


def _more_or_less(change: float, amount: str) -> str:
    if math.isinf(change):
        return f"{'adds' if change > 0 else 'saves'} an unlimited amount"
    return f"{'adds' if change > 0 else 'saves'} {amount}"


def prices(comparison: Comparison) -> list[str]:
    """What each other choice costs, against choosing by cost."""
    s, cheapest = comparison.scenario, comparison.by_goal("cost")
    others = [(GOALS[key].noun, comparison.by_goal(key)) for key in GOALS if key != "cost"]
    others += [("the compromise", comparison.compromise), ("today's practice", comparison.today)]
    if comparison.within_floors:
        others.append(("the floors", comparison.within_floors))
    lines = []
    for noun, option in others:
        if math.isnan(option.interval):
            continue
        if math.isclose(option.interval, cheapest.interval, rel_tol=1e-4):
            lines.append(f"Choosing {noun} comes to the same as choosing cost.")
            continue
        extra = option.cost - cheapest.cost
        hours = option.downtime_hours - cheapest.downtime_hours
        lines.append(
            f"Choosing {noun} over cost {_more_or_less(extra, money(abs(extra), s.currency))} a "
            f"year and {_more_or_less(hours, figure(abs(hours)) + ' hours')} of downtime; "
            f"yearly breakdowns go from {figure(cheapest.breakdowns)} to "
            f"{figure(option.breakdowns)}."
        )
    if comparison.compromise.periodic:
        worst = max(comparison.regret(comparison.compromise.interval).values())
        lines.append(
            f"The compromise, {with_calendar(comparison.compromise.interval, s)}, is within "
            f"{percent(worst, 2)} of the best on every count: "
            f"{', '.join(GOALS[key].loss for key in comparison.best_losses)}."
        )
    return lines


def money_span(ends: Sequence[float] | Floats, currency: str) -> str:
    return " to ".join(dict.fromkeys(money(end, currency) for end in ends))


def chance(share: float) -> str:
    """From a few hundred draws, which cannot show certainty."""
    return "over 99 %" if share > 0.99 else "under 1 %" if share < 0.01 else f"{100 * share:.0f} %"
