"""The ranking of a plant's parts or machines by what their breakdowns lose."""

from collections.abc import Sequence

from pages.present import review_text
from pages.present.charts.chart import Chart, round_up
from pages.present.palette import GREY, RED
from pages.present.review_text import Ranking

_MOST_BARS = 10


def _short(name: str) -> str:
    return name if len(name) < 30 else f"{name[:28]}…"


def ranked_chart(ranking: Ranking) -> Chart:
    """Bars for the rows that lose most. The few that the headline counts stand out."""
    names, losses = ranking.names[:_MOST_BARS], ranking.losses[:_MOST_BARS]
    title = review_text.axis_title(ranking)
    if len(names) < len(ranking.names):
        title += f", the {len(names)} largest of {len(ranking.names):,}"
    span = (0, round_up(1.2 * max(losses, default=0)))
    chart = Chart(title, "", span, height=max(70 + 23 * len(names), 150))
    chart.name_rows([_short(name) for name in names])
    few = ranking.few
    colours: Sequence[str] = [RED if place < few else GREY for place in range(len(names))]
    places = list(range(len(names)))
    chart.bars("", losses, places, colours, orientation="h", width=0.72, hoverinfo="x")
    for place, loss in enumerate(losses):
        words = review_text.amount(ranking, loss)
        chart.label(words, GREY, x=loss, y=place, xanchor="left", xshift=3)
    return chart
