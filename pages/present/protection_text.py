"""A protective device in words: its target, the interval that meets it, and one more unit."""

import math
from collections.abc import Iterator

from pages.present.markup import Figure
from pages.present.phrasing import interval, money
from pmcore import Scenario
from pmcore.policies.redundant import MOST_INSTALLED
from pmcore.studies.comparison import Comparison, Option
from pmcore.studies.protection import Remedy, remedies, with_one_more_unit
from pmcore.text import counted, figure, listing, nines, percent
from pmcore.units import HOURS_A_YEAR

STAKE_QUESTION = (
    "How much of the time must it work?",
    "Cost alone cannot say how seldom a protective device may be tested. Give its target, or say "
    "that only money is at stake.",
)
NO_SIL = "This is a plan for tests, not a certified SIL calculation."
NO_TESTS_NEEDED = "It meets the target with no tests at all, so check the target."
_ONE_AT_A_TIME = "worked on one at a time"
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")
_A_YEAR = {"year": 1, "month": 12, "week": 365 / 7, "day": 365, "hour": HOURS_A_YEAR}
_MOST_LOST = 0.1
"""The share of an interval that may be given up to say it in whole calendar units."""


def _floored(value: float, digits: int) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return math.floor(value / step + 1e-9) * step


def _whole_spans(years: float) -> Iterator[tuple[float, str]]:
    """Whole calendar spans a little shorter than this, in years and in words, coarsest first."""
    for unit, per_year in _A_YEAR.items():
        count = math.floor(years * per_year + 1e-9)
        if count >= (1 - _MOST_LOST) * years * per_year:
            yield count / per_year, counted(count, unit)


def rounded_down(value: float, s: Scenario) -> str:
    """An interval in round words that never go beyond it, and that keep to the limits.

    >>> rounded_down(44.39, Scenario(kind="hidden", unit="days", use_per_year=365))
    '6 weeks'
    """
    # Tests that take time make too short an interval miss the target too.
    spans = (words for years, words in _whole_spans(value / s.use) if s.allows(years * s.use))
    own, calendar = interval(_floored(value, 3), s.symbol), next(spans, "")
    if not calendar:
        return own
    if s.use == _A_YEAR.get(s.unit.removesuffix("s")):
        return calendar.removeprefix("1 ")
    return f"{own}, about {calendar}"


def _share(share: float) -> str:
    """A share near one in per cent, without zeros at its end."""
    digits, _, sign = nines(share).rpartition(" ")
    return f"{digits.rstrip('0').rstrip('.') if '.' in digits else digits} {sign}"


def target(s: Scenario) -> str:
    """The share of the time for which it must work."""
    if "must_work" in s.target_inputs:
        return percent(s.must_work, 9)
    return _share(1 - s.dead_share_allowed)


def dead_share(s: Scenario, option: Option) -> float:
    """The share of the time out of action. Against a target, it is that of the steady state."""
    if s.target_inputs and option.periodic and not option.schedule and s.practised == s.kind:
        return float(s.at(option.interval).unavailability)
    return 1 - option.availability


def works(s: Scenario, option: Option) -> str:
    return _share(1 - dead_share(s, option))


def _years(years: float) -> str:
    return counted(float(f"{years:.3g}"), "year")


def _purpose(s: Scenario) -> tuple[str, str]:
    """The target as the user stated it, and the sentence that turns it into a share of the time."""
    if "must_work" in s.target_inputs:
        return f"it works {target(s)} of the time", ""
    rarely = f"only once in {counted(s.tolerated_years, 'year')}"
    called = f"once in {_years(s.years_between_demands)}"
    if s.stake == "standby":
        down, standby = "both are down", "the standby"
        if s.installed > 1:
            down, standby = f"all {_COUNTS[int(s.installed)]} are down", "at least one standby"
        if s.needed > 1:
            down = "the duty unit fails without enough standbys"
            standby = f"at least {_COUNTS[int(s.needed) - 1]} standbys"
        return (
            f"{down} {rarely}",
            f"The duty unit fails {called}, so {standby} must work {target(s)} of the time.",
        )
    return (
        f"the disaster comes {rarely}",
        f"It is called on {called}, so it must work {target(s)} of the time.",
    )


def _longest(s: Scenario) -> str:
    """The longest interval that meets the target. Rounding it up is owned up to."""
    exact = float(s.longest_protective)
    rounded_up = float(f"{exact:.3g}") > exact
    return f"{'just under ' if rounded_up else ''}{interval(exact, s.symbol)}"


def sets_the_interval(s: Scenario, value: float) -> bool:
    """Whether an interval is as long as the target allows."""
    return bool(s.target_inputs) and value * (1 + 1e-3) >= s.longest_protective


def figures_are_for(s: Scenario) -> str:
    """The sentence that follows a round interval on every page, to name the exact one."""
    return (
        f"The figures are for the longest interval that meets the target, which is {_longest(s)}."
    )


def _common_cause_left_out(s: Scenario) -> str:
    """Says that a duty unit and its standby are taken to fail apart, and what that hides."""
    said = "A cause that fails duty and standby together is left out"
    given = "common_cause" in s.job_inputs and s.is_confirmed("common_cause")
    share = s.common_cause if given else s.added()["common_cause"]
    if share * s.tolerated_years <= s.years_between_demands:
        return f"{said}."
    return (
        f"{said}: at {'your' if given else 'the usual'} {percent(share)} of failures, like units "
        f"would fail together about once in {_years(s.years_between_demands / share)}, however "
        "often they are tested."
    )


def left_out(s: Scenario) -> list[str]:
    """At most one note, on what the answer for several units does not count."""
    said = [_common_cause_left_out(s)] if s.target_inputs and s.stake == "standby" else []
    if s.has_spare_unit:
        said.append(f"Test and repair times do not count: units are taken to be {_ONE_AT_A_TIME}.")
    return [" ".join(said)] if said else []


def to_the_target(comparison: Comparison) -> tuple[str, str]:
    """The advice where the target sets the interval."""
    s = comparison.scenario
    purpose, because = _purpose(s)
    rest = f"{because} {figures_are_for(s)}"
    if (price := price_of_limits(comparison)) > 0:
        limits = "Your limits cost" if s._has_other_limits else "The target costs"
        rest += f" {limits} {money(price, s.currency)} a year."
    every = rounded_down(comparison.advised.interval, s)
    return f"Test every {every}, so that {purpose}.", rest.strip()


def price_of_limits(comparison: Comparison) -> float:
    """What the limits add to the least cost. Zero where, for want of prices, there is no least."""
    s = comparison.scenario
    unpriced = s.target_inputs and not (s.downtime_cost and s.check_cost)
    return 0.0 if unpriced else comparison.price_of_limit


def against_the_target(s: Scenario, option: Option) -> str:
    return f"It works {works(s, option)} of the time, against a target of {target(s)}."


def _standbys(count: int) -> str:
    """The last of so many standbys, with the number of units that the duty unit makes it."""
    return f"a {_ORDINALS[count - 1]} standby, {_COUNTS[count]} units in all"


def _more_units(s: Scenario, count: int) -> str:
    how = f"if they are {_ONE_AT_A_TIME}, so that test and repair times do not count"
    if s.stake != "standby":
        units = "a second unit" if count == 2 else f"{count} units instead of {s.installed:.0f}"
    elif count == s.installed + 1:
        units = _standbys(count)
    else:
        units = f"{_COUNTS[count - 1]} standbys, {_COUNTS[count]} units in all"
    return f"{units} ({how})" if count > s.needed and not s.has_spare_unit else units


def _remedy(s: Scenario, remedy: Remedy) -> str:
    name, value = remedy
    if name == "installed":
        return _more_units(s, int(value))
    if name == "detection":
        found = 1 - _floored(1 - value, 2)
        return f"a better test (one that finds {percent(found, 9)} of failures)"
    job = "repair" if name == "corrective_hours" else "test"
    return f"a quicker {job} ({figure(_floored(value, 2))} h)"


def out_of_reach(s: Scenario) -> tuple[str, str]:
    """Says that no interval meets the target, and what would."""
    if not math.isnan(s.longest_protective):
        return (
            f"No interval meets both the target of {target(s)} and your other limits.",
            f"The target alone allows {_longest(s)}. Loosen a limit, or shorten the jobs.",
        )
    headline = f"No interval makes it work {target(s)} of the time."
    why, otherwise = "", "Shorten both the test and the repair, or ask for less."
    if not math.isnan(s._longest_on_paper):
        headline = f"Testing cannot sensibly make it work {target(s)} of the time."
        why = "That would need tests more often than once a day. "
        otherwise = "Use a device that fails less often, or ask for less."
    if found := [_remedy(s, each) for each in remedies(s)]:
        return headline, f"{why}It would take {listing(found, 'or')}."
    return headline, f"{why}No single change would reach it. {otherwise}"


def _how_often(s: Scenario, option: Option) -> str:
    if option.periodic:
        return f"at {interval(option.interval, s.symbol)}"
    return "with no tests" if option.interval else "tested all the time"


def figures(comparison: Comparison) -> list[Figure]:
    """How much of the time it works, under the advice and today."""
    s, advised, today = comparison.scenario, comparison.advised, comparison.today
    found = []
    if not math.isnan(advised.interval):
        # The headline may be rounded down, so the figures name the interval that they are for.
        found.append(Figure("Time it works", works(s, advised), _how_often(s, advised)))
        if s._costs_are_unknown:
            tests = s.use / advised.interval if advised.interval else math.inf
            each = "of each" if s.quantity > 1 else ""
            if s.installed > 1:
                each = f"rounds, each of all {s.installed:.0f} units"
            found.append(Figure("Tests a year", figure(tests), each))
    if not math.isnan(today.interval):
        found.append(Figure("Time it works today", works(s, today), _how_often(s, today)))
    return found


def one_more_unit(comparison: Comparison) -> str:
    """What one more unit would change in the interval and the yearly cost."""
    s, now = comparison.scenario, comparison.recommended
    if (more := with_one_more_unit(s)) is None:
        return f"No more than {MOST_INSTALLED} units can be planned together."
    opening = f"With {s.installed + 1:.0f} units, of which {s.needed:.0f} must work,"
    if s.stake == "standby":
        opening = f"With {_standbys(int(s.installed) + 1)},"
    if more.basis == "stake":
        return f"{opening} the interval rests on how much of the time it must work. Say that first."
    if more.action == "cannot":
        return f"{opening} there would be no interval to advise."

    def plan(value: float) -> str:
        return f"every {interval(value, s.symbol)}" if 0 < value < math.inf else interval(value, "")

    said = f"{opening} you would test {plan(more.interval)}"
    answered = not math.isnan(now.interval)
    said += f" instead of {plan(now.interval)}." if answered else "."
    if s._costs_are_unknown:
        said += " Give the cost of a test to see what that changes in money."
    else:
        instead = f" instead of {money(now.cost, s.currency)}" if answered else ""
        said += (
            f" That would cost {money(more.cost, s.currency)} a year{instead}, "
            "before the price of the unit itself."
        )
    if not s.has_spare_unit and s.check_hours + s.corrective_hours:
        said += f" Test and repair times then do not count, if units are {_ONE_AT_A_TIME}."
    assumed = "" if s.is_confirmed("common_cause") else " (assumed)"
    return f"{said} A common cause is behind {percent(s.common_cause)} of failures{assumed}."
