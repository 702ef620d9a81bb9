"""The kinds of maintenance that a scenario can choose, in a manager's words.

Every page and study knows a policy only through its entry here.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from pmcore.lifetimes import Lifetime
from pmcore.planning.timelines import Timeline
from pmcore.policies import (
    AgeReplacement,
    BlockReplacement,
    DelayTime,
    FailureFinding,
    MinimalRepair,
    OnCondition,
    Policy,
    Redundant,
)
from pmcore.policies._partly_warned import PartlyWarned
from pmcore.scenario._settings import Settings as Settings
from pmcore.scenario.goals import GOALS as GOALS
from pmcore.scenario.goals import Goal as Goal


class Behaviour(NamedTuple):
    """How an asset is taken to fail. Only kinds that agree on this can be compared."""

    idle: str
    """The name of the strategy that does no planned work."""
    hides_failures: bool = False
    """Whether a failure stays unnoticed until a test finds it."""
    patches_up: bool = False
    """Whether a repair leaves the asset as old as it was."""
    renews_at_visits: bool = True
    """Whether a visit starts a new life, so that every interval is as reliable as the first."""


BEHAVIOURS = {
    "noticed": Behaviour("Run to failure"),
    "patched": Behaviour("Only patch it up", patches_up=True),
    "hidden": Behaviour("Never test", hides_failures=True, renews_at_visits=False),
    "defects": Behaviour("Run to failure", renews_at_visits=False),
}


@dataclass(frozen=True)
class Kind:
    """A kind of maintenance: its policy, its inputs, and all the words that pages need for it."""

    label: str
    name: str
    """The textbook's name for the policy."""
    verb: str
    policy: Callable[[Settings, Lifetime], Policy]
    inputs: tuple[str, ...]
    """The scenario's fields that matter, besides the life."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """Other labels for inputs and goals, where the usual ones would mislead."""
    senseless: Mapping[str, str] = field(default_factory=dict)
    """The goals that mean nothing for this kind, each with the reason."""
    needs_wear_out: bool = True
    """Whether it can pay only for a part that wears out."""
    uses_life_shape: bool = True
    behaviour: str = "noticed"
    """Its key in `BEHAVIOURS`."""
    job: str = "replacement"
    """What one visit is called."""
    strategy: str = ""
    """Its name among the other strategies. Left empty, it is the label."""
    complexity: int = 1
    """Of two strategies that are level, the lower is advised."""
    relies_on_warning: bool = False
    """Whether it works only for ways of failing that give warning."""
    action: str = ""
    """Its advice among the strategies, with {} for the interval. Left empty, the verb is used."""
    follow_up: str = ""
    """What the advice says after the interval, such as ", and replace it at the first warning"."""
    assumptions: tuple[str, ...] = ()
    formula: str = ""
    """What a cycle holds, in Markdown, for the Method fold."""
    timeline: type[Timeline[Any]] | None = None
    """How a cycle unfolds with age, for Outlook. Left out, it is the policy's usual one."""
    rule_set: str = ""
    """Which published rules of thumb are scored beside its optima."""
    rule_inputs: tuple[str, ...] = ()
    """The scenario's fields that only those rules need."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "strategy", self.strategy or self.label)
        object.__setattr__(self, "action", self.action or f"{self.verb} it every {{}}")

    @property
    def idle(self) -> str:
        """The name of the strategy that does no planned work."""
        return BEHAVIOURS[self.behaviour].idle

    @property
    def hides_failures(self) -> bool:
        return BEHAVIOURS[self.behaviour].hides_failures

    @property
    def patches_up(self) -> bool:
        return BEHAVIOURS[self.behaviour].patches_up

    @property
    def renews_at_visits(self) -> bool:
        return BEHAVIOURS[self.behaviour].renews_at_visits


def _failure_finding(s: Settings, life: Lifetime) -> Policy:
    if np.all(s.installed == 1) and np.all(s.needed == 1):
        return FailureFinding(life, s.detection, s.false_alarm)
    return Redundant(life, s.installed, s.needed, s.common_cause, s.detection, s.false_alarm)


def _on_condition(s: Settings, life: Lifetime) -> Policy:
    if all(s._modes_warn):
        return OnCondition(life, s.delay, s.detection)
    return PartlyWarned(life, s.delay, s.detection, s._modes_warn)


_JOBS = (
    "preventive_cost",
    "preventive_hours",
    "corrective_cost",
    "corrective_hours",
    "downtime_cost",
)
_CHECKS = ("check_cost", "check_hours", "detection")
_WARNING = ("pf_interval", "pf_regularity", "pf_family")
_UNDISCOUNTED = {"value": "only replacements and overhauls are timed by their present value"}

KINDS = {
    "age": Kind(
        "Replace at an age",
        "Age replacement",
        "Replace",
        lambda s, life: AgeReplacement(life, s.success),
        (*_JOBS, "success"),
        strategy="At an age",
        complexity=2,
        action="Replace it at an age of {}",
        rule_set="replacement",
        assumptions=(
            "A replacement, planned or after a failure, makes it as new and restarts the clock.",
            "A visit that misses costs as much as one that works, and changes nothing.",
        ),
        formula=r"""
With $p$ the chance that a visit works and $q = 1 - p$, a cycle holds

$$\text{uptime} = p\sum_{j\ge1} q^{j-1}U(jT), \qquad \text{planned jobs} = V = \sum_{j\ge1}
q^{j-1}R(jT), \qquad \text{failures} = 1 - pV.$$
""",
    ),
    "block": Kind(
        "Replace on a calendar",
        "Block replacement",
        "Replace",
        lambda s, life: BlockReplacement(life, s.success),
        (*_JOBS, "success"),
        strategy="On a calendar",
        action="Replace it on a calendar, every {}",
        follow_up=", all together, whatever their age",
        rule_set="replacement",
        assumptions=(
            "It is replaced at every interval whatever its age, and also at each failure.",
            "A failure does not move the next planned date.",
            "A visit that misses costs as much as one that works, and leaves the part.",
        ),
        formula=r"""
A cycle runs for $T$, and holds one planned job and $M(T)$ failures, where the renewal function
solves

$$M(t) = F(t) + \int_0^t M(t - x)\,dF(x).$$

If a visit works with the chance $p = 1 - q$, a cycle runs for $T/p$, and holds $1/p$ planned jobs
and $p\sum_{j\ge1} q^{j-1}M(jT)$ failures.
""",
    ),
    "minimal": Kind(
        "Overhaul and patch up",
        "Minimal repair",
        "Overhaul",
        lambda s, life: MinimalRepair(life, s.restoration),
        (*_JOBS, "restoration"),
        behaviour="patched",
        job="overhaul",
        strategy="Regular overhauls",
        labels={"preventive_cost": "Cost of an overhaul", "preventive_hours": "Overhaul time"},
        assumptions=(
            "An overhaul takes a share off its age. A repair leaves it as worn as it was.",
            "There is no overhaul on the last day of its service life.",
        ),
        formula=r"""
An overhaul takes off the share $r$ of the age, so a cycle starts at the age $v = T(1 - r)/r$. It
runs for $T$, and holds one overhaul and $\ln R(v) - \ln R(v + T)$ failures.
""",
    ),
    "hidden": Kind(
        "Test for hidden failures",
        "Failure finding",
        "Test",
        _failure_finding,
        (*_CHECKS, "false_alarm", *_JOBS, "installed", "needed", "common_cause"),
        labels={
            "preventive_cost": "Cost of a needless repair",
            "preventive_hours": "Needless repair time",
            "corrective_cost": "Cost of a repair",
            "corrective_hours": "Repair time",
            "downtime_cost": "Cost of an hour out of action",
            "availability": "Least time out of action",
        },
        senseless={"stops": "tests find failures but prevent none, so they only add stops"}
        | _UNDISCOUNTED,
        behaviour="hidden",
        job="test",
        strategy="Even tests",
        needs_wear_out=False,
        rule_set="hidden failures",
        rule_inputs=("tolerated_unavailability", "relative_error"),
        assumptions=(
            "A failure goes unnoticed until a test finds it. That time is priced like downtime.",
            "A repair makes it as new. A test or a needless repair leaves its age unchanged.",
            "Units that back each other up are tested in one round, and worked on one at a time. "
            "With a spare unit, test and repair times therefore do not count.",
            "This plans tests. It is no certified SIL calculation.",
        ),
        formula=r"""
A cycle runs for the mean life $\mu$ and ends with one repair. With $p$ the chance of detection,

$$\text{checks} = \sum_{j\ge1}R(jT) + \frac1p, \qquad
\text{hidden downtime} = T \cdot \text{checks} - \mu.$$

In a set of units, one works at the time $t$ after a test with the chance
$a(t) = \sum_{j\ge0}R(jT + t) / (\sum_{j\ge0}R(jT) + q/p)$, where $q = 1 - p$. A share $\beta$ of
failures comes from a shock that fails them all. The set works if no shock has come and enough
units work. Where demands come every $D$ years, and the disaster is tolerated once in $M$ years, it
may be dead for the share $D/M$ of the time.
""",
    ),
    "defects": Kind(
        "Inspect for early defects",
        "P-F inspection",
        "Inspect",
        lambda s, life: DelayTime(1 / life.mean, s.delay, s.detection),
        (*_WARNING, *_CHECKS, *_JOBS),
        labels={
            "mean_life": "Mean time between defects",
            "preventive_cost": "Cost of fixing a defect",
            "preventive_hours": "Time to fix a defect",
        },
        needs_wear_out=False,
        uses_life_shape=False,
        senseless=_UNDISCOUNTED,
        behaviour="defects",
        job="inspection",
        strategy="Regular inspections",
        rule_set="early defects",
        assumptions=(
            "Defects arise at random at a steady rate; each fails after its own P-F interval.",
            "Each check has the same chance of finding a defect, which is then fixed as planned.",
        ),
        formula=r"""
Defects arise at rate $\lambda$, and $U$ belongs to the P-F interval. With $p$ the chance of
detection and $q = 1 - p$, each interval holds one check and

$$\text{defects caught} = D = \lambda p^2\sum_{j\ge1}q^{j-1}U(jT), \qquad
\text{failures} = \lambda T - D.$$
""",
    ),
    "condition": Kind(
        "Replace on condition",
        "On condition",
        "Check",
        _on_condition,
        (*_WARNING, *_CHECKS, *_JOBS),
        labels={"pf_interval": "Warning time", "pf_regularity": "Regularity of the warning"},
        senseless=_UNDISCOUNTED,
        needs_wear_out=False,
        job="check",
        strategy="On condition",
        complexity=3,
        relies_on_warning=True,
        action="Replace it on condition: check every {}",
        follow_up=", and replace it at the first warning",
        assumptions=(
            "It fails as a part replaced at an age does, but gives warning of each failure.",
            "When a check sees the warning, it is replaced at once. Its remaining life is lost.",
        ),
        formula=r"""
The part would fail at the age $x$, and shows that for a warning time with survival $R_D$. With $p$
the chance of detection and $q = 1 - p$, checks $1$ to $j$ all miss with the chance

$$A_j = 1 - pC_j, \qquad C_j = qC_{j-1} + R_D(x - jT), \qquad C_0 = 0.$$

Uptime, checks and failures follow by averaging over $x$.
""",
    ),
}


def simplest_kind(**traits: bool) -> str:
    """The key of the first kind that has these traits.

    >>> simplest_kind(), simplest_kind(patches_up=True), simplest_kind(relies_on_warning=True)
    ('age', 'minimal', 'condition')
    """
    return next(
        key
        for key, kind in KINDS.items()
        if all(getattr(kind, trait) == wanted for trait, wanted in traits.items())
    )
