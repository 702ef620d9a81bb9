"""The decisions for rows whose lives come from records, each made as if the row were opened."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pmcore.decision import Decision, decide
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import GOALS

_MOST_KEPT = 20_000
_OF_SOME_GOALS = {"target", "breakdown_weight"}


class RowDecision(NamedTuple):
    """A decision's figures without its workings, so that those of many rows can be kept."""

    action: str
    basis: str
    interval: float
    cost: float
    today_cost: float
    chance_better: float
    best_fit: float
    confidence: float
    leans_to_change: bool
    saving_range: tuple[float, float]


@lru_cache(maxsize=_MOST_KEPT)
def _place_for(_: Hashable) -> list[RowDecision]:
    return []


def decided_alone(s: Scenario) -> RowDecision:
    """The decision for one row. It is made again only when an input that bears on it changes."""
    idle = {"name", "currency", *_OF_SOME_GOALS.difference(GOALS[s.usable_goal].inputs)}
    kept = _place_for(tuple(value for name, value in s.values().items() if name not in idle))
    if not kept:
        decision = decide(s)
        kept.append(RowDecision(*(getattr(decision, name) for name in RowDecision._fields)))
    return kept[0]


def with_rows(decision: Decision, own: Mapping[int, RowDecision]) -> Decision:
    """The decision for all the rows, in which these rows have their own."""
    if not own:
        return decision

    def patched(values: object, by_row: list[object]) -> np.ndarray:
        column = np.broadcast_to(np.asarray(values), np.shape(decision.action)).astype(object)
        column[list(own)] = by_row
        return np.array(column.tolist())

    columns = {
        name: patched(getattr(decision, name), [getattr(each, name) for each in own.values()])
        for name in RowDecision._fields
        if name != "saving_range"
    }
    low, high = (
        patched(decision.saving_range[end], [each.saving_range[end] for each in own.values()])
        for end in (0, 1)
    )
    return replace(decision, **columns, saving_range=(low, high))  # type: ignore[arg-type]
