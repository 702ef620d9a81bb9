"""A scenario's further inputs: the fleet and its limits, more ways of failing, and the outlook."""

from dataclasses import dataclass

from pmcore.arrays import Values
from pmcore.errors import OPEN_SHARE, Range
from pmcore.forms import AMOUNT, Choice, Number, Words, ask_too
from pmcore.lifetimes.families import WEAR_OUT
from pmcore.scenario.inputs import ScenarioInputs
from pmcore.scenario.kinds import KINDS

MOST_YEARS = 50
MOST_AGES = 2000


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
class FurtherInputs(ScenarioInputs):
    quantity: Values = ask_too(
        1.0,
        Number(
            "How many there are",
            "",
            (1, 1000),
            "Multiplies every yearly figure.",
            Range(1, 1e9, whole=True),
        ),
    )
    today_kind: str = ask_too(
        "same",
        Choice(
            "Today's kind of maintenance",
            {"same": "The same as the plan's"} | {key: kind.label for key, kind in KINDS.items()},
        ),
    )
    service_life: Values = ask_too(
        0.0,
        Number(
            "Service life",
            "years",
            (1, 100),
            "How long the whole asset is kept. 0 takes 30 years or five mean lives, if longer.",
            Range(0, 1e6),
        ),
    )
    longest: Values = ask_too(
        0.0,
        Number(
            "Longest allowed interval",
            "{unit}",
            (100, 2e5),
            "Set by law, insurer or warranty. 0 sets no limit.",
            AMOUNT,
        ),
    )
    restoration: Values = ask_too(
        1.0,
        Number(
            "Share of the age that an overhaul takes off",
            "",
            (0.1, 1),
            "1 makes it as new.",
            Range(0.001, 1),
            0.05,
        ),
    )
    schedule: str = ask_too(
        "best",
        Choice(
            "Plan to follow",
            {"best": "The best interval", "none": "No planned work", "uneven": "Uneven tests"},
        ),
    )
    ruled_out: str = ask_too("", Words("Strategies ruled out", 80))

    modes: str = ask_too(
        "1",
        Choice(
            "Ways of failing",
            {"1": "One", "2": "Two", "3": "Three"},
            "It fails by whichever comes first, as with wear-out plus random failures.",
        ),
    )
    mode_name: str = ask_too("Wear", Words("Name of the first mode", 40))
    mode2_name: str = ask_too("Random", Words("Name of the second mode", 40))
    mode2_life: Values = ask_too(30_000.0, _mode_life("second"))
    mode2_wear_out: Values = ask_too(1.0, _mode_wear_out("second"))
    mode3_name: str = ask_too("Other", Words("Name of the third mode", 40))
    mode3_life: Values = ask_too(60_000.0, _mode_life("third"))
    mode3_wear_out: Values = ask_too(1.0, _mode_wear_out("third"))
    mode_warns: str = ask_too("yes", _mode_warns("first"), since=3)
    mode2_warns: str = ask_too("yes", _mode_warns("second"), since=3)
    mode3_warns: str = ask_too("yes", _mode_warns("third"), since=3)

    origin: str = ask_too(
        "example", Choice("Began as", {"example": "An example", "own": "Your own description"})
    )
    assumed: str = ask_too("", Words("Inputs that were assumed", 800))
    confirmed: str = ask_too("", Words("Usual values that were confirmed", 800), since=3)

    ages_are: str = ask_too(
        "same",
        Choice(
            "The units' ages",
            {"same": "All the same", "spread": "Evenly spread", "listed": "From a list"}
            | {"one": "Only one unit's is known"},
        ),
    )
    age: Values = ask_too(
        0.0,
        Number("Present age", "{unit}", (50, 1e5), "Since the last renewal or overhaul.", AMOUNT),
    )
    ages: str = ask_too("", Words("The ages", 14 * MOST_AGES))
    horizon: Values = ask_too(
        5.0,
        Number(
            "Years to budget",
            "",
            (1, 30),
            f"At most {MOST_YEARS}.",
            Range(1, MOST_YEARS, whole=True),
            1,
        ),
    )
    discount_percent: Values = ask_too(
        0.0,
        Number(
            "Discount rate",
            "% a year",
            (0, 20),
            "Finance's rate. Once it is set, the lowest present value joins the criteria.",
            Range(0, 100),
            0.5,
        ),
    )
    shutdown_days: Values = ask_too(
        91.25,
        Number(
            "Next shutdown in",
            "days",
            (1, 1500),
            "Calendar days from today.",
            Range(0, 365 * MOST_YEARS),
        ),
    )
    tolerated_risk: Values = ask_too(
        0.1,
        Number(
            "Risk you accept",
            "",
            (0.01, 0.5),
            "The chance of a breakdown while you wait.",
            OPEN_SHARE,
            0.01,
        ),
    )
    lead_days: Values = ask_too(
        60.0,
        Number(
            "Supplier's lead time",
            "days",
            (1, 730),
            "From order to delivery.",
            Range(0, 365 * MOST_YEARS),
        ),
    )
    stock_chance: Values = ask_too(
        0.95,
        Number(
            "Chance that the stock lasts",
            "",
            (0.5, 0.999),
            "Of not running out before a delivery.",
            Range(0.01, 0.9999),
            near_one=True,
        ),
    )
