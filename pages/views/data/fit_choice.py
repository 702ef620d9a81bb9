"""Which records are fitted, and by which family or assumed shape."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from pages.kit import controls, page, state
from pages.kit.visit import Upload
from pages.views.data.fit_views import name_of, wear_out_evidence
from pmcore import Competing, InputError, Records, Scenario, Weibull, fit, rank_families
from pmcore._workspace._from_records import days_a_year
from pmcore.fitting._doubt import Doubt
from pmcore.fitting.fits import Fit, NoFitError, Ranking
from pmcore.fitting.modes import ModeFit, fit_modes, joint_life
from pmcore.forms import Form, ask
from pmcore.lifetimes import Lifetime
from pmcore.scenario.kinds import KINDS, simplest_kind
from pmcore.scenario.relevant_inputs import MODES
from pmcore.studies.uncertainty import draw_lives
from pmcore.text import listing

_ASSUMED, _BY_MODE = "assumed", "modes"


@dataclass(frozen=True, kw_only=True)
class Assumption(Form):
    shape: float = ask(2.0, replace(Scenario().number("wear_out"), label="Assumed shape"))


class Fitted(NamedTuple):
    key: Any
    """Changes whenever the records do."""
    records: Records
    ranking: Ranking | None
    fit: Fit | None
    """None where the life is put together from its modes' fits."""
    life: Lifetime
    lives: Lifetime
    assumed: bool
    evidence: str
    modes: Sequence[ModeFit] = ()
    doubt: str = ""
    """As a scenario carries it. Only a single Weibull has one."""

    @property
    def mode_names(self) -> dict[str, str]:
        names = (" ".join(each.name.split())[:40] for each in self.modes)
        return dict(zip((name for name, _, _ in MODES), names, strict=False))

    def onto(self, scenario: Scenario) -> Scenario:
        own = in_records_unit(scenario, self.records)
        return own.with_life(self.life)._with_doubt(self.doubt).having(self.mode_names)


def _modes_of(records: Records, key: Any) -> list[ModeFit]:
    try:
        return state.remembered("modes", key, partial(fit_modes, records))
    except InputError:
        return []


def _by_mode(key: Any, records: Records, ranking: Ranking | None, modes: list[ModeFit]) -> Fitted:
    def draw() -> Lifetime:
        return Competing([draw_lives(each.fit, seed=n) for n, each in enumerate(modes, 1)])

    lives = state.remembered("draws", (key, _BY_MODE), draw)
    evidence = (
        f"Each way of failing is fitted by itself: {listing(repr(each.name) for each in modes)}."
    )
    return Fitted(key, records, ranking, None, joint_life(modes), lives, False, evidence, modes)


def _with_its_doubt(chosen: Fit) -> tuple[Fit, Lifetime, str]:
    """The fit, the lives drawn from it, and the doubt that a scenario can carry."""
    doubt = str(Doubt.of_fit(chosen)) if isinstance(chosen.life, Weibull) else ""
    return chosen, draw_lives(chosen), doubt


def _assumed_fit(key: Any, records: Records) -> tuple[Fit, Lifetime, str]:
    shape = state.form("assumed", Assumption()).shape
    return state.remembered(
        "draws", (key, shape), lambda: _with_its_doubt(fit(records, Weibull, shape=shape))
    )


def up_to_date(fitted: Fitted) -> Fitted:
    """Updates a fit that rests on an assumed shape to the current value of the shape's slider."""
    if not fitted.assumed:
        return fitted
    chosen, lives, doubt = _assumed_fit(fitted.key, fitted.records)
    return fitted._replace(fit=chosen, life=chosen.life, lives=lives, doubt=doubt)


def note_shape(upload: Upload, fitted: Fitted) -> None:
    """Keeps an assumed shape with the other answers about the records."""
    if fitted.assumed and not state.visit().page.preview:
        upload.fit_choices["shape"] = float(state.form("assumed", Assumption()).shape)


def choose_fit(upload: Upload, records: Records, key: Any, box: Any) -> Fitted | None:
    """Draws the fitting choices in `box`, and returns the fit.

    If a shape must be assumed first, it says so and returns None.
    """
    key, choices = (key, records.repairs), upload.fit_choices
    if "shape" in choices:
        restore = partial(state.store, "assumed", Assumption(shape=choices["shape"]))
        state.remembered("assumed shape", (upload, upload.group), restore)
    try:
        ranking = state.remembered("ranking", key, partial(rank_families, records))
    except NoFitError as error:
        ranking = None
        if choices.get("family") != _ASSUMED:
            page.say(f"{records.summary}. {error}", "warning")
            controls.button("Fit with an assumed shape", choices.__setitem__, "family", _ASSUMED)
            return None
    fits = {name_of(each): each for each in ranking.fits} if ranking else {}
    options = {name: name for name in fits} | {_ASSUMED: "Weibull with an assumed shape"}
    if modes := _modes_of(records, key):
        options = {_BY_MODE: "A Weibull for each failure mode"} | options
    family = choices.get("family", _BY_MODE)
    if family not in options:
        family = name_of(ranking.preferred) if ranking else _ASSUMED
        # An exponential wins on AICc by claiming to know the shape, which would hide the doubt.
        family = "Weibull" if "Weibull" in fits else family
    with box:
        controls.select(
            "fit-family", "Fit to use", options, family, partial(choices.__setitem__, "family")
        )
        if family == _ASSUMED:
            state.form("assumed", Assumption())
            controls.fields("assumed", ["shape"])
    if family == _BY_MODE:
        return _by_mode(key, records, ranking, modes)

    def judge_wear_out() -> str:
        if "Weibull" not in fits or not ranking:
            return "The records cannot show whether it wears out."
        could_be_random = "Exponential" in map(name_of, ranking.plausible)
        shapes = vars(draw_lives(fits["Weibull"]))["shape"]
        return wear_out_evidence(shapes, could_be_random, records.failures)

    evidence = state.remembered("evidence", key, judge_wear_out)
    if family == _ASSUMED:
        chosen, lives, doubt = _assumed_fit(key, records)
        return Fitted(key, records, ranking, chosen, chosen.life, lives, True, evidence, (), doubt)
    chosen = fits[str(family)]
    _, lives, doubt = state.remembered("draws", (key, family), partial(_with_its_doubt, chosen))
    return Fitted(key, records, ranking, chosen, chosen.life, lives, False, evidence, (), doubt)


def in_records_unit(scenario: Scenario, records: Records) -> Scenario:
    """Converts the scenario to the records' unit. Ages taken from dates count 365 days a year."""
    return scenario.in_unit(records.unit or scenario.unit, days_a_year(records))


def suited_to(scenario: Scenario, records: Records) -> Scenario:
    """Returns the scenario in the records' unit, under a kind that agrees with their repairs."""
    own = in_records_unit(scenario, records)
    patched_up = records.repairs == "as_old"
    if not records.history or patched_up == KINDS[own.kind].patches_up:
        return own
    kind = simplest_kind(patches_up=patched_up)
    return replace(own, kind=kind, today_kind="same", schedule="best")
