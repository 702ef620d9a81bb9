"""One asset in a manager's terms: its `inputs`, `kinds` and goals, `examples` and `storage`."""

from pmcore.scenario.model import Scenario

__all__ = ["Scenario"]
