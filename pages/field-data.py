import math
from functools import partial

from pages.kit import page, state
from pages.present.markup import Figure
from pages.views.papers import field_views, paper_page
from pmcore.papers import field_data as model
from pmcore.text import counted, figure, percent

ABOUT = (
    "Makarova, Makarov and Zakharov ask how far to shorten a service interval, when you know only "
    "the ages of the units that failed before it."
)
METHOD = r"""
Of $N$ units, $m$ failed before the present service, at ages $L_i$. With $F(L_i) = i/N$, a straight
line through $\ln F$ gives $F = A_0 e^{A_1 L}$, and the interval for a reliability $R$ is

$$L = \frac{\ln(1 - R) - \ln A_0}{A_1}.$$

Every unit is assumed to have been watched up to the last failure. The paper's second normal
equation is misprinted, though its closed forms are right, and its text has Fisher's ratio upside
down. The rival distribution is fitted to the same points on probability paper. The paper states no
unit.

**Source.** Makarova, Makarov and Zakharov, *Correction of engineering servicing regularity of
transport-technological machines in operational process*.
"""


def results(failures: model.Failures | None) -> None:
    failures = field_views.refitted(failures)
    form = state.form(field_views.KEY, model.FieldData())
    interval = model.corrected_interval(form.a0, form.a1, form.target)
    curve = model.exponential_curve(math.log(form.a0), form.a1)

    def at(reliability: float) -> str:
        age = curve.age_at(1 - reliability)
        return f"{figure(age)} {form.unit}" if age > 0 else "out of reach"

    basis = ""
    if failures:
        failed = counted(len(failures.ages), "failure")
        basis = f" From {failed} among {counted(failures.units, 'unit')}."
    page.answer(
        f"Service every {at(form.target)}.",
        f"Then {percent(form.target, 6)} of the units reach their service without failing. Beyond "
        f"that age, failures climb fast.{basis}",
        [
            Figure("If 1 in 10 may fail", at(0.90)),
            Figure("If 1 in 20 may fail", at(0.95)),
            Figure("If 1 in 100 may fail", at(0.99)),
            Figure(
                "The failed share doubles every", f"{figure(math.log(2) / form.a1)} {form.unit}"
            ),
        ],
    )
    curves = failures.curves(form.law) if failures else [curve]
    page.draw(field_views.curve_chart(form, interval, curves, failures))
    for warning in model.warnings(form.target, interval, failures):
        page.say(warning, "warning")
    if failures and not model.conversion(state.scenario(), form.unit):
        page.say(
            f"To join the comparison page, the scenario must count in {form.unit} too.", "faint"
        )

    with page.tabs("Three fits", "Simulation") as tab:
        if tab == "Simulation":
            field_views.simulation()
            return
        page.say(f"The curve has A₀ = {figure(form.a0)} and A₁ = {figure(form.a1)}.")
        if failures:
            field_views.fits_table(form, failures)
        else:
            page.say(
                "Comparing fits takes failure ages. These are for 20 synthetic ones; start "
                "from your own in the sidebar."
            )
            field_views.fits_table(
                model.FieldData(target=form.target, law=form.law),
                model.Failures(field_views.example_ages(), 100),
            )


with page.open_page("field-data"):
    examples = {field_views.KEY: model.FieldData()}
    paper_page.toolbar(ABOUT, examples, model.from_scenario, field_views.use_coefficients)
    failures = field_views.sidebar()
    page.live(partial(results, failures))
    page.method(METHOD)
