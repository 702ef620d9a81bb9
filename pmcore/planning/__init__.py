"""Beyond the long-run average: `uneven` checks, `waiting`, the `budget` and the `stock` of spares.

The last two follow each policy's cycle through time (`timelines`). Their means come from
`expected`, and their spread from `paths`.
"""

from pmcore.planning.budget import Outlook, outlook
from pmcore.planning.stock import spares
from pmcore.planning.uneven import UnevenChecks, uneven_checks
from pmcore.planning.waiting import Postponement, postpone

__all__ = [
    "Outlook",
    "Postponement",
    "UnevenChecks",
    "outlook",
    "postpone",
    "spares",
    "uneven_checks",
]
