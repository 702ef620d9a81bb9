"""A small builder of Plotly figures, as plain dictionaries.

Plotly's own objects validate every property, which takes longer than all the computing on a page.
The tests validate each figure instead. Plotly's legend, automatic margins and zoom each add to
every redraw, so the legend is HTML and the frame is fixed. `pages/web/fit.js` places the labels.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from html import escape
from typing import Any

import numpy as np

from pages.present.palette import GREY, translucent
from pmcore.arrays import Floats, Values
from pmcore.text import figure

Span = tuple[float, float]

_ROUND = (1, 1.5, 2, 2.5, 3, 4, 5, 7, 10)
_TICKS = ((1.25, (1, 1.5, 2, 3, 5, 7)), (2.3, (1, 2, 5)), (3.6, (1, 3)), (math.inf, (1,)))
_CLEAR, _GRID = "rgba(0,0,0,0)", translucent(GREY, 0.22)
_LABEL_ROW = 17
_FAR_ABOVE = 1e6
_held: ContextVar[Span | None] = ContextVar("held", default=None)


@contextmanager
def holding(x_span: Span | None) -> Iterator[None]:
    """Makes charts built inside the block use this x range, so that the axis is still in a drag."""
    token = _held.set(x_span)
    try:
        yield
    finally:
        _held.reset(token)


def capped(heights: Values, top: float) -> Values:
    """Holds points that are off the scale at its top.

    In a drag the axis has another top, which only the browser knows, so it does the holding.
    """
    return np.minimum(heights, _FAR_ABOVE * top if _held.get() else top)


def plain(text: str) -> str:
    """Escapes text so that Plotly does not treat it as markup."""
    return escape(text, quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def listed(values: Values) -> Any:
    """JSON-ready values, with gaps where they are not finite."""
    array = np.atleast_1d(values)
    if array.dtype.kind in "UO":
        return [plain(text) for text in array.tolist()]
    if array.ndim > 1:
        return [listed(row) for row in array]
    return [float(f"{v:.6g}") if math.isfinite(v) else None for v in array.tolist()]


def round_up(value: float) -> float:
    """Rounds an axis end up to a coarse step, so that a small change does not move the axis."""
    if not 0 < value < math.inf:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(value))
    return float(decade * next(step for step in _ROUND if step * decade >= value * (1 - 1e-9)))


def frame(intervals: Iterable[float], fallback: float, margin: float = 2.0) -> Span:
    """A log-axis range around those of the intervals that are finite."""
    finite = [value for value in intervals if 0 < value < math.inf] or [fallback / 2, fallback * 2]
    return 1 / round_up(margin / min(finite)), round_up(max(finite) * margin)


def across(span: Span, count: int = 140) -> Floats:
    return np.geomspace(*span, count) if span[0] > 0 else np.linspace(*span, count + 1)[1:]


def log_ticks(low: float, high: float) -> dict[str, Any]:
    decades = math.log10(high / low)
    steps = next(steps for most, steps in _TICKS if decades < most)
    powers = range(
        math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1, int(decades / 8) + 1
    )
    values = [step * 10.0**power for power in powers for step in steps]
    return {"tickvals": values, "ticktext": [figure(value) for value in values]}


def axis(title: str, span: Span | None = None, log: bool = False) -> dict[str, Any]:
    settings: dict[str, Any] = {
        "title": {"text": plain(title), "standoff": 12},
        "exponentformat": "none",
        "separatethousands": True,
        "hoverformat": ",.4~r",
        "automargin": False,
        "gridcolor": _GRID,
        "zerolinecolor": _GRID,
        "fixedrange": True,
    }
    if span and log:
        return settings | {
            "type": "log",
            "tickangle": 0,
            "range": listed(np.log10(span)),
            **log_ticks(*span),
        }
    return settings | {"range": list(span)} if span else settings


def _swatch(trace: dict[str, Any]) -> tuple[str, str]:
    """The look and the colour by which the legend shows a trace."""
    if "fillcolor" in trace:
        return "block", trace["fillcolor"]
    if "marker" in trace:
        return "block" if trace["type"] == "bar" else "point", trace["marker"]["color"]
    return trace["line"].get("dash", "solid"), trace["line"]["color"]


class Chart:
    def __init__(
        self,
        x_title: str,
        y_title: str,
        x_span: Span | None = None,
        y_span: Span | None = None,
        *,
        log_x: bool = False,
        log_y: bool = False,
        height: int = 350,
        keeps_x: bool = True,
    ) -> None:
        """A drag keeps the x range, unless `keeps_x` is False, as for bars that it would cut."""
        self.description = f"{y_title} against {x_title}" if y_title else x_title
        self._own_span = x_span
        x_span = (x_span and keeps_x and _held.get()) or x_span
        self.x_span, self.log_x = x_span, log_x
        self.legend: dict[str, tuple[str, str]] = {}
        self.data: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {
            "paper_bgcolor": _CLEAR,
            "plot_bgcolor": _CLEAR,
            "font": {"size": 13, "family": '"Source Sans", sans-serif'},
            "hoverlabel": {"namelength": -1},
            "height": height,
            "margin": {"r": 25, "t": 12, "b": 54, "pad": 3, "autoexpand": False},
            "xaxis": axis(x_title, x_span, log_x)
            | {"showgrid": False, "zeroline": False, "ticklabelstandoff": 4},
            "yaxis": axis(y_title, y_span, log_y),
            "showlegend": False,
            "shapes": [],
            "annotations": [],
        }
        self.leave_room_for(map(figure, (*y_span, y_span[1] / 4)) if y_span else ["10,000"])

    def across(self, count: int = 100) -> Floats:
        """Returns x values that cover the whole x axis, at which to evaluate a curve."""
        return across(self.x_span or (0, 1), count)

    def name_rows(self, names: Sequence[str]) -> None:
        """Labels the rows of a horizontal bar chart, which are at y = 0, 1, 2, … from the top."""
        ticks = {"tickvals": list(range(len(names))), "ticktext": listed(names)}
        self.layout["yaxis"] |= ticks | {
            "range": [len(names) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
        }
        self.layout["margin"]["l"] = 14 + 6.3 * max(map(len, names))

    def stack(self, *panels: tuple[str, float], share: float = 0.24) -> None:
        """Adds panels below the chart that share its x axis. Their y axes are "y2", "y3" and so on.

        Each panel is given as its title and the top of its y axis.
        """
        self.layout["yaxis"]["domain"] = [share * len(panels), 1]
        for number, (title, top) in enumerate(panels, 2):
            low = share * (len(panels) + 1 - number)
            high = low + share - 0.075
            place = {"domain": [low, high], "anchor": "x", "nticks": 3}
            self.layout[f"yaxis{number}"] = axis("", (0, top)) | place
            corner = {
                "xref": "paper",
                "x": 0,
                "xanchor": "left",
                "yref": "paper",
                "yanchor": "bottom",
            }
            self.label(title, GREY, y=high - 0.008, **corner)
        self.layout["xaxis"]["anchor"] = f"y{len(panels) + 1}"

    def reach_up_to(self, top: float) -> None:
        self.layout["yaxis"]["range"] = [0, top]
        self.leave_room_for(map(figure, (top, top / 4)))

    def leave_room_for(self, y_ticks: Iterable[str]) -> None:
        self.layout["margin"]["l"] = 42 + 7 * max(map(len, y_ticks), default=1)

    def add(self, kind: str, name: str, x: Values, y: Values, **style: Any) -> dict[str, Any]:
        """Adds a trace. One without a name is left out of the legend."""
        trace = {"type": kind, "name": plain(name), "x": listed(x), "y": listed(y), **style}
        if trace.pop("showlegend", bool(name)):
            self.legend.setdefault(name, _swatch(trace))
        self.data.append(trace)
        return trace

    def line(
        self, name: str, x: Values, y: Values, colour: str, dash: str = "solid", **style: Any
    ) -> dict[str, Any]:
        line = {
            "color": colour,
            "dash": dash,
            "width": 2.5 if dash == "solid" else 1.8,
            "simplify": False,
        }
        return self.add("scatter", name, x, y, **{"mode": "lines", "line": line} | style)

    def pieces(self, name: str, x: Values, y: Values, colour: str, dash: str = "solid") -> None:
        """Draws separate line segments as one trace. Each column of the arrays is a segment."""
        x, y = (np.vstack([v, np.full(np.shape(v)[1], np.nan)]).T.ravel() for v in (x, y))
        self.line(name, x, y, colour, dash)

    def baseline(self, x: Values, y: Values, colour: str, **style: Any) -> None:
        self.legend["Baseline"] = "dot", GREY
        self.line("Baseline", x, y, colour, "dot", opacity=0.5, **style)

    def points(
        self, name: str, x: Values, y: Values, colour: str, size: int = 10, **style: Any
    ) -> dict[str, Any]:
        marker = {"color": colour, "size": size}
        return self.add("scatter", name, x, y, **{"mode": "markers", "marker": marker} | style)

    def bars(self, name: str, x: Values, y: Values, colour: Any, **style: Any) -> dict[str, Any]:
        return self.add("bar", name, x, y, marker={"color": colour}, **style)

    def area(self, name: str, x: Values, y: Values, colour: str) -> None:
        """Draws an area, stacked on those drawn before it."""
        fill = translucent(colour, 0.5)
        line = {"color": colour, "width": 1}
        self.line(name, x, y, colour, stackgroup="parts", fillcolor=fill, line=line)

    def ribbon(self, name: str, x: Floats, low: Values, high: Values, colour: str) -> None:
        edge = {"line": {"width": 0}, "hoverinfo": "skip"}
        self.line("", x, low, colour, "solid", **edge)
        self.line(
            name,
            x,
            high,
            colour,
            "solid",
            fill="tonexty",
            fillcolor=translucent(colour, 0.2),
            **edge,
        )

    def band(
        self,
        ends: Sequence[float] | Floats | None,
        colour: str,
        name: str = "Band: within 5 % of the best",
    ) -> None:
        if ends is None or not self.x_span:
            return
        low, high = max(ends[0], self.x_span[0]), min(ends[1], self.x_span[1])
        if low < high:
            self.legend[name] = "block", translucent(colour, 0.18)
            shape = {"type": "rect", "x0": float(low), "x1": float(high), "line": {"width": 0}}
            self._upright(shape | {"fillcolor": translucent(colour, 0.12), "layer": "below"})

    def _upright(self, shape: dict[str, Any]) -> None:
        self.layout["shapes"].append(shape | {"yref": "paper", "y0": 0, "y1": 1})

    def mark(self, x: float, label: str, colour: str = GREY, dash: str = "dash") -> None:
        """Draws a vertical line, with its label above the chart."""
        x, label = self._at_the_edge(x, label)
        if self._shows(x):
            line = {"color": colour, "dash": dash, "width": 1.5}
            self._upright({"type": "line", "x0": float(x), "x1": float(x), "line": line})
            self.label(
                label, colour, name="mark", x=self._at(x), y=1, yref="paper", yanchor="bottom"
            )

    def call_out(self, x: float, y: float, name: str, detail: str, colour: str) -> None:
        """Puts two lines of text above the chart, with a pointer down to a point."""
        x, name = self._at_the_edge(x, name)
        if self._shows(x) and math.isfinite(y):
            arrow = {"showarrow": True, "arrowhead": 0, "arrowwidth": 1, "arrowcolor": colour}
            self.label(name, colour, name="callout", x=self._at(x), y=float(y), **arrow)
            self.layout["annotations"][-1]["text"] += f"<br>{plain(detail)}"

    def _at_the_edge(self, x: float, label: str) -> tuple[float, str]:
        """Keeps a label that a drag has taken off the chart at its edge, with an arrow."""
        own = self._own_span
        if not (self.x_span and own and own[0] <= x <= own[1]) or self._shows(x):
            return x, label
        low, high = self.x_span
        return (low, f"← {label}") if x < low else (high, f"{label} →")

    def _shows(self, x: float) -> bool:
        return bool(
            self.x_span and self.x_span[0] <= x * (1 + 1e-9) and x <= self.x_span[1] * (1 + 1e-9)
        )

    def _at(self, x: float) -> float:
        return math.log10(x) if self.log_x else float(x)

    def name_at_the_side(self, names: Sequence[tuple[float, str, str]]) -> None:
        """Puts labels right of the chart. Each is a height from 0 to 1, a text and a colour."""
        margin = self.layout["margin"]
        margin["r"] = 14 + 7 * max((len(text) for _, text, _ in names), default=2)
        row = _LABEL_ROW / (self.layout["height"] - margin["t"] - margin["b"])
        ceiling = 1.0
        for below, (height, text, colour) in reversed(list(enumerate(sorted(names)))):
            height = min(max(float(height), below * row), ceiling)
            self.label(
                text,
                colour,
                xref="paper",
                x=1,
                xanchor="left",
                xshift=4,
                yref="paper",
                y=height,
                yanchor="middle",
            )
            ceiling = height - row

    def label(self, text: str, colour: str, **place: Any) -> None:
        font = {"color": colour, "size": 14}
        self.layout["annotations"].append(
            {"text": plain(text), "font": font, "showarrow": False, **place}
        )

    def as_dict(self) -> dict[str, Any]:
        return {"data": self.data, "layout": self.layout}
