"""How long the asset lasts, in which ways it fails, and what warning it gives."""

from dataclasses import dataclass

from pmcore.arrays import Values
from pmcore.errors import SHARE
from pmcore.forms import Choice, Form, Number, Words, added_field, ask
from pmcore.lifetimes import Weibull
from pmcore.lifetimes.families import FAMILIES, WEAR_OUT
from pmcore.scenario.inputs._ages import age_input

_SINGLE_FAMILIES = {key: family.label for key, family in FAMILIES.items()}


def _mode_life(which: str) -> Number:
    label = f"Mean life of the {which} mode"
    return Number(label, "{unit}", (100, 2e5), "If it failed in this way alone.")


def _mode_wear_out(which: str) -> Number:
    label = f"Wear-out of the {which} mode"
    return Number(label, "", (0.5, 10), "Its Weibull shape: 1 is random.", WEAR_OUT, 0.1)


def _mode_warns(which: str) -> Choice:
    return Choice(
        f"Warning of the {which} mode",
        {"yes": "It gives warning", "no": "It gives no warning"},
        "A check can only prevent a failure that gives warning.",
    )


@dataclass(frozen=True, kw_only=True)
class LifeInputs(Form):
    family: str = ask(
        "weibull",
        Choice(
            "Life distribution",
            {**_SINGLE_FAMILIES, "mixture": "Two sorts of part: some wear, some fail at random"},
            "Weibull suits most parts. Exponential means failures at random.",
        ),
    )
    mean_life: Values = ask(
        Weibull(2.5, 8000).mean,
        age_input("Mean life", "μ: the average age at failure if left alone."),
    )
    wear_out: Values = ask(
        2.5,
        Number(
            "Strength of wear-out",
            "",
            (0.5, 10),
            "The Weibull shape β: under 1 early failures, 1 random, 2 steady wear, 4 sharp wear.",
            WEAR_OUT,
            0.1,
        ),
    )
    wear_share: Values = ask(
        0.8, Number("Share that wears out", "", (0, 1), "The rest fail at random.", SHARE, 0.01)
    )
    random_life: Values = ask(
        5000.0, age_input("Mean life of the rest", "For the parts that fail at random.")
    )
    modes: str = added_field(
        "1",
        Choice(
            "Ways of failing",
            {"1": "One", "2": "Two", "3": "Three"},
            "It fails by whichever comes first, as with wear-out plus random failures.",
        ),
    )
    mode_name: str = added_field("Wear", Words("Name of the first mode", 40))
    mode2_name: str = added_field("Random", Words("Name of the second mode", 40))
    mode2_life: Values = added_field(30_000.0, _mode_life("second"))
    mode2_wear_out: Values = added_field(1.0, _mode_wear_out("second"))
    mode3_name: str = added_field("Other", Words("Name of the third mode", 40))
    mode3_life: Values = added_field(60_000.0, _mode_life("third"))
    mode3_wear_out: Values = added_field(1.0, _mode_wear_out("third"))
    pf_interval: Values = ask(
        1000.0,
        age_input("P-F interval", "The mean time from a detectable defect (P) to the failure (F)."),
    )
    pf_regularity: Values = ask(
        2.0,
        Number(
            "Regularity of the P-F interval",
            "",
            (0.5, 10),
            "Its Weibull shape: at 1 it varies wildly, at 10 it is nearly always the same.",
            WEAR_OUT,
            0.1,
        ),
    )
    pf_family: str = ask("weibull", Choice("P-F distribution", _SINGLE_FAMILIES))
    mode_warns: str = added_field("yes", _mode_warns("first"), since=3)
    mode2_warns: str = added_field("yes", _mode_warns("second"), since=3)
    mode3_warns: str = added_field("yes", _mode_warns("third"), since=3)
    doubt: str = added_field("", Words("How sure the fitted life is", 200), since=3)
