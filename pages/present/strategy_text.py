"""The comparison of strategies in words and tables."""

import math

from pages.present import advice, cells, doubt_text, phrasing, protection_text
from pages.present.markup import Figure, Row
from pages.present.phrasing import money
from pmcore import Scenario
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.provenance import doubts
from pmcore.studies.comparison import LEVEL, Option
from pmcore.studies.strategies import Strategies, Strategy
from pmcore.text import figure, percent

_UNEVEN_ACTION = "Test it at uneven gaps, first after {}"


def _doing(found: Strategies, strategy: Strategy, interval: float, every: str) -> str:
    """A strategy at an interval, as an instruction. `every` is that interval in words."""
    kind = KINDS[strategy.kind]
    if math.isinf(interval):
        return found.all[0].label
    if not interval:
        return f"{kind.verb} as often as you can"
    return (_UNEVEN_ACTION if strategy.schedule == "uneven" else kind.action).format(every)


def _action(found: Strategies) -> str:
    s, decision = found.scenario, found.adopted.decision
    if decision.action == "cannot" or decision.followed.target_inputs:
        return advice.recommendation(found.adopted)[0]
    if decision.action == "keep" and 0 < decision.interval < math.inf:
        own = phrasing.interval(decision.interval, s.symbol)
        return f"Keep what you do: {KINDS[decision.followed.kind].strategy.lower()}, every {own}."
    every = phrasing.with_calendar(decision.interval, s) if decision.interval < math.inf else ""
    followed = found.winner.strategy._replace(kind=decision.followed.kind)
    return f"{_doing(found, followed, decision.interval, every)}."


def _margin(found: Strategies) -> str:
    winner, other, goal = found.winner, found.runner_up, GOALS[found.goal]
    if not other:
        return "No other strategy is in the running."
    s, interval = found.scenario, other.option.interval
    doing = phrasing.in_a_sentence(
        _doing(found, other.strategy, interval, phrasing.interval(interval, s.symbol))
    )
    if other.loss <= winner.loss * (1 + LEVEL):
        why = "this is the simpler" if found.is_a_switch else "switching would not pay"
        return f"Within {percent(LEVEL)}, it would do as well to {doing}, but {why}."
    that = "At its best, that" if found.advised.key == "today" else "That"
    if found.goal == "cost" or not goal.graded:
        meeting = "" if goal.graded else " that meets the target"
        least, rival = (money(each.option.cost, s.currency) for each in (winner, other))
        return (
            f"{that} costs {least} a year. The next best{meeting} would be to {doing}, for {rival}."
        )
    share = percent(1 - winner.loss / other.loss, 2)
    return f"{that} lowers the {goal.loss} by {share} against the next best, which is to {doing}."


def _unsure(found: Strategies) -> tuple[str, str]:
    """The verdict where the records cannot tell. A strategy that leads is only leant towards."""
    s, winner, chance = found.scenario, found.winner, found._chance_of_the_switch
    if math.isnan(chance):
        undecided = found.as_it_stands if found.present.action == "unsure" else found.adopted
        return doubt_text.unsure(undecided.scenario, undecided.decision)
    plan = f"'{winner.strategy.label}'"
    if winner.option.periodic:
        plan += f" at {phrasing.interval(winner.option.interval, s.symbol)}"
    other = "the present plan" if found.present.action == "change" else "today's practice"
    odds, settle = phrasing.chance(chance), doubt_text.to_settle(found._failures_to_settle)
    lean = f"They lean towards {plan}: the chance that this beats {other} is {odds}."
    if found._switch_is_sure:
        return f"The records lean towards {plan}.", (
            f"The chance that this beats {other} is {odds}, but they cannot tell yet how well the "
            f"present strategy could do. {doubt_text.rests_on(s)} {settle}"
        )
    if chance < 0.5:
        lean = f"They lean towards {other}: the chance that {plan} beats it is {odds}."
    return (
        f"{doubt_text.CANNOT_TELL} which plan is best.",
        f"{lean} {doubt_text.rests_on(s)} {settle}",
    )


def verdict(found: Strategies) -> tuple[str, str]:
    s = found.scenario
    if found._is_unsure:
        return _unsure(found)
    if doubt_text.stop_for_now(s, found.adopted.decision):
        return advice.recommendation(found.adopted)
    aside = f" {GOALS[s.goal].label} does not suit them all, so cost decides."
    rest = _margin(found) + (aside if found.goal == "cost" != s.goal else "")
    planned, advised = found.adopted.scenario, found.advised
    changes = advised.periodic and advised.key != "today"
    if changes and protection_text.sets_the_interval(planned, advised.interval):
        rest = f"{protection_text.figures_are_for(planned)} {rest}"
    sure = doubt_text.how_sure(planned, found.adopted.decision)
    return _action(found), f"{rest} {sure}".strip()


def against_the_plan(found: Strategies) -> str:
    """Says, for the brief, whether another strategy would do better than the present plan."""
    if found.present.basis == "stake":
        return "Strategies are not compared until you say what is at stake."
    headline, margin = verdict(found)
    s, present, rival = found.scenario, found.present, found.adopted.decision
    if found._is_unsure or not found.is_a_switch or "cannot" in (present.action, rival.action):
        return f"{headline} {margin}"
    gap = money(abs(present.cost - rival.cost), s.currency)
    if rival.cost < present.cost:
        return f"Another strategy costs {gap} a year less. {headline} {margin}"
    if found.goal == "cost":
        return f"{headline} {margin}"
    return f"Another strategy suits {GOALS[found.goal].noun}, at {gap} a year more. {headline}"


def notes(found: Strategies) -> list[str]:
    s = found.adopted.scenario
    lines = advice.against_today(s, found.advised, found.today)
    if found.unknown:
        lines.append("On condition is not judged until you give its figures, below.")
    return lines + protection_text.left_out(s) + advice.guesses(s, doubts(s))


def invitation(found: Strategies) -> str:
    """The words before the buttons that adopt a strategy. They own up if other pages differ."""
    present = found.present
    if not found.is_a_switch or present.action == "cannot" or found._is_unsure:
        return "Adopt on every page:"
    kind = KINDS[present.followed.kind]
    kept = kind.idle if math.isinf(present.interval) else kind.label
    return f"The other pages still use '{kept}'. Switch them to:"


def _protection(found: Strategies) -> list[Figure]:
    """The figures that take the place of money where no price is given."""
    s, option, today = found.scenario, found.advised, found.today
    works = cells.nines(option.availability), f"today {cells.nines(today.availability)}"
    return [
        Figure("Interval", phrasing.interval(option.interval, s.symbol)),
        Figure("Share of the time it works", *works),
    ]


def key_figures(found: Strategies) -> list[Figure]:
    s, option = found.scenario, found.advised
    lead = (
        _protection(found) if s._costs_are_unknown else advice.money_figures(found.adopted, option)
    )
    return [*lead, *advice.harm_figures(found.adopted.scenario, option, found.today)]


def _cells(option: Option, s: Scenario) -> list[str]:
    if not (result := option.result) or math.isnan(option.interval):
        return []
    cycle = result.cycle
    amounts = [phrasing.cost(option.cost, s.currency), money(option.saving, s.currency)]
    return [
        phrasing.interval(option.interval, s.symbol),
        *(() if s._costs_are_unknown else amounts),
        phrasing.times(option.breakdowns),
        cells.nines(option.availability),
        *(
            cells.number(s.a_year(result.rate_of(count)))
            for count in (cycle.preventive_jobs, cycle.checks)
        ),
    ]


def table(found: Strategies) -> tuple[list[str], list[Row]]:
    s, today = found.scenario, found.today
    rows = [
        Row([e.strategy.label, *_cells(e.option, s)], note=e.option.note, chosen=e is found.winner)
        for e in found.entries
    ]
    rows.append(
        Row(
            ["Today's practice", *_cells(today, s)],
            note=KINDS[s.practised].label if today.periodic else "",
        )
    )
    amounts = () if s._costs_are_unknown else ("Cost a year", "Saving a year")
    header = ["Strategy", "Interval", *amounts, "Breakdowns a year"]
    checks = "Checks a year"
    if KINDS[s.kind].hides_failures:
        checks = "Tests a year" if s.installed * s.quantity == 1 else "Single units tested a year"
    return [*header, "Availability", "Planned jobs a year", checks], rows


def about_checks(found: Strategies) -> list[str]:
    s, worth = found.scenario, found.monitoring_worth
    if math.isnan(worth):
        return []
    if math.isnan(found.dearest_check):
        checks = "Checks would not win even if they cost nothing."
    else:
        checks = f"Checks win while one costs under {money(found.dearest_check, s.currency)}."
    return [
        checks,
        f"Condition monitoring is worth at most {money(worth, s.currency)} a year: that is what "
        "free checks, which stop nothing, would save over the best strategy without checks.",
    ]


def turns(found: Strategies) -> tuple[list[str], list[list[str]]]:
    s, rows = found.scenario.viewed_as(found.mapped[-1].kind), []
    for name, value, winner in found.turns():
        number, now = s.number(name), getattr(s, name)
        side = "above" if value > now else "below"
        turn = cells.number(value).shown_as(f"{side} {figure(value, 2)}", remark=side)
        rows.append([phrasing.label_of(number, s), winner.label, turn, cells.number(now)])
    return ["Input", "The winner becomes", "If it is", "Now"], rows
