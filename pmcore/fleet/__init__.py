"""Many assets: the `register` with its `columns`; the `totals`, `budget` and `shutdowns`."""

from pmcore.fleet.totals import Fleet, Plan

__all__ = ["Fleet", "Plan"]
