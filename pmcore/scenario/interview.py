"""From plain answers about an asset to a scenario that inherits nothing from an example."""

from dataclasses import dataclass, field
from typing import Any

from pmcore.errors import InputError
from pmcore.forms import Number
from pmcore.lifetimes import Lifetime, Weibull, weibull_through
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario.inputs import HOURS_A_YEAR, UNITS
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.model import Scenario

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
_ZERO_IF_SKIPPED = (
    "check_cost",
    "check_hours",
    "preventive_cost",
    "preventive_hours",
    "corrective_cost",
    "corrective_hours",
    "downtime_cost",
)


@dataclass
class Interview:
    """`numbers` has those that were given, under a scenario's names or those of a life."""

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

    @property
    def kind(self) -> str:
        if not self.noticed:
            return "hidden"
        if not self.as_new:
            return "minimal"
        if self.warns and "pf_interval" in self.numbers:
            return "condition"
        return "block" if self.today_kind == "block" else "age"

    @property
    def practices(self) -> list[str]:
        """The kinds that today's practice can be."""
        alike = [key for key in KINDS if KINDS[key].behaviour == KINDS[self.kind].behaviour]
        return [key for key in alike if key != "condition" or self.kind == key]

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

    def frame(self) -> Scenario:
        """The name, the unit and the use, which are enough to read other answers by."""
        unit = UNITS[self.unit]
        given_use = self.unit != "hours" and self.numbers.get("use_per_year")
        use = given_use or unit.usual_use
        hours = self.numbers.get("hours_per_year", min(HOURS_A_YEAR, unit.most_hours * use))
        if self.unit in ("days", "months") and "hours_per_year" not in self.numbers:
            hours = min(HOURS_A_YEAR * use / unit.usual_use, 8784)
        frame = Scenario(
            name=self.name.strip() or "My asset",
            origin="own",
            kind=self.kind,
            unit=self.unit,
            currency=self.currency.strip(),
            quantity=self.numbers.get("quantity", 1.0),
            hours_per_year=hours,
            use_per_year=hours if self.unit == "hours" else use,
        )
        frame.check()
        return frame

    def scenario(self) -> Scenario:
        """
        >>> told = Interview(numbers={"early": 120, "half": 190, "corrective_cost": 35})
        >>> told.scenario().downtime_cost, told.scenario().today_plan
        (0.0, 'none')
        """
        life, given = self.life(), dict(self.numbers)
        mean = float(f"{life.mean:.2g}")
        planned = self.today_kind in self.practices
        if planned and "today" not in given:
            raise InputError("Give today's interval, or say that there is no planned work today.")
        if not planned:
            given.pop("today", None)
        if not self.warns:
            given.pop("pf_interval", None)
        # Stand-ins that suit the life, for inputs that other pages may come to use.
        values: dict[str, Any] = dict.fromkeys(_ZERO_IF_SKIPPED, 0.0) | {
            "detection": 1.0,
            "pf_interval": mean / 10,
            "random_life": mean,
            "today": mean,
        }
        assumed = [*values, "pf_regularity", "wear_share", "target", "breakdown_weight"]
        assumed += ["hours_per_year", "use_per_year"]
        values |= {name: given[name] for name in values if name in given}
        values |= self.mode_names if self.way == "records" else {}
        values |= {
            "today_plan": "interval" if planned else "none",
            "today_kind": self.today_kind if planned and self.today_kind != self.kind else "same",
            "ruled_out": "condition" * (self.warns is False),
        }
        scenario = self.frame().having(values).with_life(life).assuming(assumed).given(given)
        return scenario.assuming(["wear_out"] * (self.way == "words" and not self.wear_out))
