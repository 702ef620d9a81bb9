"""Which kind of maintenance? Every one that assumes the same failures, each at its own best."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pmcore._certainty import SURE, chance_of_beating, failures_to_settle
from pmcore.arrays import Floats, Values, batch_shape
from pmcore.decision import LEVEL, Decision
from pmcore.errors import InputError
from pmcore.planning.uneven import _can_be_uneven
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.provenance import doubts, missing, stake_is_open
from pmcore.search import _bracket
from pmcore.sheets import Sheet, to_frame
from pmcore.studies.comparison import Comparison, Option, _require_scenario
from pmcore.studies.sensitivity import (
    FURTHEST_FACTOR,
    _can_be_scaled,
    _variants,
    moved,
    one_at_a_time,
)
from pmcore.text import figure

if TYPE_CHECKING:
    import pandas

_UNTIL_SAID = "until you say how much of the time it must work, or that only money is at stake."
_TURN_NARROWING = 60
"""A change of winner is located this many times more finely than the steps that found it."""


class Strategy(NamedTuple):
    key: str
    label: str
    kind: str
    schedule: str = "best"

    def adopted(self, s: Scenario) -> Scenario:
        return replace(s.viewed_as(self.kind), schedule=self.schedule)


class Entry(NamedTuple):
    strategy: Strategy
    option: Option
    loss: float
    """The loss on the goal.

    It is infinite if the strategy cannot win; the option's note says why.
    """


class Turn(NamedTuple):
    """The value of an input at which another strategy takes over."""

    name: str
    value: float
    winner: Strategy


def strategies_for(s: Scenario) -> list[Strategy]:
    """The strategies that assume the same failures as today's practice, the simplest first."""
    behaviour = KINDS[s.practised].behaviour
    kinds = [key for key, kind in KINDS.items() if kind.behaviour == behaviour]
    idle = Strategy("none", KINDS[s.practised].idle, kinds[0], "none")
    kinds.sort(key=lambda key: KINDS[key].complexity)
    uneven = [
        Strategy("uneven", "Uneven tests", key, "uneven")
        for key in kinds
        if KINDS[key].hides_failures and _can_be_uneven(s.viewed_as(key).policy)
    ]
    return [idle, *(Strategy(key, KINDS[key].strategy, key) for key in kinds), *uneven[:1]]


def _relies_on_warning(strategy: Strategy) -> bool:
    return strategy.schedule != "none" and KINDS[strategy.kind].relies_on_warning


def _simplest_of_the_best(losses: Values, present: int | None = None) -> Any:
    """The winner's place along the first axis, or −1 where none is in the running.

    The `present` strategy stays if it is level with the best, since changing is not free.
    """
    level = losses <= losses.min(axis=0) * (1 + LEVEL)
    simplest = level.argmax(axis=0)
    winner = simplest if present is None else np.where(level[present], present, simplest)
    return np.where(np.isfinite(losses).any(axis=0), winner, -1)


@dataclass(frozen=True, repr=False)
class Strategies:
    """Every kind of maintenance that suits an asset's failures, each at its own best interval.

    Parameters
    ----------
    scenario : Scenario
        One asset, with its costs and today's practice.
    reference : Scenario, optional
        Kept for the caller. It changes no figure.

    Attributes
    ----------
    entries : list of Entry
        Each strategy with its best option, the simplest first. `to_frame` gives them as a table.
    winner : Entry
        The best strategy. Of those that are level, the present one or else the simplest wins.
    runner_up : Entry or None
        The best of the others.
    today : Option
        Today's practice.

    Examples
    --------
    >>> import pmcore as pm
    >>> strategies = pm.Strategies(pm.Scenario())
    >>> strategies
    <Strategies: 4 compared, the best is 'On condition' at 8,180 a year>
    >>> strategies.to_frame()["Saving a year"].round().tolist()
    [-1870.0, 1326.0, 2074.0, 3944.0]
    >>> [(e.strategy.key, round(e.option.cost)) for e in strategies.entries]
    [('none', 13998), ('block', 10802), ('age', 10054), ('condition', 8184)]
    """

    scenario: Scenario
    reference: Scenario | None = None

    def __post_init__(self) -> None:
        _require_scenario("Strategies", self.scenario)

    def __repr__(self) -> str:
        outcome = "none is left"
        if best := self._winner_if_any:
            outcome = f"the best is {best.strategy.label!r} at {figure(best.option.cost)} a year"
        return f"<Strategies: {len(self.all)} compared, {outcome}>"

    def to_frame(self) -> "pandas.DataFrame":
        """A table with a row for each strategy, the simplest first.

        Returns
        -------
        pandas.DataFrame
            The figures are unrounded floats, with intervals in the scenario's unit and savings
            against today's practice. They are NaN for a strategy that has no answer; its "Note"
            then says why. "Best" is true for the winner.
        """
        winner = self._winner_if_any
        rows: list[dict[str, Any]] = [
            {
                "Strategy": strategy.label,
                "Best": winner is not None and strategy == winner.strategy,
                "Interval": option.interval,
                "Cost a year": option.cost,
                "Saving a year": option.saving,
                "Availability": option.availability,
                "Downtime hours a year": option.stopped_hours,
                "Hours failed unnoticed a year": (
                    np.nan if np.isnan(option.cost) else option.hidden_hours
                ),
                "Breakdowns a year": option.breakdowns,
                "Reliability": option.reliability,
                "Note": option.note,
            }
            for strategy, option, _ in self.entries
        ]
        return to_frame(Sheet("Strategies", list(rows[0]), [list(row.values()) for row in rows]))

    @cached_property
    def all(self) -> list[Strategy]:
        return strategies_for(self.scenario)

    @cached_property
    def _on_condition(self) -> Scenario | None:
        """The scenario under the simplest strategy that relies on a warning, unless ruled out."""
        for each in self.all:
            if _relies_on_warning(each) and not self._ruled_out(each.key):
                return self.scenario.viewed_as(each.kind)
        return None

    @cached_property
    def unknown(self) -> list[str]:
        """The inputs without which on condition cannot be judged, and that were never given."""
        if self._on_condition is None:
            return []
        if KINDS[self.scenario.kind].relies_on_warning:
            # The other pages advise on these figures already, and this one must agree with them.
            not_given = missing(self.scenario)
        else:
            found = doubts(self._on_condition)
            not_given = found.assumed + found.inherited
        return [name for name in ("pf_interval", "check_cost") if name in not_given]

    def _ruled_out(self, key: str) -> bool:
        return key in self.scenario.ruled_out.split()

    def _barred(self, strategy: Strategy) -> str:
        if self._ruled_out(strategy.key):
            return (
                "Ruled out: it gives no warning." if _relies_on_warning(strategy) else "Ruled out."
            )
        if _relies_on_warning(strategy) and self.unknown:
            return "Not judged: the warning time or the cost of a check is not known."
        if strategy.schedule == "uneven" and self.scenario.viewed_as(strategy.kind).target_inputs:
            return "A protection target is met by even tests."
        if strategy.schedule == "uneven" and self.goal != "cost":
            return "Worked out for the lowest cost only."
        if strategy.schedule != "best" and self._tests_less_unasked(strategy):
            return f"Not judged {_UNTIL_SAID}"
        return ""

    def _tests_less_unasked(self, strategy: Strategy) -> bool:
        """Whether adopting it would test a hidden failure less, or never, on cost alone."""
        s = replace(strategy.adopted(self.scenario), goal=self.goal)
        if not (stake_is_open(s) and GOALS[self.goal].priced):
            return False
        return strategy.schedule == "none" or self._compared(s).decision.basis == "stake"

    @cached_property
    def goal(self) -> str:
        """The scenario's goal, or cost if that goal makes no sense for one of the strategies.

        A protection target takes the place of cost where the prices are not given.
        """
        s = self.scenario
        views = [s.viewed_as(each.kind) for each in self.all if not self._ruled_out(each.key)]
        goal = s.goal if all(s.goal in each.goals for each in views) else "cost"
        return replace(views[0], goal=goal).usable_goal if views else goal

    def _view(self, strategy: Strategy, s: Scenario) -> Scenario:
        return replace(s.viewed_as(strategy.kind), goal=self.goal, schedule="best")

    def _loss(self, interval: Values, cost: Values, score: Values) -> Values:
        """The loss by which strategies are ranked.

        Where the goal is a target, it is the cost of meeting it.
        """
        loss = score if GOALS[self.goal].graded else np.where(np.isfinite(score), cost, np.inf)
        return np.where(np.isnan(interval) | np.isnan(loss), np.inf, loss)

    def _idle_score(self, s: Scenario) -> Values:
        return s.score(self.goal, np.inf)

    def _entry(self, strategy: Strategy) -> Entry:
        if reason := self._barred(strategy):
            return Entry(strategy, Option(strategy.key, strategy.label, note=reason), np.inf)
        s = self._view(strategy, self.scenario)
        comparison = self._compared(s)
        if strategy.schedule == "none":
            option, score = comparison.nothing, self._idle_score(s)
        elif strategy.schedule == "uneven" and (uneven := comparison.uneven):
            option, score = uneven, uneven.result.cost_rate if uneven.result else np.inf
        elif self._tests_less_unasked(strategy):
            option = replace(self.today, note=f"At today's interval, {_UNTIL_SAID}")
            score = s.score(self.goal, option.interval)
            if not option.periodic:
                option, score = Option("", "", note=f"Not judged {_UNTIL_SAID}"), np.inf
        else:
            option = comparison.recommended
            score = option.optimum.loss if option.optimum else np.inf
            if np.isinf(option.interval):
                option, score = Option("", "", note="No interval pays."), np.inf
        loss = float(self._loss(option.interval, option.cost, score))
        if np.isinf(loss) and not np.isnan(option.cost):
            option = replace(option, note="Outside your target or limits.")
        return Entry(strategy, replace(option, key=strategy.key, label=strategy.label), loss)

    @cached_property
    def entries(self) -> list[Entry]:
        return [self._entry(strategy) for strategy in self.all]

    @cached_property
    def today(self) -> Option:
        return self._compared(self.scenario.viewed_as(self.scenario.practised)).today

    @cached_property
    def _comparisons(self) -> dict[Scenario, Comparison]:
        return {}

    def _compared(self, s: Scenario) -> Comparison:
        """The scenario's comparison. It is cached, since several strategies share a scenario."""
        if s not in self._comparisons:
            self._comparisons[s] = Comparison(s)
        return self._comparisons[s]

    @property
    def as_it_stands(self) -> Comparison:
        return self._compared(self.scenario)

    @property
    def present(self) -> Decision:
        """The decision for the scenario as it stands, which the other pages give."""
        return self.as_it_stands.decision

    def _place_of_present(self, strategies: list[Strategy]) -> int | None:
        decision = self.present
        if decision.action == "cannot":
            return None
        key = "uneven" if decision.uneven else decision.followed.kind
        keys = [each.key for each in strategies]
        key = "none" if np.isinf(decision.interval) else key
        return keys.index(key) if key in keys else None

    @cached_property
    def _winner_if_any(self) -> Entry | None:
        losses = np.array([entry.loss for entry in self.entries])
        place = int(_simplest_of_the_best(losses, self._place_of_present(self.all)))
        return self.entries[place] if place >= 0 else None

    @cached_property
    def winner(self) -> Entry:
        if self._winner_if_any is None and self.present.basis == "stake":
            raise InputError(f"No strategy is advised {_UNTIL_SAID}")
        if self._winner_if_any is None:
            raise InputError(
                "No strategy is left: each is ruled out, or misses your target or limits."
            )
        return self._winner_if_any

    @cached_property
    def is_a_switch(self) -> bool:
        """Whether the winner is another strategy than the one that the other pages follow."""
        if self.present.basis == "stake":
            return False
        place = self._place_of_present(self.all)
        return place is None or self.entries[place] is not self.winner

    @cached_property
    def adopted(self) -> Comparison:
        """The comparison for the scenario once the winner is adopted."""
        if not self.is_a_switch:
            return self.as_it_stands
        return self._compared(self.winner.strategy.adopted(replace(self.scenario, goal=self.goal)))

    @cached_property
    def _chance_of_the_switch(self) -> float:
        """The chance that the winner beats the present plan, given the doubt about the life.

        NaN without such a doubt, or if the winner is no other strategy than the present one.
        """
        s, present = self.scenario, self.present
        if s.failures_seen is None or present.action == "cannot" or not s.suits_today:
            return np.nan
        if not self.is_a_switch or self.adopted.scenario == s:
            return np.nan
        strategy, option, _ = self.winner
        if strategy.schedule == "uneven" or present.uneven:
            return np.nan
        plan = (strategy.kind, option.interval)
        return chance_of_beating(s, self.goal, plan, (present.followed.kind, present.interval))

    @property
    def _switch_is_sure(self) -> bool:
        """Whether the winner beats the present plan for nearly all of the likely lives."""
        return self._chance_of_the_switch >= SURE and self.adopted.decision.action != "unsure"

    @property
    def _is_unsure(self) -> bool:
        """Whether the records are too few to advise the winner."""
        undecided = "unsure" in (self.present.action, self.adopted.decision.action)
        # A strategy that the user ruled out, or a target, forces the switch whatever the life.
        place = self._place_of_present(self.all)
        forced = place is None or self._ruled_out(self.all[place].key)
        is_free = GOALS[self.goal].graded and not forced
        return undecided or (is_free and self._chance_of_the_switch < SURE)

    @property
    def _failures_to_settle(self) -> float:
        """About how many more failures would settle all that the records leave open."""
        counts = [self.present.failures_to_settle, self.adopted.decision.failures_to_settle]
        if (chance := self._chance_of_the_switch) < SURE:
            counts.append(failures_to_settle(self.scenario.failures_seen or 0, chance))
        return max(counts)

    @property
    def advised(self) -> Option:
        """What every page says once the winner is adopted."""
        return self.adopted.advised

    @cached_property
    def runner_up(self) -> Entry | None:
        """The best strategy after the winner.

        Its loss may be the lower one if the two are level.
        """
        others = [e for e in self.entries if e is not self.winner and np.isfinite(e.loss)]
        return min(others, key=lambda entry: entry.loss, default=None)

    @cached_property
    def _unwatched_cost(self) -> float:
        """The yearly cost of the cheapest strategy without checks.

        NaN if on condition is not judged.
        """
        watched = [each for each in self.all if _relies_on_warning(each) and not self._barred(each)]
        costs = [
            e.option.cost
            for e in self.entries
            if not _relies_on_warning(e.strategy) and e.loss < np.inf
        ]
        return min(costs) if watched and costs and self.goal == "cost" else np.nan

    @cached_property
    def monitoring_worth(self) -> float:
        """The most that monitoring is worth a year, if it makes checks free and needs no stop."""
        if self._on_condition is None or np.isnan(self._unwatched_cost):
            return np.nan
        free = replace(self._on_condition, check_cost=0.0, check_hours=0.0)
        cost = free.yearly(free.advice("cost").performance).cost
        return float(max(self._unwatched_cost - cost, 0.0))

    @cached_property
    def dearest_check(self) -> float:
        """The cost of a check up to which on condition wins; NaN if even a free one does not."""
        if self._on_condition is None or np.isnan(self._unwatched_cost):
            return np.nan
        s = replace(self._on_condition, check_cost=0.0)
        shortest = min(s.delay.mean, s.life.mean) / 100
        result = s.scored(
            np.minimum(np.geomspace(shortest, s.life.mean, 80), s.served.limits.longest)
        )
        room = self._unwatched_cost / (1 + LEVEL) - s.yearly(result).cost
        allowed = s.floors.shortfall(result.cycle, s.economics) <= 0
        checks = s.a_year(result.rate_of(result.cycle.checks))
        most = float(np.max(allowed * room / np.where(checks > 0, checks, np.inf)))
        return most if most > 0 else np.nan

    @cached_property
    def mapped(self) -> list[Strategy]:
        """The strategies that `losses` and the map compare. Even tests stand in for uneven ones."""
        return [each for each in self.all if not self._barred(each) and each.schedule != "uneven"]

    @cached_property
    def inputs(self) -> list[str]:
        views = [self.scenario.viewed_as(each.kind) for each in self.mapped]
        names = (
            name
            for s in views
            for name in (*s.life_inputs, *s.job_inputs, *GOALS[self.goal].inputs, *s.target_inputs)
        )
        return [name for name in dict.fromkeys(names) if _can_be_scaled(self.scenario, name)]

    def losses(self, variants: Scenario) -> Floats:
        """The loss of each mapped strategy, along the first axis, for inputs that are arrays."""
        found, pad = [], np.zeros(batch_shape(*variants.values().values()))
        for strategy in self.mapped:
            s = self._view(strategy, variants)
            if strategy.schedule == "none":
                loss = self._loss(np.inf, s.yearly(s.scored(np.inf)).cost, self._idle_score(s))
            else:
                best = s.advice()
                score = np.where(np.isinf(best.interval), np.inf, best.loss)
                loss = self._loss(best.interval, s.yearly(best.performance).cost, score)
            found.append(loss + pad)
        return np.stack(found)

    def _winning(self, variants: Scenario) -> Any:
        return _simplest_of_the_best(self.losses(variants), self._place_of_present(self.mapped))

    def winners(self, across: str, xs: Floats, down: str, ys: Floats) -> Any:
        """The winner's place among the mapped strategies, with a row for each of `ys`."""
        if across == down:
            raise InputError("Choose two different inputs for the map.")
        variants = _variants(self.scenario, {across: xs[None, :], down: ys[:, None]})
        return self._winning(variants)

    def turns(self) -> list[Turn]:
        """For each input alone, the nearest change of winner either way, within twentyfold."""
        s, steps = self.scenario, np.log(FURTHEST_FACTOR) * np.linspace(0, 1, 7) ** 1.5
        names = [name for name in self.inputs if getattr(s, name)]
        rows, logs = np.repeat(np.arange(len(names)), 2), np.outer(steps, [-1, 1] * len(names))
        places = self._winning(one_at_a_time(s, names, rows, np.exp(logs)))
        turning = np.flatnonzero((places != places[0]).any(axis=0))
        if not len(turning):
            return []
        step = (places != places[0])[:, turning].argmax(axis=0)
        inside, outside = logs[step - 1, turning], logs[step, turning]

        def has_turned(at: Floats) -> Floats:
            # Above zero it is the new winner's place plus two, since −1 stands for no winner.
            found = self._winning(one_at_a_time(s, names, rows[turning], np.exp(at)))
            return np.where(found == places[0, 0], 0.0, found + 2.0)

        width = np.abs(outside - inside) / _TURN_NARROWING
        ends, turned = _bracket(has_turned, inside, outside, width, costly=True)
        taker = np.where(np.isnan(turned[1]), places[step, turning], turned[1] - 2).astype(int)
        nearest = sorted(
            zip(ends.mean(axis=0), rows[turning], taker, strict=True), key=lambda t: abs(t[0])
        )
        return [
            Turn(names[row], float(moved(s, names[row], np.exp(log))), self.mapped[place])
            for log, row, place in nearest
            if place >= 0
        ]
