"""The advice that follows from a fit, or the question that must come before it."""

from functools import partial

from pages.kit import controls, page, state
from pages.kit.visit import Upload
from pages.present import advice, doubt_text, phrasing
from pages.present.charts import history_charts
from pages.views.data import asset_choice, fit_choice, fit_views, history_views
from pages.views.data.fit_choice import Fitted
from pages.views.records import reading, shelf
from pages.views.scenario import answer, modes_tab
from pmcore import Records, Scenario, Trend
from pmcore.fitting.survival_curve import kaplan_meier
from pmcore.policies import Policy
from pmcore.records.survey import Survey
from pmcore.scenario import provenance
from pmcore.scenario.plausibility import conflicts
from pmcore.studies.comparison import Comparison
from pmcore.studies.uncertainty import Decision, drawn_policy
from pmcore.text import figure, listing

_TREND = "Are failures coming faster?"
_COSTS = {"preventive_cost": "a planned job", "corrective_cost": "a breakdown"}


def _as_vouched(fitted: Fitted) -> str:
    return f"{fitted.life.mean:.6g} {fitted.records.unit}"


def doubts(upload: Upload, fitted: Fitted) -> list[str]:
    """Lists the reasons to doubt the fitted life, unless the user has confirmed it."""
    if upload.fit_choices.get("vouched") == _as_vouched(fitted):
        return []
    own = fitted.onto(asset_choice.basis(upload, fitted.records, fitted.life))
    return conflicts(own, history_views.repair_hours(fitted.records))


def _question(upload: Upload, found: Survey, fitted: Fitted, own: Scenario, why: list[str]) -> None:
    page.answer(
        f"Does it really last only {figure(fitted.life.mean)} {own.symbol}?",
        f"That is the mean life in these records ({fitted.records.source}). It {listing(why)}. "
        "Correct the reading below or those inputs in the sidebar, or confirm it.",
        [],
    )
    vouch = partial(upload.fit_choices.__setitem__, "vouched", _as_vouched(fitted))
    controls.button("Yes, that life is right", vouch)
    if fitted.records.history:
        page.draw(history_charts.timeline(fitted.records, 240))
    reading.settings(upload, found)


def _unit_warning(fitted: Fitted, scenario: Scenario, own: Scenario) -> list[str]:
    if not fitted.records.unit:
        return [f"The file names no unit, so ages are taken as {own.unit}. See 'What was read'."]
    if scenario.per(fitted.records.unit):
        return []
    return [
        f"The records count in {own.unit} and the sidebar in {scenario.unit}; a year is taken as "
        f"{figure(own.use)} {own.unit}."
    ]


def _drawn_policy(s: Scenario, fitted: Fitted) -> Policy:
    """Returns the policy for the lives drawn from the fit's uncertainty.

    It does not depend on prices or job times, so it stays cached while those sliders move.
    """
    unpriced = [getattr(s, n) for n in s.job_inputs if not n.endswith(("_cost", "_hours"))]
    key = (fitted.key, id(fitted.lives), s.kind, s._modes_warn, *unpriced)
    return state.remembered("drawn policy", key, lambda: (drawn_policy(s, fitted.lives), fitted))[0]


def _life_alone(upload: Upload, found: Survey, fitted: Fitted, s: Scenario) -> None:
    """Shows what the records say without any costs, and asks for those that the advice needs."""
    records = fitted.records
    life = f"The records show a mean life of {figure(fitted.life.mean)} {s.symbol}."
    if asset_choice.guided():
        page.answer(life, fitted.evidence, [], upload.name)
    else:
        jobs = [_COSTS[name] for name in asset_choice.lacking(upload, records)]
        question = f"What {'do' if len(jobs) > 1 else 'does'} {listing(jobs)} cost?"
        page.answer(question, f"{life} {fitted.evidence}", [], asset_choice.subject(upload, s))
        asset_choice.cost_boxes(upload, records, s)
        asset_choice.say_logged_costs(upload, records, s)
    for warning in _unit_warning(fitted, s, s):
        page.say(warning, "warning")
    _fit_charts(fitted, s)
    controls.fold("What was read", partial(_what_was_read, upload, found, records))


def _fit_charts(fitted: Fitted, s: Scenario) -> None:
    records = fitted.records
    steps = state.remembered("steps", fitted.key, lambda: kaplan_meier(records).thinned())
    page.draw_side_by_side(fit_views.fit_charts(steps, fitted.life, records, s.symbol))


def _what_was_read(upload: Upload, found: Survey, records: Records) -> None:
    page.bullets(records.notes)
    reading.settings(upload, found)


def results(upload: Upload, found: Survey, fitted: Fitted, trend: Trend | None) -> None:
    fitted = fit_choice.up_to_date(fitted)
    fit_choice.note_shape(upload, fitted)
    shelf.keep(upload)
    records, life = fitted.records, fitted.life
    scenario = asset_choice.basis(upload, records, life)
    scenario.check()
    in_own_unit = fit_choice.in_records_unit(scenario, records)
    if why := doubts(upload, fitted):
        _question(upload, found, fitted, in_own_unit, why)
        return
    is_new, sliders = asset_choice.is_new(upload), asset_choice.uses_the_sliders(upload)
    if is_new and (asset_choice.guided() or asset_choice.lacking(upload, records)):
        _life_alone(upload, found, fitted, scenario)
        return
    if sliders and answer.asks_first(scenario):
        return
    own = fitted.onto(scenario)
    decision = Decision(own, life, fitted.lives, _drawn_policy(own, fitted))
    comparison = state.solved(Comparison, own)
    headline, why_so = advice.recommendation(comparison)
    evidence = fitted.evidence.partition(":")[0].removesuffix(".")
    rest = f"The records show a mean life of {figure(life.mean)} {own.symbol}. {evidence}."
    if trend:
        rest = history_views.in_words(trend, records)
        rest += (
            " A repair only gets it going again."
            if records.repairs == "as_old"
            else f" Counting each life from the last repair, {evidence[0].lower()}{evidence[1:]}."
        )
    if comparison.decision.action == "unsure":
        rest = f"{why_so} {rest}"
    else:
        rest = f"{rest} {doubt_text.how_sure(own, comparison.decision)}".strip()
    figures = fit_views.key_figures(comparison, decision)
    chart = fit_views.cost_chart(decision, comparison)
    notes = advice.against_today(own, comparison.advised, comparison.today)
    notes += [note for note in records.notes if "Delete it if it is a total" in note]
    notes += advice.guesses(own, provenance.doubts(own))
    page.answer(headline, rest, figures, asset_choice.subject(upload, scenario), notes)
    if records.history:
        timeline = state.remembered(
            "timeline", fitted.key, partial(history_charts.timeline, records)
        )
        page.draw_side_by_side([chart, timeline])
    else:
        page.draw(chart)
    warnings = fit_views.warnings(records, decision, fitted.assumed)
    warnings += fit_views.about_the_family(fitted.ranking, fitted.fit, bool(fitted.doubt))
    for warning in _unit_warning(fitted, scenario, own) + warnings:
        page.say(warning, "warning")
    if is_new:
        asset_choice.say_logged_costs(upload, records, own)
    elif sliders:
        # An assumed shape has its own slider here, and is not the sidebar's to confirm.
        answer.confirm_leftovers(own.given(["wear_out"]))

    labels = ("How well it fits", "Which distribution", "What was read")
    trend_tab = [_TREND] if trend else []
    with page.tabs(*trend_tab, *modes_tab.label(own), *labels) as tab:
        if trend and tab == _TREND:
            history_views.trend_tab(records, trend, life, own.symbol)
        elif tab == "What was read":
            _what_was_read(upload, found, records)
        elif tab == "How well it fits":
            _fit_charts(fitted, own)
        elif tab not in labels:
            modes_tab.show(comparison)
            if few := [repr(each.name) for each in fitted.modes if each.taken_as_random]:
                page.say(
                    f"Too few failures to show a shape, so taken as random: {listing(few)}.",
                    "faint",
                )
        elif fitted.ranking:
            page.say(f"{phrasing.describe_life(life, own.symbol)}. {fitted.evidence}")
            if fitted.modes:
                page.say("For comparison, the table fits all the failures as one.", "faint")
            fit_views.families_table(fitted.ranking, fitted.fit, own)
        else:
            page.say("These records cannot choose between distributions.")
