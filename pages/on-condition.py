from pages.views.scenario.policy_page import policy_page

policy_page("on-condition", kind="condition")
