"""From plain answers about an asset to a scenario that inherits nothing from an example."""

from dataclasses import dataclass, field
from typing import Any

from pmcore.errors import InputError
from pmcore.forms import Number
from pmcore.lifetimes import Lifetime, Weibull, weibull_through
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario.inputs.protection import STAKE_INPUTS
from pmcore.scenario.kinds import KINDS, simplest_kind
from pmcore.scenario.model import _ZERO_UNLESS_GIVEN, Scenario
from pmcore.text import listing

ESTIMATED_SHARES = (0.1, 0.5)
ESTIMATES = {
    "early": Number("One in ten fails by", "{unit}", (100, 2e5), "If none were replaced early."),
    "half": Number("Half fail by", "{unit}", (100, 2e5), "If none were replaced early."),
}
LIFE_WAYS = {
    "estimates": "Two estimates",
    "words": "A mean life, and wear-out in words",
    "weibull": "A Weibull's shape and scale",
    "records": "My failure records",
}
WEAR_OUT_IN_WORDS = {
    0.8: "Mostly when new",
    1.0: "At random, at any age",
    1.5: "A little more often with age",
    2.5: "Clearly more often with age",
    4.0: "Mostly near the same age",
}
_STOPS = {"preventive_hours": "job_stops", "check_hours": "check_stops"}
"""For each job time, the answer that says whether production stops for it."""


def _without_warning(like: str) -> list[str]:
    """The kinds that take an asset to fail as this one does, and that need no warning."""
    behaviour = KINDS[like].behaviour
    alike = {key: kind for key, kind in KINDS.items() if kind.behaviour == behaviour}
    return [key for key, kind in alike.items() if not kind.relies_on_warning]


@dataclass
class Interview:
    """The answers so far. `numbers` holds those given, named as in a scenario or in a life."""

    name: str = ""
    unit: str = "hours"
    currency: str = "$"
    noticed: bool = True
    as_new: bool = True
    warns: bool | None = None
    way: str = "estimates"
    wear_out: float | None = None
    recorded_life: Lifetime | None = None
    mode_names: dict[str, str] = field(default_factory=dict)
    today_kind: str | None = None
    """None if there is no planned work today."""
    numbers: dict[str, float] = field(default_factory=dict)
    stake: str = "unsaid"
    """For a hidden failure: how its target is stated, or that only money is at stake."""
    recorded_doubt: str = ""
    """How sure the `recorded_life` is, as a scenario's `doubt`."""
    job_stops: bool = True
    """Whether a planned job stops production. If not, its hours are no downtime."""
    check_stops: bool = True
    """The same for a check."""

    @property
    def kind(self) -> str:
        if not self.noticed:
            return simplest_kind(hides_failures=True)
        if not self.as_new:
            return simplest_kind(patches_up=True)
        if self.warns and "pf_interval" in self.numbers:
            return simplest_kind(relies_on_warning=True)
        usual = simplest_kind()
        return next((key for key in _without_warning(usual) if key == self.today_kind), usual)

    @property
    def practices(self) -> list[str]:
        """The kinds that today's practice can be."""
        return list(dict.fromkeys([*_without_warning(self.kind), self.kind]))

    def _needed(self, *names: str, words: str) -> list[float]:
        if not all(name in self.numbers for name in names):
            raise InputError(f"The life is needed: give {words}.")
        return [self.numbers[name] for name in names]

    def life(self) -> Lifetime:
        if self.way == "estimates":
            return weibull_through(
                self._needed("early", "half", words="both ages"), ESTIMATED_SHARES
            )
        if self.way == "weibull":
            return Weibull(*self._needed("shape", "scale", words="the shape and the scale"))
        if self.way == "words":
            (mean,) = self._needed("mean_life", words="the mean life")
            return FAMILIES["weibull"].life(mean, self.wear_out or 2.0)
        if self.recorded_life is None:
            raise InputError("The life is needed: load your records, and use their life.")
        return self.recorded_life

    @property
    def _may_be_a_set(self) -> bool:
        """Whether it is asked how many are installed, or stand by besides the duty unit."""
        return not self.noticed

    def _what_is_at_stake(self) -> dict[str, Any]:
        """The stake of a hidden failure, with the numbers of its target, which must be given."""
        if self.noticed:
            return {}
        names, frame = STAKE_INPUTS.get(self.stake, ()), self.frame().having({"stake": self.stake})
        if lacking := [name for name in names if name not in self.numbers]:
            boxes = listing(f"'{frame.input(name).label}'" for name in lacking)
            raise InputError(f"Fill in {boxes}, or say that only money is at stake.")
        numbers = {name: self.numbers[name] for name in names}
        if "demand_years" in numbers:
            frame.having(numbers).check()
        return {"stake": self.stake, **numbers}

    def _about_the_asset(self) -> dict[str, Any]:
        used = ["quantity", "hours_per_year"]
        if self.unit != "hours":
            used.append("use_per_year")
        if self._may_be_a_set:
            used += ["installed", "needed", "common_cause"]
        return {name: self.numbers[name] for name in used if name in self.numbers} | {
            "name": self.name.strip() or "My asset",
            "kind": self.kind,
            "unit": self.unit,
            "currency": self.currency.strip(),
        }

    def frame(self) -> Scenario:
        """A scenario with only the name, the unit and the use, by which to read other answers."""
        frame = Scenario._blank(**self._about_the_asset())
        frame.check()
        return frame

    def scenario(self) -> Scenario:
        """The asset as it was described. Whatever was skipped is zero, or is marked as assumed.

        >>> told = Interview(numbers={"early": 120, "half": 190, "corrective_cost": 35})
        >>> told.scenario().downtime_cost, told.scenario().today_plan
        (0.0, 'none')
        """
        life, planned = self.life(), self.today_kind in self.practices
        if planned and "today" not in self.numbers:
            raise InputError("Give today's interval, or say that there is no planned work today.")
        asked = list(_ZERO_UNLESS_GIVEN)
        if planned:
            asked.append("today")
        if self.warns:
            asked.append("pf_interval")
        given: dict[str, Any] = {name: self.numbers[name] for name in asked if name in self.numbers}
        if self.noticed:
            given |= {name: 0.0 for name, stops in _STOPS.items() if not getattr(self, stops)}
        given |= self._what_is_at_stake()
        if self.way == "records":
            given |= self.mode_names
        if planned and self.today_kind != self.kind:
            given["today_kind"] = self.today_kind
        if self.warns is False:
            given["ruled_out"] = simplest_kind(relies_on_warning=True)
        scenario = Scenario.from_scratch(life, **self._about_the_asset(), **given)
        if self.way == "records":
            scenario = scenario._with_doubt(self.recorded_doubt)
        scenario.check()
        guessed = self.way == "words" and not self.wear_out
        return scenario.assuming(["wear_out"]) if guessed else scenario
