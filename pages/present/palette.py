"""Okabe and Ito's colour-blind-safe hues, at a lightness that reads on white and on black."""

BLUE, GREEN, AMBER, PINK, RED, GREY = (
    "#2a84c9",
    "#009e73",
    "#cc8500",
    "#c9629f",
    "#d55e00",
    "#858b93",
)
SKY, VIOLET, BROWN = "#56b4e9", "#8f7fd9", "#a9744f"

COLOURS = {
    "cost": BLUE,
    "availability": GREEN,
    "stops": AMBER,
    "reliability": PINK,
    "protection": BROWN,
    "compromise": VIOLET,
    "value": SKY,
    "uneven": SKY,
    "tried": VIOLET,
    "today": GREY,
}
PARTS = {
    "Checks": GREEN,
    "Planned work": SKY,
    "Breakdowns": RED,
    "Downtime": GREY,
    "Failed unnoticed": AMBER,
}
"""The colour of each part of a cost."""
SERIES = (SKY, RED, VIOLET, GREY, GREEN)
"""Colours for lines that do not stand for a criterion."""


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
