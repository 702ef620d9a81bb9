"""One asset in a manager's terms: its inputs, `kinds` and goals, `examples` and `storage`.

An `interview` or `typed` text leads in, and `provenance` tells what is still assumed.
"""

from pmcore.scenario.model import Scenario

__all__ = ["Scenario"]
