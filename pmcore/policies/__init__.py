"""Maintenance policies, a file each. A policy knows probability and no money."""

from pmcore.policies.age import AgeReplacement
from pmcore.policies.base import UNBOUNDED, Cycle, Policy
from pmcore.policies.block import BlockReplacement
from pmcore.policies.condition import OnCondition
from pmcore.policies.delay_time import DelayTime
from pmcore.policies.failure_finding import FailureFinding
from pmcore.policies.minimal import MinimalRepair
from pmcore.policies.redundant import Redundant
from pmcore.policies.service import InService
from pmcore.policies.wear import WearInspection

__all__ = [
    "UNBOUNDED",
    "AgeReplacement",
    "BlockReplacement",
    "Cycle",
    "DelayTime",
    "FailureFinding",
    "InService",
    "MinimalRepair",
    "OnCondition",
    "Policy",
    "Redundant",
    "WearInspection",
]
