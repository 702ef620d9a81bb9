"""The Method fold of a kind of maintenance, and the assumptions that all kinds share."""

from pmcore.scenario.kinds import KINDS

COMMON_ASSUMPTIONS = (
    "Yearly figures are long-run averages. For overhauls, hidden failures and a service life under "
    "five mean lives, every choice is scored from new over the service life instead.",
    "The asset does not age while it is down.",
    "Intervals lie within the service life: unless it is set, 30 years or five mean lives.",
    "A year holds the running hours entered, downtime included, spread evenly over 365 days.",
)
CONDITION_OR_DEFECTS = (
    "On condition, the part wears out, warns, and is renewed, as under the other strategies. "
    "P-F inspection is for defects that arise at random in an asset that does not age."
)
_ECONOMICS = r"""
Each check, job and failure adds its cost and its time to the cycle. Then

$$\text{cost rate} = \frac{\text{job costs} + C_d \cdot \text{downtime}}
{\text{uptime} + \text{downtime}}, \qquad
\text{availability} = \frac{\text{uptime}}{\text{uptime} + \text{downtime}}.$$

Stops are checks, planned jobs and weighted failures, per running time. The source is the
renewal-reward argument of classical maintenance theory.
"""


def policy_method(kind: str) -> str:
    opening = (
        f"**{KINDS[kind].name}.** $T$ is the interval, $R = 1 - F$ the chance of surviving to an "
        "age, and $U$ the integral of $R$."
    )
    assumptions = "\n".join(f"- {line}" for line in (*KINDS[kind].assumptions, *COMMON_ASSUMPTIONS))
    return "\n\n".join([opening, KINDS[kind].formula, _ECONOMICS, "**Assumptions**", assumptions])
