"""One asset as a manager describes it: today's practice, and how the description is edited."""

import math
from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np

from pmcore.arrays import Values
from pmcore.economics import Performance
from pmcore.errors import InputError, Range
from pmcore.fitting._doubt import Doubt
from pmcore.fitting.fits import Fit, fit
from pmcore.lifetimes import Competing, Lifetime, Weibull
from pmcore.lifetimes.base import require_life
from pmcore.lifetimes.families import FAMILIES, family_of, wear_out_of
from pmcore.records import Records
from pmcore.records.reader import read_ages
from pmcore.scenario._engine_terms import USUAL_SERVICE_YEARS as USUAL_SERVICE_YEARS
from pmcore.scenario._engine_terms import Yearly as Yearly
from pmcore.scenario._limits import WithinLimits
from pmcore.scenario.inputs import HOURS_A_YEAR, UNITS
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.relevant_inputs import MODES
from pmcore.text import exact, listing

_NEVER_TAKEN_AS_GIVEN = (
    "tolerated_risk",
    "stock_chance",
    "ages_are",
    "common_cause",
    "must_work",
    "demand_years",
    "tolerated_years",
)
_ZERO_UNLESS_GIVEN = (
    "check_cost",
    "check_hours",
    "preventive_cost",
    "preventive_hours",
    "corrective_cost",
    "corrective_hours",
    "downtime_cost",
)
_USUAL_UNLESS_GIVEN = (
    "pf_regularity",
    "wear_share",
    "target",
    "breakdown_weight",
    "hours_per_year",
    "use_per_year",
)
_OF_THE_FITTED_LIFE = ("mean_life", "wear_out", "family", "modes")
_LIFE = ("mean_life", "wear_out")
_HOURS_IN_A_LEAP_YEAR = 8784


@lru_cache(maxsize=8)
def _likely_life(doubt: Doubt, shape: float, scale: float, valid: Range) -> Weibull:
    """The likely lives, shared between scenarios so that their renewal function is solved once."""
    lives = doubt.lives(Weibull(shape, scale))
    within = np.clip(lives.mean, valid.low, valid.high) / lives.mean
    return Weibull(lives.shape, lives.scale * within)


@dataclass(frozen=True, kw_only=True, repr=False)
class Scenario(WithinLimits):
    """An asset, its costs and its maintenance today.

    Whatever is not given keeps the value of a synthetic gearbox, its downtime at 150 an hour
    included. For an asset of your own, use `Scenario.from_scratch`.

    Parameters
    ----------
    kind : str
        The kind of maintenance: "age", "block", "minimal", "condition", "hidden" or "defects".
    unit : str
        What ages are counted in: "hours", "days", "months", "km" or "cycles".
    mean_life, wear_out : array_like
        The mean age at failure, in `unit`, and the Weibull shape.
    preventive_cost, corrective_cost, check_cost : array_like
        What a planned job, a breakdown and a check cost, without their downtime.
    preventive_hours, corrective_hours, check_hours, downtime_cost : array_like
        How long each stops the asset, and what an hour of that costs.
    today : array_like
        Today's interval, in `unit`.
    **others
        `Scenario.declared()` lists every input, with its label, its range and its help.

    Attributes
    ----------
    life, policy, economics
        The same asset in the terms that `optimise` and `evaluate` take.

    Examples
    --------
    >>> [round(Scenario().advice(goal).interval) for goal in Scenario().goals]
    [4659, 2975, 3944, 2438]
    """

    @classmethod
    def from_scratch(cls, life: Lifetime | None = None, **inputs: Any) -> Self:
        """An asset that inherits nothing from the gearbox.

        Costs and job times that are not given are zero, checks find every fault, and there is no
        planned work today unless `today` is given.

        Parameters
        ----------
        life : Lifetime, optional
            Such as a fit's. Without it, give `mean_life` and `wear_out`.
        **inputs
            Any of a Scenario's.

        Returns
        -------
        Scenario

        Examples
        --------
        >>> import pmcore as pm
        >>> life = pm.Weibull(shape=2.5, scale=1000)
        >>> belt = pm.Scenario.from_scratch(life, preventive_cost=1, corrective_cost=5)
        >>> round(pm.decide(belt).interval)
        493
        """
        if unknown := inputs.keys() - cls.declared().keys():
            raise InputError(f"A scenario has no input {min(unknown)!r}. Check its spelling.")
        if "must_work" in inputs:
            inputs.setdefault("stake", "target")
        frame = cls._blank(**inputs).confirming(n for n in _NEVER_TAKEN_AS_GIVEN if n in inputs)
        if life is not None:
            require_life("The life", life)
            frame = frame.with_life(life)
        elif lacking := [n for n in frame.life_inputs if n in _LIFE and n not in inputs]:
            raise InputError(f"The life is needed: give `life`, or {listing(lacking)}.")
        # Stand-ins that suit the life, for the inputs that another kind of maintenance would need.
        mean = float(f"{np.median(frame.life.mean):.2g}")
        stand_ins = {"pf_interval": mean / 10, "random_life": mean, "today": mean}
        not_given = {name: value for name, value in stand_ins.items() if name not in inputs}
        assumed = [*_ZERO_UNLESS_GIVEN, "detection", *stand_ins, *_USUAL_UNLESS_GIVEN]
        return frame.having(not_given).assuming(name for name in assumed if name not in inputs)

    @classmethod
    def _blank(cls, **inputs: Any) -> Self:
        """With no cost, no job time and no planned work but those given, and the usual use."""
        unit = UNITS[cls.declared()["unit"].check("unit", inputs.get("unit", "hours"))]
        use = inputs.get("use_per_year", unit.usual_use)
        hours = HOURS_A_YEAR
        if math.isfinite(unit.most_hours):
            hours = np.minimum(HOURS_A_YEAR * np.divide(use, unit.usual_use), _HOURS_IN_A_LEAP_YEAR)
        blank: dict[str, Any] = dict.fromkeys(_ZERO_UNLESS_GIVEN, 0.0) | {
            "name": "My asset",
            "origin": "own",
            "detection": 1.0,
            "today_plan": "interval" if "today" in inputs else "none",
            "hours_per_year": hours,
            "use_per_year": inputs.get("hours_per_year", hours) if unit is UNITS["hours"] else use,
        }
        return cls(**blank | inputs)

    def __repr__(self) -> str:
        """Only the inputs that differ from the gearbox's."""
        fields = self.__dataclass_fields__
        differing = (
            f"{name}={value!r}"
            for name, value in self.values().items()
            if np.any(value != fields[name].default)
        )
        return f"Scenario({', '.join(differing)})"

    @property
    def today_interval(self) -> Values:
        return self.today if self.today_plan == "interval" else np.inf

    @property
    def practised(self) -> str:
        """Today's kind of maintenance."""
        return self.kind if self.today_kind == "same" else self.today_kind

    @property
    def suits_today(self) -> bool:
        """Whether the plan takes the asset to fail as today's practice does."""
        return KINDS[self.kind].behaviour == KINDS[self.practised].behaviour

    @property
    def todays_job_inputs(self) -> tuple[str, ...]:
        planned = self.suits_today and self.today_plan == "interval"
        return self.viewed_as(self.practised).job_inputs if planned else ()

    def viewed_as(self, kind: str) -> Self:
        """The same asset under another kind of maintenance. Today's practice stays as it was."""
        if kind == self.kind:
            return self
        today_kind = "same" if kind == self.practised else self.practised
        return replace(self, kind=kind, today_kind=today_kind, schedule="best")

    @cached_property
    def today_result(self) -> Performance:
        return self.viewed_as(self.practised).scored(self.today_interval)

    @property
    def cost_today(self) -> Values:
        """The yearly cost of today's practice. NaN if it cannot be compared with the plan."""
        return self.yearly(self.today_result).cost * (1 if self.suits_today else np.nan)

    def edited(self, name: str, value: Any) -> Self:
        if name == "kind":
            return self.viewed_as(self.declared()[name].check(name, value))
        changed = super().edited(name, value).given([name])
        if self.doubt and name in _OF_THE_FITTED_LIFE and value != getattr(self, name):
            changed = replace(changed, doubt="")
        if name in _NEVER_TAKEN_AS_GIVEN:
            return changed.confirming([name])
        if name == "stake" and value != self.stake:
            return changed._with_stake_chosen()
        if name == "modes":
            return changed._with_stand_ins(self)
        if (
            name == "unit"
            and self.origin == "own"
            and value != self.unit
            and value in ("km", "cycles")
        ):
            return changed.assuming(["use_per_year"])
        return changed

    def _with_stake_chosen(self) -> Self:
        """Mark the target's numbers as assumed, unless the user has given them before."""
        return self.assuming(name for name in self.target_inputs if not self.is_confirmed(name))

    def _with_stand_ins(self, before: "Scenario") -> Self:
        """Give each newly added way of failing a long life, and mark that as assumed."""
        new = [name for _, name, _ in self.mode_fields[len(before.mode_fields) :]]
        return self.having(dict.fromkeys(new, float(f"{4 * self.mean_life:.1g}"))).assuming(new)

    def assuming(self, names: Iterable[str]) -> Self:
        return replace(self, assumed=" ".join(dict.fromkeys([*self.assumed.split(), *names])))

    def given(self, names: Container[str]) -> Self:
        """The scenario with these inputs no longer counted as assumed."""
        assumed = " ".join(name for name in self.assumed.split() if name not in names)
        return self if assumed == self.assumed else replace(self, assumed=assumed)

    def confirming(self, names: Iterable[str]) -> Self:
        """The scenario with these inputs marked as right, even at their usual values."""
        return replace(self, confirmed=" ".join(dict.fromkeys([*self.confirmed.split(), *names])))

    def is_confirmed(self, name: str) -> bool:
        """Whether the user has set an input that would otherwise only be its usual value."""
        usual = self.__dataclass_fields__[name].default
        return name in self.confirmed.split() or bool(np.any(getattr(self, name) != usual))

    def check(self) -> None:
        """Refuse values that are each valid, but impossible together."""
        unit = UNITS[self.unit]
        self.number("use_per_year").check("use_per_year", self.use)
        if self.hours_per_year > unit.most_hours * self.use:
            raise InputError(
                f"{exact(self.hours_per_year)} running hours do not fit into {exact(self.use)} "
                f"{unit.symbol} a year. Lower the running hours or raise the use."
            )
        _ = self.policy, self.dead_share_allowed, self._doubt, read_ages(self.ages)

    def with_life(self, life: Lifetime) -> Self:
        """The scenario with a life of one of the single families, or with competing Weibulls."""
        if not isinstance(life, Competing):
            return self._with_first_life(life, modes="1")
        first, *others = life.lives
        if len(life.lives) > len(MODES) or not all(isinstance(each, Weibull) for each in others):
            raise InputError(
                "A scenario holds up to three ways of failing, the later ones Weibull."
            )
        values: dict[str, Any] = {}
        for (_, mean, wear_out), each in zip(MODES[1:], others, strict=False):
            values |= {mean: each.mean, wear_out: wear_out_of(each)}
        return self._with_first_life(first, modes=str(len(life.lives)), **values)

    def with_records(self, records: Records, shape: float | None = None) -> Self:
        """The scenario with the Weibull life that the records give, and how sure that life is.

        The doubt always covers the shape, unless a shape is assumed. Editing the life drops it.

        Parameters
        ----------
        records : Records
            If they name another unit of age than the scenario's, the scenario is converted to it.
        shape : float, optional
            A shape to assume, where the records are too few to show one.

        Returns
        -------
        Scenario

        Examples
        --------
        >>> import pmcore as pm
        >>> records = pm.Records([3700, 4300, 1700, 6500], [3700, 4300, 1700, 6500])
        >>> pm.decide(pm.Scenario(today=3000).with_records(records)).action
        'unsure'
        """
        fitted = fit(records, Weibull, shape=shape)
        return self._in_unit_of(records)._with_fit(fitted)

    def _in_unit_of(self, records: Records) -> Self:
        """The scenario in the records' unit. Ages from dates are calendar days."""
        if records.unit not in UNITS:
            if records.unit:
                raise InputError(f"Convert the records from {records.unit} with `in_unit` first.")
            return self
        return self.in_unit(records.unit, 365 if "ages in days" in records.source else None)

    def _with_fit(self, fitted: Fit) -> Self:
        return self.with_life(fitted.life)._with_doubt(str(Doubt.of_fit(fitted)))

    def _with_doubt(self, doubt: str) -> Self:
        """The scenario with this doubt about its life. A shape that was assumed is marked so."""
        own = replace(self, doubt=doubt)
        return own.assuming(["wear_out"]) if own._doubt and own._doubt.shape_is_assumed else own

    @cached_property
    def _doubt(self) -> Doubt | None:
        is_one_weibull = self.family == "weibull" and self.modes == "1"
        return Doubt.read(self.doubt) if self.doubt and is_one_weibull else None

    @property
    def failures_seen(self) -> int | None:
        """How many failures the life rests on. None if it does not come from records."""
        return self._doubt.failures if self._doubt else None

    @cached_property
    def likely_lives(self) -> Self:
        """The scenario with an array of the lives that its records could well have come from.

        They are equally likely. Without records, it is the scenario itself.
        """
        if not (self._doubt and isinstance(self.life, Weibull)):
            return self
        shape, scale, valid = self.life.shape, self.life.scale, self.number("mean_life").valid
        lives = _likely_life(self._doubt, float(shape), float(scale), valid)
        likely = self.having(
            {
                "mean_life": np.clip(lives.mean, valid.low, valid.high),
                "wear_out": lives.shape,
                "doubt": "",
            }
        )
        vars(likely)["life"] = lives
        if self.target_inputs:
            # One plan is tried on all the lives, so the limit is the fitted life's for each.
            vars(likely)["longest_protective"] = self.longest_protective
        return likely

    def with_first_mode(self, life: Lifetime) -> Self:
        """The scenario with another life for its first way of failing. The others stay."""
        return self._with_first_life(life)

    def _with_first_life(self, life: Lifetime, **others: Any) -> Self:
        key = family_of(life)
        if np.any(life.mean > self.number("mean_life").valid.high):
            raise InputError(
                f"This {FAMILIES[key].label} life has a mean too long to plan with: hardly any "
                "unit would ever fail. If it was fitted, try another family, or assume a shape."
            )
        wear_out, valid = wear_out_of(life), FAMILIES[key].wear_out
        if key == "normal" and valid:
            # A centre of almost zero lands a hair below the rounded bound.
            wear_out = np.maximum(wear_out, valid.low)
        values = {"family": key, "mean_life": life.mean, "wear_out": wear_out, **others}
        values["doubt"] = ""
        return self.having(values).given(values)
