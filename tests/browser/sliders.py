"""For each page, a slider that moves its answer, and what the address needs for that."""

from pages.kit.navigation import TITLES

SLIDERS = dict.fromkeys(TITLES, "scenario-corrective_cost") | {
    "failure-finding": "scenario-check_cost",
    "fleet": "budget-share",
    "ackoff-sasieni": "ackoff-mean-failure_rate",
    "asturio-baldin": "asturio-mean-failure_rate",
    "erp-rbm": "erp-mean-worn_failure_rate",
    "constant-error": "constant-mean_life",
    "defect-accumulation": "defects-repair_hours",
    "vehicle-stages": "vehicle-check_hours",
    "field-data": "field-by-20",
}
# The six policy pages are one script with one chart, so two of them stand for all.
ALIKE = ("age-replacement", "block-replacement", "on-condition", "pf-inspection")
DISTINCT_PAGES = [path for path in TITLES if path not in ALIKE]


def opening(server, path):
    query = "?view=A+budget+cut" * (path == "fleet")
    return f"{server.url}/{path.replace('compare', '')}{query}"
