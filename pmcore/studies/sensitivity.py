"""What matters, and what if. Each study is a scenario with arrays for inputs, optimised at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats, Values, batch_shape
from pmcore.decision import Decision, decide
from pmcore.errors import InputError
from pmcore.forms import Number
from pmcore.optimum import Optimum
from pmcore.scenario import Scenario
from pmcore.scenario.inputs import UNITS
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.search import _bracket
from pmcore.studies.comparison import FUTILE, renewal_is_futile

USUAL_SWING = 0.2
FURTHEST_FACTOR = 20.0


def _can_be_scaled(scenario: Scenario, name: str) -> bool:
    """Whether an input can be a share off. A count of units cannot, nor a price never given."""
    entry = scenario.input(name)
    if not isinstance(entry, Number) or entry.valid.whole:
        return False
    declared = scenario.declared()[name]
    is_price = isinstance(declared, Number) and "{currency}" in declared.unit
    return not (is_price and scenario.target_inputs and not np.any(getattr(scenario, name)))


def _variants(scenario: Scenario, changes: Mapping[str, Values]) -> Scenario:
    """The scenario with these inputs changed.

    Where demands become rarer than the disaster is tolerated, a target that binds nothing stands in
    for none, so that one such variant does not refuse the whole study.
    """
    varied = scenario.having(changes)
    if "tolerated_years" not in varied.target_inputs:
        return varied
    least = varied.years_between_demands * (1 + 1e-6)
    if np.all(varied.tolerated_years >= least):
        return varied
    return varied.having({"tolerated_years": np.maximum(varied.tolerated_years, least)})


def varied_inputs(scenario: Scenario) -> list[str]:
    """The numbers on which the optimum or its yearly cost can depend."""
    own = GOALS[scenario.goal].inputs
    names = (*scenario.life_inputs, *scenario.job_inputs, *own, *scenario.target_inputs)
    numbers = [name for name in (*names, *scenario.use_inputs) if _can_be_scaled(scenario, name)]
    return [name for name in numbers if name != "restoration" or np.any(scenario.restoration < 1)]


def moved(scenario: Scenario, name: str, factor: Values) -> Values:
    """An input times a factor, kept within its valid range.

    For a target near one it is the risk that moves: 0.95 ± 20 % is 0.94 to 0.96.
    """
    number, value = scenario.number(name), getattr(scenario, name)
    value = 1 - (1 - value) * factor if number.near_one else value * factor
    valid, most_hours = number.valid, UNITS[scenario.unit].most_hours
    if name == "hours_per_year":
        value = np.minimum(value, most_hours * scenario.use)
    elif name == "use_per_year":
        value = np.maximum(value, scenario.hours_per_year / most_hours)
    return np.clip(value, valid.low + 1e-9 * valid.open_low, valid.high - 1e-9 * valid.open_high)


class Outcome(NamedTuple):
    """The optimum, and its yearly cost, for each variant of a scenario."""

    interval: Values
    cost: Values


def outcome(variants: Scenario, goal: str | None = None) -> Outcome:
    return _outcome(variants, variants.advice(goal or variants.usable_goal))


def _outcome(variants: Scenario, best: Optimum) -> Outcome:
    # An input may bear on the cost alone, or on nothing; the results still take its shape.
    pad = np.zeros(batch_shape(*variants.values().values()))
    return Outcome(best.interval + pad, variants.yearly(best.performance).cost + pad)


def one_at_a_time(scenario: Scenario, names: Sequence[str], rows: Any, factors: Floats) -> Scenario:
    """Variants in which each factor moves one input alone: the one that `rows` picks by number."""
    return _variants(
        scenario,
        {
            name: np.where(rows == row, moved(scenario, name, factors), getattr(scenario, name))
            for row, name in enumerate(names)
        },
    )


class Swing(NamedTuple):
    """The results with one input lowered and raised.

    Each field but the name holds the two values.
    """

    name: str
    value: Floats
    interval: Floats
    cost: Floats
    kept_cost: Floats
    """The yearly cost if the interval chosen for the scenario is kept."""
    regret: Floats
    """The kept interval's extra loss on the goal, as a share; infinite where it misses a target."""
    kept_reliability: Floats


class BreakEven(NamedTuple):
    """The values of an input, below and above its own, at which the decision changes, or NaN."""

    name: str
    leaves_band: Floats
    stops_paying: Floats


class Spread(NamedTuple):
    intervals: Floats
    savings: Floats
    """The yearly saving of the chosen interval over today's, in each draw."""
    chance_of_beating_today: float
    chance_of_never: float


@dataclass(frozen=True)
class Study:
    """How a scenario's optimum moves with its inputs, and how its decision then holds up.

    >>> [swing.name for swing in Study(Scenario()).tornado][:2]
    ['mean_life', 'preventive_cost']
    """

    scenario: Scenario
    swings: Mapping[str, float] | None = None
    """The share by which each input may be off; 20 % where not given."""

    def __post_init__(self) -> None:
        if self.scenario.goal == "cost" != self.scenario.usable_goal:
            # Without prices the target decides, here as on every other page.
            by_target = replace(self.scenario, goal=self.scenario.usable_goal)
            object.__setattr__(self, "scenario", by_target)
        goal = self.scenario.goal
        if reason := KINDS[self.scenario.kind].senseless.get(goal):
            raise InputError(
                f"{GOALS[goal].label} makes no sense here: {reason}. Choose by another criterion."
            )

        if self.scenario.indifferent(goal):
            raise InputError(f"As entered, there is no {GOALS[goal].loss} at any interval.")
        if np.isnan(self.base.interval):
            if renewal_is_futile(self.scenario, self.scenario.criterion(goal)):
                raise InputError(f"{FUTILE} Choose by another criterion.")
            raise InputError("No interval meets the target or the floors. Lower them first.")

    @cached_property
    def names(self) -> list[str]:
        return varied_inputs(self.scenario)

    @cached_property
    def base(self) -> Outcome:
        """The optimum, from which the tornado's bars start."""
        best = self.decision.best or self.scenario.advice()
        return _outcome(self.scenario, best)

    @cached_property
    def decision(self) -> Decision:
        return decide(self.scenario)

    def swing(self, name: str) -> float:
        return (self.swings or {}).get(name, USUAL_SWING)

    def _score(self, variants: Scenario, interval: Values) -> Values:
        goal = variants.goal if variants.goal in variants.goals else "cost"
        return variants.score(goal, interval)

    def _score_today(self, variants: Scenario) -> Values:
        return self._score(variants.viewed_as(variants.practised), variants.today_interval)

    @cached_property
    def _kept(self) -> float:
        """The decision's interval. For uneven tests, the best even interval stands in."""
        follows = self.decision.action != "cannot" and not self.decision.uneven
        return float(self.decision.interval if follows else self.base.interval)

    def _following(self, variants: Scenario) -> Scenario:
        """The variants under the kind of maintenance that the decision follows."""
        if self.decision.action == "cannot":
            return variants
        return variants.viewed_as(self.decision.followed.kind)

    @cached_property
    def tornado(self) -> list[Swing]:
        """Every input's swing, those that move the interval most coming first."""
        scenario = self.scenario
        signs = [np.array([-1, 1]) * (-1) ** scenario.number(n).near_one for n in self.names]
        factors = 1 + np.array([self.swing(name) for name in self.names])[:, None] * signs
        variants = one_at_a_time(scenario, self.names, np.arange(len(signs))[:, None], factors)
        following = self._following(variants)
        best, kept = variants.advice(), following.scored(self._kept)
        with np.errstate(all="ignore"):
            regret = np.nan_to_num(
                self._score(following, self._kept) / best.loss - 1, posinf=np.inf
            )
        columns = (
            *_outcome(variants, best),
            variants.yearly(kept).cost,
            # Where no interval meets the target, the kept one misses it too.
            np.where(np.isnan(best.interval), np.inf, np.maximum(regret, 0)),
            kept.reliability,
        )
        swings = [
            Swing(name, getattr(variants, name)[row], *(column[row] for column in columns))
            for row, name in enumerate(self.names)
        ]
        return sorted(swings, key=lambda swing: -reach(swing.interval, self.base.interval))

    def break_even(self) -> list[BreakEven]:
        """How far each input alone can move, up to twentyfold, before the decision changes."""
        # Axes: question (band, paying), input, direction (down, up).
        shape = (2, len(self.names), 2)
        inside, outside = np.zeros(shape), np.full(shape, np.nan)
        # The far steps make extreme lives, which are slow, so they are taken only where needed.
        for steps in ((0.02, 0.05, 0.1, 0.17, 0.26, 0.4), (0.6, 0.8, 1.0)):
            rows, sides = np.nonzero(np.isnan(outside).any(axis=0))
            logs = np.outer(steps, 2 * sides - 1) * np.log(FURTHEST_FACTOR)
            for at, changed in zip(logs, self._changes(rows, logs).swapaxes(0, 1), strict=True):
                here = np.s_[:, rows, sides]
                searching = np.isnan(outside[here])
                inside[here] = np.where(searching & ~changed, at, inside[here])
                outside[here] = np.where(searching & changed, at, outside[here])
        found = questions, rows, _ = np.nonzero(~np.isnan(outside))

        def has_changed(at: Floats) -> Values:
            return self._changes(rows, at)[questions, :, np.arange(len(rows))].T.astype(float)

        if len(rows):
            width = np.abs(outside - inside)[found] / 1000
            ends, _ = _bracket(has_changed, inside[found], outside[found], width, costly=True)
            inside[found], outside[found] = ends
        results = []
        for row, name in enumerate(self.names):
            values = moved(self.scenario, name, np.exp((inside + outside)[:, row] / 2))
            rising = -1 if self.scenario.number(name).near_one else 1
            results.append(BreakEven(name, *values[:, ::rising]))
        return results

    def _changes(self, rows: Any, log_factors: Floats) -> Values:
        """Two answers for each move of an input in `rows`: whether the chosen interval leaves the
        optimum's band, and whether maintenance starts or stops paying.
        """
        if not len(rows):
            return np.zeros((2, *log_factors.shape), bool)
        best = one_at_a_time(self.scenario, self.names, rows, np.exp(log_factors)).advice()
        low, high = best.band
        in_band = (low * (1 - 1e-7) <= self._kept) & (self._kept <= high * (1 + 1e-7))
        changes = ~in_band, np.isinf(best.interval) != np.isinf(self.base.interval)
        return np.stack([np.broadcast_to(each, log_factors.shape) for each in changes])

    def all_uncertain(self, draws: int = 512, seed: int = 1) -> Spread:
        """Draw every input uniformly and independently within its swing, using Sobol' points."""
        from scipy.stats import qmc

        points = 2 * qmc.Sobol(len(self.names), rng=seed).random(draws).T - 1
        changes = {
            name: moved(self.scenario, name, 1 + self.swing(name) * offsets)
            for name, offsets in zip(self.names, points, strict=True)
        }
        variants = _variants(self.scenario, changes)
        intervals = outcome(variants).interval
        # Where today's practice stands, the question is what a change to the best would bring.
        rival = self._kept if self.decision.action == "change" else self.base.interval
        with np.errstate(invalid="ignore"):
            savings = variants.cost_today - variants.yearly(variants.scored(rival)).cost
        beats = self._score(variants, rival) < self._score_today(variants) * (1 - 1e-6)
        chance = float(beats.mean()) if variants.suits_today else np.nan
        return Spread(intervals, savings, chance, float(np.isinf(intervals).mean()))


@np.errstate(all="ignore")
def change(values: Values, base: float) -> Values:
    """The relative change from `base`. From never to never, or from 0 to 0, is no change."""
    shares = np.where(values == base, 0.0, np.divide(values, base) - 1)
    return np.where(np.abs(shares) < 1e-5, 0.0, shares)


def reach(values: Floats, base: float) -> float:
    """The width of a tornado's bar; a change of verdict outranks any other."""
    return float(np.minimum(np.abs(change(values, base)), 1e6).sum())


def sweep_values(scenario: Scenario, name: str, factor: float = 3, count: int = 25) -> Floats:
    """Values of an input from `factor` times less to as many times more, its own among them."""
    number = scenario.number(name)
    if getattr(scenario, name) == 0:
        return np.linspace(0, number.span[1] if number.step else 100 * number.span[0], count)
    values: Floats = np.unique(moved(scenario, name, np.geomspace(1 / factor, factor, count)))
    return values[values > 1e-6] if number.near_one else values


def sweep(scenario: Scenario, name: str, values: Floats) -> dict[str, Outcome]:
    """Every sensible goal's optimum along one input."""
    variants = _variants(scenario, {name: values})
    has_prices = replace(scenario, goal="cost").usable_goal == "cost"
    goals = [goal for goal in scenario.goals if has_prices or not GOALS[goal].priced]
    return {goal: outcome(variants, goal) for goal in goals}


def grid(scenario: Scenario, across: str, xs: Floats, down: str, ys: Floats) -> Outcome:
    """The optimum over two inputs, a row for each of `ys`."""
    if across == down:
        raise InputError("Choose two different inputs for the heat map.")
    return outcome(_variants(scenario, {across: xs[None, :], down: ys[:, None]}))


def goal_optima(scenario: Scenario, name: str, values: Floats) -> dict[str, Optimum]:
    """Every sensible goal's own optimum, floors aside, in a column with a row for each value."""
    variants = _variants(scenario, {name: values[:, None]})
    return {goal: variants.advice_by(GOALS[goal].criterion(variants)) for goal in scenario.goals}


def regret_curves(
    scenario: Scenario, name: str, values: Floats, intervals: Floats, optima: Mapping[str, Optimum]
) -> dict[str, Values]:
    """How far each graded goal is from its best, a row for each value and a column an interval."""
    variants = _variants(scenario, {name: values[:, None]})
    pad = np.zeros((len(values), 1))
    return {
        goal: GOALS[goal]
        .criterion(variants)
        .loss_at(variants.served, variants.economics, intervals)
        / np.where(best.loss > 0, best.loss + pad, np.nan)
        - 1
        for goal, best in optima.items()
        if GOALS[goal].graded
    }
