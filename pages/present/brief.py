"""The decision brief: one HTML file that works offline. It prints on one page, or with an annex."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from html import escape
from pathlib import Path
from string import Template

from plotly.offline import get_plotlyjs

from pages.present import (
    advice,
    markup,
    outlook_text,
    phrasing,
    prices,
    protection_text,
    sensitivity_text,
    strategy_text,
    tables,
)
from pages.present.charts.chart import Chart
from pages.present.charts.choices import choices_chart
from pages.present.charts.outlook_charts import budget_chart
from pages.present.charts.strategy_charts import strategy_bars
from pages.present.charts.tornado import tornado_chart
from pages.present.methods import COMMON_ASSUMPTIONS
from pages.present.what_if import what_if
from pmcore import InputError
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison
from pmcore.studies.outlook import AssetOutlook
from pmcore.studies.sensitivity import Study
from pmcore.studies.standings import Standings
from pmcore.studies.strategies import Strategies
from pmcore.text import counted

_HERE = Path(__file__).parent


@dataclass(frozen=True)
class _Part:
    title: str
    gist: str
    """A summary for the brief's first page."""
    evidence: str = ""


def _chart(chart: Chart, height: int) -> str:
    chart.layout["height"] = height / 0.85
    figure = escape(json.dumps(chart.as_dict()))
    return f'<div class="chart" data-figure="{figure}"></div>{markup.legend(chart.legend)}'


def _scenarios(standings: Standings) -> _Part:
    note = prices.standings_note(standings)
    evidence = markup.table(*tables.standings_table(standings))
    return _Part(
        "Against the other scenarios", f"{prices.cheapest_of(standings)} {note}".strip(), evidence
    )


def _strategies(comparison: Comparison) -> _Part:
    found = Strategies(comparison.scenario)
    gist = strategy_text.against_the_plan(found)
    evidence = _chart(strategy_bars(found), 190) + markup.table(*strategy_text.table(found))
    return _Part(
        "Which strategy", gist, evidence + markup.bullets(strategy_text.about_checks(found))
    )


def _budget(comparison: Comparison) -> _Part:
    ahead, s = AssetOutlook(comparison), comparison.scenario
    due, rest, figures = outlook_text.budget(ahead, date.today())
    new = "" if ahead.oldest else "Taking it as new today. "
    evidence = markup.figures(figures) + _chart(budget_chart(ahead), 210)
    evidence += markup.table(*outlook_text.budget_table(ahead))
    if caption := outlook_text.budget_caption(ahead):
        evidence += markup.paragraph(caption)
    return _Part(f"The next {counted(s.horizon, 'year')}", f"{new}{due} {rest}", evidence)


def _sensitivity(study: Study) -> _Part:
    evidence = markup.paragraph(" ".join(sensitivity_text.what_matters(study)))
    evidence += _chart(tornado_chart(study), 70 + 17 * len(study.names))
    gist = " ".join(sensitivity_text.what_to_check(study))
    # The first page has another chart, which the reader would take to be the one that is meant.
    return _Part("How sure it is", gist.replace("the chart", "the annex's chart"), evidence)


def _tried(title: str, build: Callable[[], _Part]) -> _Part:
    try:
        return build()
    except InputError as error:
        return _Part(title, str(error))


def _section(title: str, body: str) -> str:
    return f"<section><h2>{escape(title)}</h2>{body}</section>" if body else ""


def _details(comparison: Comparison) -> tuple[str, str]:
    """Returns two pieces of HTML: the table of choices, and the inputs with the assumptions."""
    s = comparison.scenario
    choices = markup.table(*tables.option_table(comparison, comparison.options))
    choices += markup.paragraph(tables.OPTION_NOTE, "faint") + markup.bullets(
        prices.prices(comparison)
    )
    inputs = "".join(
        f"<div><dt>{escape(tables.input_label(s, name))}</dt>"
        f"<dd>{escape(tables.input_value(s, name))}</dd></div>"
        for name in tables.input_names(s)
    )
    life = [phrasing.describe_life(s.life, s.symbol) + "."] if KINDS[s.kind].uses_life_shape else []
    assumptions = markup.bullets([*life, *KINDS[s.kind].assumptions, *COMMON_ASSUMPTIONS])
    return _section("The price of each choice", choices), (
        _section("Inputs", f'<dl class="inputs">{inputs}</dl>')
        + _section("Assumptions", assumptions)
    )


def _asked(comparison: Comparison, baseline: Comparison | None) -> str:
    """Names the what-if, and says whether the baseline's plan holds if there is firm advice."""
    if not baseline:
        return ""
    asked, decision = what_if(baseline.scenario, comparison.scenario), comparison.decision
    firm = decision.basis != "stake" and decision.action not in ("cannot", "unsure")
    holds = advice.old_plan_holds(baseline, comparison) if firm else ""
    return markup.paragraph(f"{asked} {holds}".strip(), "info")


def decision_brief(
    comparison: Comparison,
    study: Study | None,
    standings: Standings | None = None,
    offline: bool = True,
    baseline: Comparison | None = None,
    annex: bool = False,
) -> bytes:
    """Builds the brief. With `offline` it includes Plotly; otherwise it uses its parent page's.

    The annex is always in the file. `annex` ticks the box that has it printed too.
    """
    s = comparison.scenario
    if baseline and not what_if(baseline.scenario, s):
        baseline = None
    parts = [_scenarios(standings)] if standings else []
    if s.target_inputs:
        gist = f"{protection_text.one_more_unit(comparison)} {protection_text.NO_SIL}"
        parts.append(_Part(f"One more {'standby' if s.stake == 'standby' else 'unit'}", gist))
    if comparison._speaks_of_money:
        if s.suits_today:
            parts.append(_tried("Which strategy", lambda: _strategies(comparison)))
        parts.append(_tried("The budget", lambda: _budget(comparison)))
        parts += [_sensitivity(study)] if study else []
    kicker = f"{s.name} · {KINDS[s.kind].label} · {date.today()}"
    before, after = _details(comparison)
    page = Template((_HERE / "brief.html").read_text("utf-8")).substitute(
        title=escape(s.name),
        style=markup.STYLE,
        answer=markup.answer(kicker, *advice.recommendation(comparison)),
        asked=_asked(comparison, baseline),
        annex="checked" if annex else "",
        figures=markup.figures(advice.key_figures(comparison, baseline)),
        notes=markup.notes(advice.notes(comparison)),
        chart=_chart(choices_chart(comparison, baseline), 370),
        gists="".join(_section(part.title, markup.paragraph(part.gist)) for part in parts),
        evidence=before + "".join(_section(part.title, part.evidence) for part in parts) + after,
        plotly=get_plotlyjs() if offline else "const Plotly = parent.Plotly;",
        fitting=(_HERE.parent / "web" / "fit.js").read_text("utf-8").replace("export ", ""),
    )
    return page.encode()
