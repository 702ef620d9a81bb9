"""A decision in words: what to do, why, and what should not be overlooked."""

import math

import numpy as np

from pages.present import doubt_text, protection_text
from pages.present.markup import Figure
from pages.present.phrasing import (
    BAND,
    cost,
    in_a_sentence,
    interval,
    money,
    risk,
    signed,
    times,
    unit_of,
    with_calendar,
)
from pmcore import Scenario
from pmcore.decision import LEVEL
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.provenance import Doubts, doubts
from pmcore.studies.comparison import FUTILE, Comparison, Option, _service_years
from pmcore.studies.standings import old_plan
from pmcore.text import NO_VALUE, counted, figure, listing, nines, percent

_SLIGHTLY = 1 + 1e-4
_FEW_JOBS = 10
_MANY_MORE = 1.5
"""A plan that multiplies the breakdowns by this much says so."""


def _service_life(s: Scenario) -> str:
    return f"its service life of {_service_years(s)}{'' if s.service_life else ' (assumed)'}"


def _why_never(s: Scenario, goal: str) -> str:
    kind = KINDS[s.kind]
    if goal == "protection":
        return f"Even untested, it meets the target on average over {_service_life(s)}."
    if not GOALS[goal].graded:
        return f"It meets the reliability target throughout {_service_life(s)}."
    if s._checks_are_futile:
        return "No way of failing gives warning, so checks can prevent no breakdown."
    if not kind.needs_wear_out:
        return f"The checks would add more {GOALS[goal].loss} than they save."
    reason = f"the breakdowns prevented would save less {GOALS[goal].loss} than the jobs would add"
    if not s.gains_by_renewal:
        reason = "it hardly wears out, so renewing it early buys next to nothing"
    return f"No {kind.job} pays within {_service_life(s)}: {reason}."


def _no_answer(s: Scenario, best: Option) -> tuple[str, str]:
    if best.key == "stake":
        return protection_text.STAKE_QUESTION
    if s.target_inputs and best.optimum:
        return protection_text.out_of_reach(s)
    if best.note == FUTILE:
        doing = "Overhauling" if KINDS[s.kind].patches_up else "Replacing"
        return (
            f"{doing} it cannot make it more reliable.",
            "It does not wear out, so a new one fails at least as often. A better part, a standby, "
            "removing the cause, or a check that gives warning could.",
        )
    return best.note, "Ask for less, or shorten the jobs." if best.optimum else ""


def _keep(comparison: Comparison) -> tuple[str, str]:
    s, best, today = comparison.scenario, comparison.recommended, comparison.today
    goal, own = GOALS[s.usable_goal], interval(today.interval, s.symbol)
    kind = KINDS[s.practised]
    headline = f"Keep {own} between {kind.job}s."
    if s.practised != s.kind:
        headline = f"Keep what you do: {kind.strategy.lower()}, every {own}."
    if s._checks_are_futile and s.practised == s.kind:
        return headline, f"{_why_never(s, s.usable_goal)} Stopping them would save very little."
    if math.isnan(best.interval):
        return headline, f"'{KINDS[s.kind].label}' cannot keep to your limits."
    if s.practised == s.kind and interval(best.interval, s.symbol) == own:
        return headline, "Today's interval is already the best."
    if s.usable_goal == "protection":
        return headline, "Your limits allow hardly any longer."
    rival = f"The best, {interval(best.interval, s.symbol)},"
    if math.isinf(best.interval):
        rival = "Doing no planned work"
    elif s.practised != s.kind:
        rival = f"The best {KINDS[s.kind].strategy.lower()}, {interval(best.interval, s.symbol)},"
    if s.usable_goal != "cost":
        return headline, f"{rival} does no more than {percent(LEVEL)} better on {goal.noun}."
    gap, total = money(abs(today.cost - best.cost), s.currency), money(today.cost, s.currency)
    if best.cost > today.cost:
        return headline, f"{rival} would add {gap} to about {total} a year."
    return headline, f"{rival} would save only {gap} of about {total} a year."


def _leave_alone(comparison: Comparison) -> tuple[str, str]:
    s, best = comparison.scenario, comparison.recommended
    headline = f"Do not {KINDS[s.kind].verb.lower()} it on a schedule."
    if s.target_inputs:
        headline = protection_text.NO_TESTS_NEEDED
    if math.isinf(best.interval):
        return headline, _why_never(s, s.usable_goal)
    adopted = "That is the plan you adopted." if s.schedule == "none" else ""
    if not (best.periodic and GOALS[s.usable_goal].graded):
        return headline, adopted
    gain = percent(comparison.gain(s.usable_goal), 2)
    lowers = (
        f"The best interval, {interval(best.interval, s.symbol)}, would lower the "
        f"{GOALS[s.usable_goal].loss} by"
    )
    return headline, f"{adopted} {lowers} {gain}." if adopted else f"{lowers} only {gain}."


def uneven_schedule(comparison: Comparison, uneven: Option) -> tuple[str, str]:
    s, even = comparison.scenario, comparison.by_goal("cost")
    assert uneven.schedule
    first, second = map(float, uneven.schedule(3 * uneven.interval)[:2])
    saving = max(even.cost - uneven.cost, 0)
    return (
        f"Test {interval(first, s.symbol)} after a repair, and again "
        f"{interval(second - first, s.symbol)} later.",
        f"The gaps then follow its age. That saves {money(saving, s.currency)} a year "
        f"({percent(round(saving / even.cost, 4), 2)}) over even tests every "
        f"{interval(even.interval, s.symbol)}.",
    )


def _limit_reached(s: Scenario, best: float) -> str:
    """Returns a sentence naming the limit that the best interval has reached, or "" if none."""
    if s.longest and best * _SLIGHTLY >= s.longest:
        return "That is the longest allowed."
    limits = "your limits" if s.target_inputs else "your floors"
    if s.floors.has_floors and not s.allows(best * _SLIGHTLY):
        return f"That is the longest interval that keeps to {limits}."
    if s.floors.has_floors and not s.allows(best / _SLIGHTLY):
        return f"That is the shortest interval that keeps to {limits}."
    return ""


def _sooner_and_later(s: Scenario, best: Option) -> str:
    """Says what half and twice the cheapest interval would add to the cost, and through what."""
    if s.usable_goal != "cost":
        return ""
    sooner, later = s.yearly(s.scored(best.interval * np.array([0.5, 2]))).cost - best.cost
    if not (0 < sooner < math.inf and 0 < later < math.inf):
        return ""
    kind = KINDS[s.kind]
    harm = "failures left unnoticed" if kind.hides_failures else "more breakdowns"
    return (
        f" Twice as often adds {cost(sooner, s.currency)} a year through extra {kind.job}s; half "
        f"as often adds {cost(later, s.currency)} through {harm}."
    )


def _why_this_interval(comparison: Comparison) -> str:
    s, best = comparison.scenario, comparison.recommended
    goal = GOALS[s.usable_goal]
    if limit := _limit_reached(s, best.interval):
        if (price := protection_text.price_of_limits(comparison)) > 0:
            return f"{limit} That limit costs {money(price, s.currency)} a year."
        return limit
    if s.usable_goal == "protection":
        return f"That is the longest interval within {_service_life(s)}."
    if not goal.graded:
        rest = f"That is the longest interval with a {nines(s.target, 1)} chance of no failure."
        if not KINDS[s.kind].renews_at_visits:
            rest += " That holds from new; a check renews nothing, so later ones can be riskier."
        return rest
    aim = best.label.lower()
    if s.longest or s.floors.has_floors:
        aim += " within your limits"
    jobs, why = s.service_span / best.interval - 1, _sooner_and_later(s, best)
    if np.all(s.served._counts_jobs) and jobs < _FEW_JOBS and math.isclose(jobs, round(jobs)):
        fitting = counted(round(jobs), KINDS[s.kind].job)
        return f"That gives the {aim}: {fitting}, evenly spread over {_service_life(s)}.{why}"
    low, high = best.band or (0, math.inf)
    anything = f"from {figure(low)} to {figure(high)} {s.symbol}"
    if math.isinf(high) or not low:
        anything = (
            f"from {interval(low, s.symbol)} up" if low else f"up to {interval(high, s.symbol)}"
        )
    within = "costs" if s.usable_goal == "cost" else f"keeps the {goal.loss}"
    if why and aim == best.label.lower():
        return f"{why.strip()} Anything {anything} costs within {BAND} of the least."
    return f"That gives the {aim}. Anything {anything} {within} within {BAND} of that.{why}"


def _advice(comparison: Comparison) -> tuple[str, str]:
    s, advised = comparison.scenario, comparison.advised
    kind = KINDS[s.kind]
    if math.isnan(advised.interval):
        return _no_answer(s, advised)
    if comparison.decision.action == "unsure":
        return doubt_text.unsure(s, comparison.decision)
    if math.isinf(advised.interval):
        return doubt_text.stop_for_now(s, comparison.decision) or _leave_alone(comparison)
    if advised.key == "today":
        return _keep(comparison)
    if advised.schedule:
        return uneven_schedule(comparison, advised)
    if advised.interval == 0:
        loss = GOALS[s.usable_goal].loss
        reason = (
            f"As entered, every extra {kind.job} lowers the {loss}. Enter what one really takes."
        )
        return f"{kind.verb} as often as you can.", reason
    if protection_text.sets_the_interval(s, advised.interval):
        return protection_text.to_the_target(comparison)
    every = with_calendar(advised.interval, s)
    # Calendar time has two figures, so near the target it could be rounded up past it.
    if protection_text.sets_the_interval(s, 1.05 * advised.interval):
        every = protection_text.rounded_down(advised.interval, s)
    return f"{kind.verb} every {every}{kind.follow_up}.", _why_this_interval(comparison)


def recommendation(comparison: Comparison) -> tuple[str, str]:
    """Returns the advice as a headline and the explanation that follows it."""
    s, (headline, rest) = comparison.scenario, _advice(comparison)
    advised = comparison.advised
    at_the_target = advised.key != "today" and protection_text.sets_the_interval(
        s, advised.interval
    )
    if s.target_inputs and advised.periodic and not at_the_target:
        rest += f" {protection_text.against_the_target(s, advised)}"
    if s.goal not in s.goals and advised.key != "stake":
        rest += (
            f" {GOALS[s.goal].label} does not apply here, so {GOALS[s.usable_goal].noun} decides."
        )
    if comparison.decision.action in ("keep", "change"):
        rest = f"{rest} {doubt_text.how_sure(s, comparison.decision)}".strip()
    return headline, rest


def against_today(s: Scenario, option: Option, today: Option) -> list[str]:
    """Lists the ways in which a choice is worse than today's practice that its saving hides."""
    found = []
    # Tests to a target find more failures at more cost, and that is their purpose.
    dearer = option.cost > today.cost * _SLIGHTLY and not s.target_inputs
    if dearer and option.breakdowns > today.breakdowns * _SLIGHTLY:
        found.append(
            f"Against today, this raises both the cost, from {money(today.cost, s.currency)} a "
            f"year, and the breakdowns, from {times(today.breakdowns)}."
        )
    elif not KINDS[s.kind].hides_failures and option.breakdowns > _MANY_MORE * today.breakdowns:
        found.append(
            f"Expect more breakdowns: {times(option.breakdowns)} a year, against "
            f"{times(today.breakdowns)} today. Check that a breakdown's cost covers all its harm."
        )
    if option.hidden_hours and (
        option.interval > today.interval or option.hidden_hours > today.hidden_hours * _SLIGHTLY
    ):
        before, after = (risk(s.share_of_year(each.hidden_hours)) for each in (today, option))
        how = "Tested less often" if option.hidden_hours > today.hidden_hours else "On this plan"
        found.append(f"{how}, its chance of being dead when needed goes from {before} to {after}.")
    if (
        KINDS[s.kind].relies_on_warning
        and s.modes != "1"
        and option.periodic
        and all(s._modes_warn)
    ):
        found.append(
            "Every way of failing is taken to give this warning. Mark any that does not under "
            "'More about the life'."
        )
    if option.availability < 0.5:
        found.append(
            "It is then out of action most of the time. If that is unacceptable, raise the cost of "
            "downtime or set a floor on availability."
        )
    if 0 < s.longest * _SLIGHTLY < today.interval:
        found.append("Today's practice goes beyond the longest allowed interval.")
    elif today.result and not s.viewed_as(s.practised).allows(today.interval):
        if s.target_inputs and protection_text.dead_share(s, today) > s.dead_share_allowed:
            works = protection_text.works(s, today)
            found.append(f"Today's practice misses the target: it works {works} of the time.")
        else:
            found.append("Today's practice does not keep to your floors.")
    if math.isinf(today.interval) and s.served.from_new and not s._costs_are_unknown:
        found.append(f"Today's cost, with no planned work, rests on {_service_life(s)}.")
    return found


def guesses(s: Scenario, found: Doubts) -> list[str]:
    def named(name: str) -> str:
        return in_a_sentence(s.input(name).label)

    def valued(name: str) -> str:
        value, unit = figure(getattr(s, name)), unit_of(s.number(name), s)
        if value == "0":
            unit = ""
        if name == "common_cause":
            value = percent(s.common_cause)
        return f"{named(name)} {value} {unit}".strip()

    lines = []
    # Where no money is shown, nothing rests on the prices that were left out.
    assumed = [n for n in found.assumed if not (s._costs_are_unknown and n.endswith("_cost"))]
    if assumed:
        lines.append(f"Assumed: {listing(map(valued, assumed))}.")
    if found.inherited:
        example = found.example.partition(" (")[0].lower()
        lines.append(f"Still the {example} example's: {listing(map(named, found.inherited))}.")
    return lines


def _lost_output(s: Scenario) -> list[str]:
    """Says whether a planned job on the user's own asset is charged for stopping production."""
    given = s.origin == "own" and "preventive_hours" not in s.assumed.split()
    if not (given and s.downtime_cost) or KINDS[s.kind].hides_failures:
        return []
    if not s.preventive_hours:
        return ["A planned job is taken not to stop production, so it loses no output."]
    return [
        f"A planned job is taken to stop production for {figure(s.preventive_hours)} h, which "
        f"loses {money(s.preventive_hours * s.downtime_cost, s.currency)}. If production runs on, "
        f"set '{s.input('preventive_hours').label}' to 0."
    ]


def notes(comparison: Comparison) -> list[str]:
    s = comparison.scenario
    found = against_today(s, comparison.advised, comparison.today)
    if not s.suits_today:
        found.append(
            f"No saving is claimed: today's practice, '{KINDS[s.practised].label}', takes the "
            "asset to fail in another way."
        )
    return found + protection_text.left_out(s) + _lost_output(s) + guesses(s, doubts(s))


def money_figures(comparison: Comparison, option: Option) -> list[Figure]:
    s = comparison.scenario
    if s._costs_are_unknown:
        return [
            Figure("Cost a year", NO_VALUE, "no costs given"),
            Figure("Saving a year", NO_VALUE),
        ]
    units = f"for {figure(s.quantity, 9)} units"
    if s.quantity == 1:
        units = "for one unit" if s.installed == 1 else "for one set"
    against = "" if math.isnan(option.saving) else "against today"
    saving = Figure("Saving a year", money(option.saving, s.currency), against)
    if option is comparison.advised:
        saving = doubt_text.saving_figure(s, comparison.decision, saving)
    if comparison.decision.action == "unsure":
        units = f"as today {units}".strip()
    return [Figure("Cost a year", cost(option.cost, s.currency), units), saving]


def old_plan_holds(baseline: Comparison, comparison: Comparison) -> str:
    """Says whether the baseline's plan is still good under the changed inputs, and its cost."""
    s = comparison.scenario
    if baseline.scenario == s or not (old := old_plan(baseline, comparison)):
        return ""
    plan = f"The baseline's plan, every {interval(old.interval, s.symbol)},"
    if math.isinf(old.interval):
        plan = "The baseline's plan of no planned work"
    if not old.allowed:
        return f"{plan} no longer holds: it would break your limits."
    if s._costs_are_unknown:
        return f"{plan} still meets the target."
    keeping = f"keeping it would cost {money(old.cost, s.currency)} a year"
    if abs(old.extra_cost) > 1e-6 * old.cost:
        side = "more" if old.extra_cost > 0 else "less"
        keeping += f", {money(abs(old.extra_cost), s.currency)} {side} than this answer"
    return f"{plan} {'still holds' if old.holds else 'no longer holds'}: {keeping}."


def harm_figures(s: Scenario, option: Option, today: Option) -> list[Figure]:
    """The time stopped, and the breakdowns or the time failed unnoticed, each beside today's."""
    stopped, label = "Downtime a year", "Breakdowns a year"
    harm: list[str] = [times(each.breakdowns) for each in (option, today)]
    if KINDS[s.kind].hides_failures:
        stopped, label = "Test and repair time a year", "Failed unnoticed a year"
        harm = [f"{figure(each.hidden_hours)} h" for each in (option, today)]
    hours = [f"{figure(each.stopped_hours)} h" for each in (option, today)]
    return [
        Figure(name, planned, f"today {practised}" if today.result else "")
        for name, (planned, practised) in ((stopped, hours), (label, harm))
    ]


def key_figures(comparison: Comparison, baseline: Comparison | None = None) -> list[Figure]:
    """The four figures of the advice, with their change from a baseline."""
    s, now, today = comparison.scenario, comparison.advised, comparison.today
    spent, saving = money_figures(comparison, now)
    downtime, last = harm_figures(s, now, today)
    if now.key == "stake" and today.result:
        spent = Figure("Cost a year today", cost(today.cost, s.currency))
        return [*protection_text.figures(comparison), spent]
    if math.isnan(now.interval):
        return []
    if s._costs_are_unknown:
        return [*protection_text.figures(comparison), spent]
    if baseline and not math.isnan((then := baseline.advised).interval):
        if not baseline.scenario._costs_are_unknown:
            spent = _changed(spent, money(now.cost - then.cost, s.currency))
        downtime = _changed(downtime, figure(round(now.stopped_hours - then.stopped_hours, 7), 2))
        if not KINDS[s.kind].hides_failures:
            last = _changed(last, figure(round(now.breakdowns - then.breakdowns, 7), 2))
    if s.target_inputs:
        return [*protection_text.figures(comparison), spent, saving]
    return [spent, saving, downtime, last]


def _changed(item: Figure, change: str) -> Figure:
    return item if NO_VALUE in change else item._replace(detail=f"{signed(change)} on baseline")
