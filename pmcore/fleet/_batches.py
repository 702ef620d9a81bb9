"""Rows that are alike, joined into single scenarios with arrays for inputs."""

from collections.abc import Hashable, Iterator, Sequence
from operator import attrgetter
from typing import Any

import numpy as np

from pmcore.fleet._rows import Asset
from pmcore.forms import Choice, Number
from pmcore.scenario import Scenario

ROWS_AT_ONCE = 250
SHARED_INPUTS = ("goal", "target", "breakdown_weight", "discount_percent")
"""The inputs that are set once for a fleet, and apply to the rows that do not give them."""

Batch = tuple[Any, Scenario]
"""The indices of some rows, and one scenario that holds their inputs as arrays."""

_NUMBERS = [name for name, entry in Scenario.declared().items() if isinstance(entry, Number)]
# A batch counts in one unit whatever its rows do, and a shared goal takes the place of theirs.
_CHOICES = [
    name
    for name, entry in Scenario.declared().items()
    if isinstance(entry, Choice) and name not in ("unit", "goal")
] + ["assumed"]
_numbers_of, _choices_of = attrgetter(*_NUMBERS), attrgetter(*_CHOICES)


def batches_of(assets: Sequence[Asset], shared: Scenario | None = None) -> Iterator[Batch]:
    """Group the rows into batches, such that each row gets the decision that it would get alone."""
    alike: dict[Hashable, list[int]] = {}
    for row, asset in enumerate(assets):
        alike.setdefault(_likeness(asset, shared), []).append(row)
    for members in alike.values():
        if assets[members[0]].scenario.schedule == "uneven":
            # A schedule of uneven tests is worked out for one asset at a time.
            yield from ((np.array([row]), alone(assets[row], shared)) for row in members)
            continue
        for start in range(0, len(members), ROWS_AT_ONCE):
            rows = members[start : start + ROWS_AT_ONCE]
            yield np.array(rows), _joined([assets[row] for row in rows], shared)


def alone(asset: Asset, shared: Scenario | None) -> Scenario:
    """One row's scenario, for all of its units."""
    values = {name: _input(asset, name, shared) for name in (*SHARED_INPUTS, "currency")}
    return asset.scenario.having(values | {"quantity": asset.quantity})


def part_of(batch: Scenario, chosen: Any) -> Scenario:
    """The batch with only the rows that a mask chooses."""
    if chosen.all():
        return batch
    return batch.having({name: getattr(batch, name)[chosen] for name in _NUMBERS})


def _input(asset: Asset, name: str, shared: Scenario | None) -> Any:
    return getattr(asset.scenario if shared is None or name in asset.gives else shared, name)


def _likeness(asset: Asset, shared: Scenario | None) -> Hashable:
    """What rows must share to be in one batch: every choice, and which optional numbers are set."""
    s = asset.scenario
    return (
        _choices_of(s),
        _input(asset, "goal", shared),
        not _input(asset, "discount_percent", shared),
        not s.min_reliability,
        not s.min_availability,
        # A batch has one goal and one policy, and its jobs either all stop it or none does.
        s.target_inputs and (s.usable_goal, s._costs_are_unknown),
        s.installed > 1,
        s.installed > s.needed,
        *(not getattr(s, name, None) for name in s.assumed.split()),
    )


def _joined(assets: Sequence[Asset], shared: Scenario | None) -> Scenario:
    table = np.array([_numbers_of(asset.scenario) for asset in assets]).T.copy()
    values: dict[str, Any] = dict(zip(_NUMBERS, table, strict=True))
    values |= zip(_CHOICES, _choices_of(assets[0].scenario), strict=True)
    values |= {name: [_input(asset, name, shared) for asset in assets] for name in SHARED_INPUTS}
    values |= {"goal": values["goal"][0], "quantity": [asset.quantity for asset in assets]}
    # Any unit but hours reads its use from the array, whatever each row counts in.
    values |= {"unit": "cycles", "use_per_year": [asset.scenario.use for asset in assets]}
    return Scenario(**values)
