"""What to do about an asset. Every page, export and fleet row words this one decision."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Protocol, runtime_checkable

import numpy as np

from pmcore._certainty import SURE, certainty, chance_today_will_do, failures_to_settle
from pmcore.arrays import Values, batch_shape, plain
from pmcore.economics import Performance
from pmcore.errors import InputError
from pmcore.optimum import Optimum
from pmcore.planning.uneven import UnevenChecks
from pmcore.scenario import Scenario
from pmcore.scenario._uneven import uneven_plan
from pmcore.scenario.kinds import GOALS
from pmcore.scenario.provenance import missing, stake_is_open
from pmcore.text import figure

LEVEL = 0.02
"""Two choices within this share of each other are level, and the simpler is advised."""


@dataclass(frozen=True, repr=False)
class Decision:
    """What to do, and what it costs. For several assets, each attribute is an array.

    Attributes
    ----------
    action : str
        "keep" today's practice, "change" it, "unsure" on these records, or "cannot" advise.
    interval : float
        The plan's, or today's unless the action is to change. Infinite for no planned work.
    cost, today_cost, saving : float
        A year, for all the units, and all under the same inputs. `today_cost` is NaN if today's
        practice cannot be compared with the plan.
    chance_better, saving_range : float and a pair of floats
        How sure the saving is. They are NaN for a life that does not come from records.

    Examples
    --------
    >>> decide(Scenario(today=5000))
    Decision(action='keep', interval=5,000, cost=10,100, today_cost=10,100)
    """

    action: Any
    interval: Values
    cost: Values
    today_cost: Values
    basis: Any = field(repr=False)
    """What is followed: "today", the "best" interval, "none" (no planned work) or "uneven" tests.

    Where it cannot advise: an input is "missing", the goal is "indifferent", the "limits" bind,
    or it would test a hidden failure less on cost alone while what is at "stake" is not said.
    """
    chance_better: Values = field(default=np.nan, repr=False)
    saving_range: tuple[Values, Values] = field(default=(np.nan, np.nan), repr=False)
    best_fit: Values = field(default=np.nan, repr=False)
    """For a life from records, the interval whose `chance_better` and `saving_range` are given."""
    confidence: Values = field(default=np.nan, repr=False)
    """The chance that what the fitted life advises is right, be it a change or today's practice."""
    leans_to_change: Any = field(default=False, repr=False)
    """Where the records cannot tell, whether they lean towards another interval than today's."""
    best: Optimum | None = field(default=None, repr=False, compare=False)
    """The optimum within the limits. None for a register, whose rows have several policies."""
    uneven: UnevenChecks | None = field(default=None, repr=False, compare=False)
    """The schedule, where uneven tests are the plan. The `interval` is then its first wait."""
    _scenario: Scenario | None = field(default=None, repr=False, compare=False)

    def __repr__(self) -> str:
        if np.ndim(self.action):
            actions, counts = np.unique(self.action, return_counts=True)
            return f"Decision({', '.join(map('{}: {:,}'.format, actions, counts))})"
        names = ("interval", "cost", "today_cost")
        figures = ", ".join(f"{name}={figure(getattr(self, name))}" for name in names)
        return f"Decision(action={self.action!r}, {figures})"

    @property
    def saving(self) -> Values:
        """A year, against today's practice under the same inputs."""
        with np.errstate(invalid="ignore"):
            return plain(np.where(self.cost == self.today_cost, 0.0, self.today_cost - self.cost))

    @property
    def failures_to_settle(self) -> float:
        """For one asset that is "unsure", about how many more failures would settle it."""
        seen = self._scenario.failures_seen if self._scenario else None
        if seen is None or self.action != "unsure":
            return 0.0
        return failures_to_settle(seen, self.confidence)

    @cached_property
    def _chance_some_interval_pays(self) -> float:
        """Where stopping beats today, the chance that some other interval would beat stopping.

        NaN for any other decision, and where the records are sure enough that none would.
        """
        s = self._scenario
        if not s or np.isnan(self.confidence) or (self.action, self.basis) != ("change", "none"):
            return np.nan
        will_do = chance_today_will_do(replace(s, today_plan="none", today_kind="same"))
        return 1 - will_do if will_do < SURE else np.nan

    @cached_property
    def followed(self) -> Scenario:
        """One asset's scenario, under the kind of maintenance that the decision follows."""
        if (s := self._scenario) is None or np.ndim(self.action):
            raise InputError("This decision is about several assets. Decide about one of them.")
        return s if self.action == "change" else s.viewed_as(s.practised)

    @cached_property
    def performance(self) -> Performance:
        """How one asset does under the decision."""
        return self.uneven.performance if self.uneven else self.followed.scored(self.interval)


@runtime_checkable
class _Register(Protocol):
    def _batches(self) -> Iterable[tuple[Any, Scenario]]:
        """The places of rows that are alike, each with one scenario that has arrays for inputs."""


def decide(scenario: "Scenario | _Register") -> Decision:
    """Say what to do about an asset, or about each row of a register.

    The limits come first. Today's practice stands if it keeps to them and is within 2 % of the
    best. No planned work is advised if that is within 2 % of the best too, since it is simpler.

    Parameters
    ----------
    scenario : Scenario or Register
        One asset, a scenario with arrays among its inputs, or what `read_register` returns.

    Returns
    -------
    Decision
        For arrays or a register, each attribute has an entry for each asset.

    Examples
    --------
    >>> decision = decide(Scenario())
    >>> decision.action, round(decision.interval), round(decision.saving)
    ('change', 4659, 2074)
    >>> decide(Scenario(today=5000)).action
    'keep'
    """
    if isinstance(scenario, Scenario):
        return _decide(scenario)
    if not isinstance(scenario, _Register):
        raise InputError(f"decide needs a Scenario or a register, not {scenario!r:.40}.")
    return _gathered([(rows, _decide(batch)) for rows, batch in scenario._batches()])


def _gathered(parts: Sequence[tuple[Any, Decision]]) -> Decision:
    """One decision for all the rows, from those for batches of them."""
    if not parts:
        raise InputError("No row of the register could be used.")
    order = np.argsort(np.concatenate([rows for rows, _ in parts]))

    def joined(values: Iterable[Values]) -> Values:
        spread = (
            np.broadcast_to(v, rows.shape) for v, (rows, _) in zip(values, parts, strict=True)
        )
        return np.concatenate(list(spread))[order]

    names = (
        "action",
        "interval",
        "cost",
        "today_cost",
        "basis",
        "chance_better",
        "best_fit",
        "confidence",
        "leans_to_change",
    )
    columns = {name: joined(getattr(each, name) for _, each in parts) for name in names}
    low, high = (joined(each.saving_range[end] for _, each in parts) for end in (0, 1))
    return Decision(**columns, saving_range=(low, high))


def _today_stands(s: Scenario, loss: Values, cost: Values) -> Values:
    """Whether today's practice is within the limits, and level with this loss and cost."""
    if not s.suits_today:
        return False
    goal, today = s.usable_goal, s.viewed_as(s.practised)
    interval, level_in_cost = s.reached(s.today_interval), s.cost_today <= cost * (1 + LEVEL)
    if goal not in today.goals:
        return today.allows(interval) & level_in_cost
    score = today.score(goal, interval)
    if today.kind != s.kind and not GOALS[goal].graded:
        # Intervals of two kinds of maintenance cannot be compared, so cost decides.
        return np.isfinite(score) & level_in_cost
    return np.isfinite(score) & (score <= loss * (1 + LEVEL))


def _decide(s: Scenario) -> Decision:
    goal = s.usable_goal
    best = s.advice(goal)
    today, today_cost = s.reached(s.today_interval), s.cost_today
    interval, loss, cost = best.interval, best.loss, s.yearly(best.performance).cost
    uneven = uneven_plan(s) if s.schedule == "uneven" else None
    idle_score = s.score(goal, np.inf)
    idle = np.isfinite(idle_score) & (idle_score <= loss * (1 + LEVEL))
    stands = _today_stands(s, loss, cost)
    if s.schedule == "none":
        adopted = s.allows(np.inf)
        idle, stands = idle | adopted, np.where(adopted, np.isinf(today) & s.suits_today, stands)
    if np.any(idle):
        interval = np.where(idle, np.inf, interval)
        cost = np.where(idle, s.yearly(s.scored(np.inf)).cost, cost)
    if uneven:
        interval, cost = float(uneven.times[0]), s.yearly(uneven.performance).cost
        idle = stands = False
    # Keeping to no tests at all is advice not to test, too.
    tested_less = np.where(stands, np.isinf(today), interval > today * (1 + 1e-9)) | (
        np.isinf(interval) & ~np.asarray(stands)
    )
    bases = {
        "missing": bool(missing(s)),
        "indifferent": s.indifferent(goal) & (s.schedule != "none"),
        "stake": tested_less & stake_is_open(s) & GOALS[goal].priced,
        "today": stands,
        "limits": np.isnan(interval),
        "none": idle | np.isinf(interval),
        "uneven": uneven is not None,
    }
    # An input may bear on nothing, and the results still take its shape.
    pad = np.zeros(batch_shape(*s.values().values()), bool)
    basis = np.select([case | pad for case in bases.values()], list(bases), "best")
    changes = np.isin(basis, ("best", "none", "uneven"))
    decision = Decision(
        action=plain(np.where(changes, "change", np.where(basis == "today", "keep", "cannot"))),
        interval=plain(np.where(changes, interval, today)),
        cost=plain(np.where(changes, cost, today_cost)),
        today_cost=plain(today_cost + pad),
        basis=plain(basis),
        chance_better=plain(np.nan + pad),
        saving_range=(plain(np.nan + pad), plain(np.nan + pad)),
        best=best,
        _scenario=s,
    )
    if uneven and decision.basis == "uneven":
        decision = replace(decision, uneven=uneven)
    if s.failures_seen is None or pad.ndim or decision.action == "cannot" or not s.suits_today:
        return decision
    return _with_doubt(s, decision, float(best.interval if uneven else interval))


def _with_doubt(s: Scenario, decision: Decision, plan: float) -> Decision:
    """The decision with its chances. It is "unsure" where the records cannot tell.

    `plan` is the best interval for the fitted life, whether or not today's practice stands.
    """
    if not plan > 0:
        return decision
    chance, saving_range = certainty(s, plan)
    decision = replace(decision, chance_better=chance, saving_range=saving_range, best_fit=plan)
    today = s.reached(s.today_interval)
    # A limit, a target or a plan that the user adopted is followed however unsure the life is.
    is_free = s.schedule == "best" and GOALS[s.usable_goal].graded
    if not (is_free and s.viewed_as(s.practised).allows(today)):
        return decision
    # Staying put needs evidence too: a fit that says "never" may hide wear-out.
    confidence = chance if decision.action == "change" else chance_today_will_do(s)
    if confidence >= SURE:
        return replace(decision, confidence=confidence)
    return replace(
        decision,
        action="unsure",
        basis="today",
        interval=today,
        cost=decision.today_cost,
        confidence=confidence,
        leans_to_change=(decision.action == "change") == (confidence >= 0.5),
    )
