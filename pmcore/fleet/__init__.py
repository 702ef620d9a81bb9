"""Many assets: the `register` with its `columns`, `units` and `samples`, and the `totals`."""

from pmcore.fleet.totals import Fleet, Plan

__all__ = ["Fleet", "Plan"]
