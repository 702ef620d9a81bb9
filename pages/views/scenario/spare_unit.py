"""The tab that says what one more unit would change for a protective device."""

from pages.kit import page
from pages.present import protection_text
from pmcore.scenario.kinds import KINDS
from pmcore.studies.comparison import Comparison

TAB = "One more unit"


def label(comparison: Comparison) -> list[str]:
    """The tab's label, or nothing where it does not apply."""
    hidden = KINDS[comparison.scenario.kind].hides_failures
    return [TAB] if hidden and comparison.decision.basis != "stake" else []


def show(comparison: Comparison) -> None:
    page.say(protection_text.one_more_unit(comparison))
    page.say("To enter it, open 'Units installed and needed' in the sidebar.", "faint")
