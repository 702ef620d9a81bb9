"""The decision brief: one HTML file that works offline and prints on two A4 pages."""

import json
from datetime import date
from html import escape
from pathlib import Path
from string import Template

from plotly.offline import get_plotlyjs

from pages.present import markup, phrasing, sensitivity_text, tables
from pages.present.charts.chart import Chart
from pages.present.charts.decision_charts import regret_chart
from pages.present.charts.tornado import tornado_chart
from pages.present.methods import ASSUMPTIONS, COMMON_ASSUMPTIONS
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison
from pmcore.studies.sensitivity import Study


def _chart(chart: Chart, height: int) -> str:
    for axis in ("xaxis", "yaxis"):
        chart.layout[axis]["fixedrange"] = False
    for note in chart.layout["annotations"]:
        note["font"]["size"] = 11
    chart.layout |= {"height": height, "width": 700, "font": {"size": 11, "family": "sans-serif"}}
    return (
        f'<div class="chart" data-figure="{escape(json.dumps(chart.as_dict()))}"></div>'
        + markup.legend(chart.legend)
    )


def decision_brief(comparison: Comparison, study: Study | None) -> bytes:
    s = comparison.scenario
    headline, rest = phrasing.recommendation(comparison)
    inputs = [(tables.input_label(s, n), tables.input_value(s, n)) for n in tables.input_names(s)]
    rows = tables.option_rows(comparison, comparison.options)
    caution = phrasing.caution(comparison.recommended)
    sensitivity = markup.paragraph("With no interval to recommend, there is nothing to vary.")
    if study:
        words = " ".join(sensitivity_text.what_matters(study))
        sensitivity = markup.paragraph(words) + _chart(
            tornado_chart(study), 70 + 17 * len(study.names)
        )
    life = [phrasing.describe_life(s.life, s.symbol) + "."] * KINDS[s.kind].uses_life_shape
    page = Template(Path(__file__).with_name("brief.html").read_text("utf-8")).substitute(
        title=escape(s.name),
        style=markup.STYLE,
        answer=markup.answer(f"{s.name} · {KINDS[s.kind].label} · {date.today()}", headline, rest),
        figures=markup.figures(phrasing.key_figures(comparison)),
        caution=markup.paragraph(caution, "warning") if caution else "",
        chart=_chart(regret_chart(comparison), 270),
        table=markup.table(["Choice", *tables.OPTION_HEADER], rows),
        table_note=markup.paragraph(tables.OPTION_NOTE, "faint"),
        prices=markup.bullets(phrasing.prices(comparison)),
        sensitivity=sensitivity,
        inputs="".join(f"<div><dt>{escape(a)}</dt><dd>{escape(b)}</dd></div>" for a, b in inputs),
        assumptions=markup.bullets([*life, *ASSUMPTIONS[s.kind], *COMMON_ASSUMPTIONS]),
        plotly=get_plotlyjs(),
    )
    return page.encode()
