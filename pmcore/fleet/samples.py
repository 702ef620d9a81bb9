"""A synthetic asset register, and the template cut from it."""
# ruff: noqa: E501

from pmcore.scenario.inputs.protection import STAKES
from pmcore.scenario.kinds import KINDS
from pmcore.sheets import Sheet

_HEADER = [
    "Name",
    "Quantity",
    "Kind of maintenance",
    "Unit",
    "Running hours a year",
    "Use a year",
    "Mean life",
    "Strength of wear-out",
    "P-F interval",
    "Cost of a check",
    "Check time (h)",
    "Chance a check finds it",
    "Cost of a planned job",
    "Planned job time (h)",
    "Cost of a breakdown",
    "Breakdown time (h)",
    "Cost of downtime (per h)",
    "Today's interval",
    "Longest allowed interval",
    "Share of the time it must work",
    "What is at stake",
    "Units installed",
    "Units that must work",
    "Share of failures with a common cause",
    "It is called on once in (years)",
    "The disaster may come once in (years)",
    "Line",
    "Cost of a stop",
]
_AGE, _BLOCK, _MINIMAL, _HIDDEN, _DEFECTS = (KINDS[key].label for key in list(KINDS)[:5])
# fmt: off
EXAMPLE = Sheet("Register", _HEADER, [
    ["Conveyor gearbox", 12, _AGE, "hours", 8760, None, 7100, 2.5, None, None, None, None, 2500, 4, 6000, 36, 150, 8760, None, None, None, None, None, None, None, None, "Conveyor", 3000],
    ["Pump seal", 30, _AGE, "hours", 6000, None, 4500, 3, None, None, None, None, 300, 2, 1400, 10, 80, 1000, None, None, None, None, None, None, None, None, "Utilities", 1200],
    ["Drive belt", 45, _AGE, "months", 4000, 12, 14, 4, None, None, None, None, 90, 0.5, 250, 4, 120, None, None, None, None, None, None, None, None, None, "Conveyor", None],
    ["Control board", 20, _AGE, "hours", 8760, None, 40000, 1, None, None, None, None, 1200, 2, 1500, 8, 150, 26280, None, None, None, None, None, None, None, None, None, None],
    ["High-bay lamp", 200, _BLOCK, "hours", 6000, None, 12000, 3.5, None, None, None, None, 40, 0.25, 220, 8, 10, 12000, None, None, None, None, None, None, None, None, None, None],
    ["Truck engine", 8, _MINIMAL, "km", 2500, 120000, 150000, 2.2, None, None, None, None, 4000, 16, 3000, 30, 90, 240000, None, None, None, None, None, None, None, None, None, None],
    ["Air compressor", 3, _MINIMAL, "hours", 7000, None, 9000, 1.9, None, None, None, None, 3500, 12, 2200, 14, 200, 14000, None, None, None, None, None, None, None, None, "Utilities", None],
    ["Standby generator", 2, _HIDDEN, "days", 8760, 365, 900, 1.3, None, 250, 1.5, 0.95, None, None, 3000, 24, 12, 180, None, None, STAKES["money"], None, None, None, None, None, None, None],
    ["Relief valve", 60, _HIDDEN, "months", 8760, 12, 120, 1.5, None, 180, 2, 0.9, None, None, 900, 6, 1, 3, 24, "98 %", None, None, None, None, None, None, None, None],
    ["Fan bearing", 24, _DEFECTS, "hours", 8760, None, 15000, None, 1500, 60, 0.25, 0.9, 900, 4, 5000, 24, 200, 2190, None, None, None, None, None, None, None, None, "Conveyor", None],
])
# fmt: on
TEMPLATE = Sheet("Register", _HEADER, EXAMPLE.rows[:1])
