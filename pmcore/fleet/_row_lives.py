"""A row's life: from its parameters, its mean or its failure rate, or fitted to records."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from pmcore.errors import InputError
from pmcore.fitting._doubt import Doubt
from pmcore.fitting.fits import fit
from pmcore.fitting.group_fits import GroupFits
from pmcore.fleet.columns import PARAMETERS
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.families import FAMILIES
from pmcore.records import Records
from pmcore.scenario import Scenario
from pmcore.tables.table import simplified
from pmcore.text import figure, listing

# Tables print their parameters to two or three figures, so a mean beside them is this far off.
_ROUNDING = 0.02


def restated(given: Mapping[str, Any]) -> dict[str, Any]:
    """The row's inputs, with a Weibull life in mixed terms put in one of its forms."""
    if given.get("mean_life") == 0:
        raise InputError("Its mean life must be above 0.")
    inputs = dict(given)
    if given.get("family", "weibull") != "weibull":
        return inputs
    if "scale" in given and "wear_out" in given and "shape" not in given:
        inputs["shape"] = inputs.pop("wear_out")
    if "rate" in given and not given.keys() & {"mean_life", "scale"}:
        if given["rate"] <= 0:
            raise InputError("Its failure rate must be above 0.")
        inputs["mean_life"] = 1 / inputs.pop("rate")
        if not given.keys() & {"family", "wear_out", "shape"}:
            inputs["family"] = "exponential"
    return inputs


class RowLives:
    """Finds each row's life. The records' groups are fitted once, when a row first needs one."""

    def __init__(self, records: Records | None) -> None:
        self.records = records
        self._groups = {simplified(g): g for g in records.groups if g} if records else {}
        self._doubts: dict[str, str] = {}

    @cached_property
    def _fits(self) -> GroupFits:
        assert self.records is not None
        return GroupFits(self.records)

    @cached_property
    def _members(self) -> dict[str, list[int]]:
        assert self.records is not None
        members: dict[str, list[int]] = {}
        for place, group in enumerate(self.records.group.tolist()):
            members.setdefault(group, []).append(place)
        return members

    def doubt(self, given: Mapping[str, Any]) -> str:
        """How sure the life is, for a row that takes it from the records."""
        group = self._groups[simplified(given.get("group", given["name"]))]
        if group not in self._doubts:
            assert self.records is not None
            whole, rows = self.records, np.array(self._members[group])
            own = Records(
                whole.lower[rows], whole.upper[rows], whole.count[rows], whole.entry[rows]
            )
            self._doubts[group] = str(Doubt.of_fit(fit(own)))
        return self._doubts[group]

    def life(self, given: Mapping[str, Any], scenario: Scenario) -> Lifetime | None:
        """The life from its own parameters or from records; None if given by its mean."""
        family = FAMILIES.get(scenario.family)
        if "mean_life" in given:
            if given.keys() & set(PARAMETERS) - {"shape"}:
                return _given_twice(given, scenario)
            if "shape" in given and "wear_out" not in given:
                if scenario.family != "weibull":
                    raise InputError("With a mean life, give 'Strength of wear-out', not a shape.")
                return FAMILIES["weibull"].life(given["mean_life"], given["shape"])
            return None
        if family and given.keys() & set(PARAMETERS):
            if missing := [name for name in family.parameters if name not in given]:
                raise InputError(f"A {family.label} life also needs {listing(map(repr, missing))}.")
            return family.distribution(**{name: given[name] for name in family.parameters})
        wanted = given.get("group", given["name"])
        group = self._groups.get(simplified(wanted))
        if self.records is None or group is None:
            raise InputError(
                "It has no life: give a mean life and wear-out, or a shape and scale, or load "
                f"records with a group '{wanted}' on the Your data page."
            )
        if self.records.unit != scenario.unit:
            raise InputError(
                f"The row counts in {scenario.unit}, but the records in "
                f"{self.records.unit or 'an unstated unit'}."
            )
        return self._fits.life(group)


def _given_twice(given: Mapping[str, Any], scenario: Scenario) -> Lifetime:
    """The life of a row that has both a mean and parameters, provided that the two agree."""
    family = FAMILIES.get(scenario.family)
    if not family or given.keys() & {*PARAMETERS, "wear_out"} != family.parameters.keys():
        raise InputError("It gives both a mean life and parameters. Keep one of the two.")
    life = family.distribution(**{name: given[name] for name in family.parameters})
    if abs(given["mean_life"] - life.mean) > _ROUNDING * life.mean:
        raise InputError(
            f"It gives both a mean life, {figure(given['mean_life'])} {scenario.unit}, and "
            f"parameters whose mean is {figure(float(life.mean))}. Keep one of the two."
        )
    return life
