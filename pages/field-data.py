import math
from functools import partial

from pages.kit import controls, page, state
from pages.present.markup import Figure
from pages.views.papers import field_views, paper_page
from pmcore.papers import field_data as model
from pmcore.text import counted, figure, percent

ABOUT = "How often to service a fleet, going by the ages at which its first units failed."
TRUCKS = paper_page.Machine("each truck", "An illustration: trucks, on the paper's failure curve")
OTHER_TARGETS = {"1 in 10": 0.90, "1 in 20": 0.95, "1 in 100": 0.99}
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
        age = float(curve.age_at(1 - reliability))
        return field_views.spoken(age, form.unit) if age > 0 else "out of reach"

    def serviced(when: str, age: float) -> Figure:
        # The paper did not try the curve further, and it soon passes 100 %.
        share, known = curve.failed_by(age), max(model.STUDIED_SHARE, 1 - form.target)
        failing = percent(share) if share <= known else f"over {percent(known)}"
        label = f"{when}, at {field_views.spoken(age, form.unit)}"
        return Figure(label, failing, "fail before their service")

    machine, basis = paper_page.machine(TRUCKS), ""
    if failures or form.unit != model.FieldData.unit:
        machine = paper_page.Machine("each unit", "")
    if failures:
        failed = counted(len(failures.ages), "failure")
        basis = f" From {failed} among {counted(failures.units, 'unit')}."
    page.answer(
        f"Service {machine.name} every {at(form.target)}.",
        f"That is the longest interval at which {percent(form.target, 6)} of the fleet reach their "
        f"service without failing. The longer you wait, the faster failures climb.{basis}",
        [
            serviced("A tenth sooner", 0.9 * interval),
            Figure("As advised", percent(1 - form.target), "fail before their service"),
            serviced("A tenth later", 1.1 * interval),
        ],
        machine.subject,
    )
    curves = failures.curves(form.law) if failures else [curve]
    page.draw(field_views.curve_chart(form, interval, curves, failures))
    for warning in model.warnings(form.target, interval, failures):
        page.say(warning, "warning")
    if failures and not model.conversion(state.scenario(), form.unit):
        unit, _ = field_views.spoken_unit(form.unit)
        page.say(f"To join the comparison page, the scenario must count in {unit} too.", "faint")

    with page.tabs("Other targets", "Three fits", "Simulation") as tab:
        if tab == "Other targets":
            rows = [[f"{share} may fail", at(target)] for share, target in OTHER_TARGETS.items()]
            doubling = field_views.spoken(math.log(2) / form.a1, form.unit)
            page.table(["If", "Interval"], rows, f"The failed share doubles every {doubling}.")
            return
        if tab == "Simulation":
            field_views.simulation()
            return
        controls.fields(field_views.KEY, ["law"])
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
