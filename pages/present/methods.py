"""Each kind of maintenance's formulas and assumptions, for the Method folds and the brief."""

from pmcore.scenario.kinds import KINDS

COMMON_ASSUMPTIONS = (
    "Yearly figures are long-run averages. For overhauls, hidden failures and a service life under "
    "five mean lives, every choice is scored from new over the service life instead.",
    "The asset does not age while it is down.",
    "Intervals lie within the service life: unless it is set, 30 years or five mean lives.",
    "A year holds the running hours entered, downtime included, spread evenly over 365 days.",
)
ASSUMPTIONS = {
    "age": (
        "A replacement, planned or after a failure, makes it as new and restarts the clock.",
        "A visit that misses costs as much as one that works, and changes nothing.",
    ),
    "block": (
        "It is replaced at every interval whatever its age, and also at each failure.",
        "A failure does not move the next planned date.",
        "A visit that misses costs as much as one that works, and leaves the part.",
    ),
    "minimal": (
        "An overhaul takes a share off its age. A repair leaves it as worn as it was.",
        "There is no overhaul on the last day of its service life.",
    ),
    "hidden": (
        "A failure goes unnoticed until a test finds it. That time is priced like downtime.",
        "A repair makes it as new. A test or a needless repair leaves its age unchanged.",
    ),
    "defects": (
        "Defects arise at random at a steady rate; each fails after its own P-F interval.",
        "Every check has the same chance of finding a defect, which is then fixed as planned work.",
    ),
    "condition": (
        "It has the very failures of a part replaced at an age, but shows each for a warning time.",
        "A check that sees the warning has it replaced at once, and its remaining life is lost.",
    ),
}
CONDITION_OR_DEFECTS = (
    "On condition, the part wears out, warns, and is renewed, as under the other strategies. "
    "P-F inspection is for defects that arise at random in an asset that does not age."
)
_FORMULAS = {
    "age": r"""
With $p$ the chance that a visit works and $q = 1 - p$, a cycle holds

$$\text{uptime} = p\sum_{j\ge1} q^{j-1}U(jT), \qquad \text{planned jobs} = V = \sum_{j\ge1}
q^{j-1}R(jT), \qquad \text{failures} = 1 - pV.$$
""",
    "block": r"""
A cycle runs for $T$, and holds one planned job and $M(T)$ failures, where the renewal function
solves

$$M(t) = F(t) + \int_0^t M(t - x)\,dF(x).$$

If a visit works with the chance $p = 1 - q$, a cycle runs for $T/p$, and holds $1/p$ planned jobs
and $p\sum_{j\ge1} q^{j-1}M(jT)$ failures.
""",
    "minimal": r"""
An overhaul takes off the share $r$ of the age, so a cycle starts at the age $v = T(1 - r)/r$. It
runs for $T$, and holds one overhaul and $\ln R(v) - \ln R(v + T)$ failures.
""",
    "condition": r"""
The part would fail at the age $x$, and shows that for a warning time with survival $R_D$. With $p$
the chance of detection and $q = 1 - p$, checks $1$ to $j$ all miss with the chance

$$A_j = 1 - pC_j, \qquad C_j = qC_{j-1} + R_D(x - jT), \qquad C_0 = 0.$$

Uptime, checks and failures follow by averaging over $x$.
""",
    "hidden": r"""
A cycle runs for the mean life $\mu$ and ends with one repair. With $p$ the chance of detection,

$$\text{checks} = \sum_{j\ge1}R(jT) + \frac1p, \qquad
\text{hidden downtime} = T \cdot \text{checks} - \mu.$$
""",
    "defects": r"""
Defects arise at rate $\lambda$, and $U$ belongs to the P-F interval. With $p$ the chance of
detection and $q = 1 - p$, each interval holds one check and

$$\text{defects caught} = D = \lambda p^2\sum_{j\ge1}q^{j-1}U(jT), \qquad
\text{failures} = \lambda T - D.$$
""",
}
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
    assumptions = "\n".join(f"- {line}" for line in (*ASSUMPTIONS[kind], *COMMON_ASSUMPTIONS))
    return "\n\n".join([opening, _FORMULAS[kind], _ECONOMICS, "**Assumptions**", assumptions])
