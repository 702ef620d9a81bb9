"""A scenario's inputs, by subject. The defaults are those of a synthetic gearbox."""

from dataclasses import dataclass

from pmcore.scenario.inputs.asset import UNITS, AssetInputs, Unit
from pmcore.scenario.inputs.goals import GoalInputs
from pmcore.scenario.inputs.jobs import JobInputs
from pmcore.scenario.inputs.life import LifeInputs
from pmcore.scenario.inputs.outlook import MOST_AGES, MOST_YEARS, OutlookInputs
from pmcore.scenario.inputs.practice import PracticeInputs
from pmcore.scenario.inputs.protection import ProtectionInputs
from pmcore.scenario.inputs.published_rules import RuleInputs
from pmcore.units import HOURS_A_YEAR

__all__ = ["HOURS_A_YEAR", "MOST_AGES", "MOST_YEARS", "UNITS", "ScenarioInputs", "Unit"]


# A dataclass lists the fields of its last base first.
@dataclass(frozen=True, kw_only=True)
class ScenarioInputs(
    RuleInputs,
    OutlookInputs,
    ProtectionInputs,
    GoalInputs,
    PracticeInputs,
    JobInputs,
    LifeInputs,
    AssetInputs,
):
    """Every input of a scenario."""
