from pages.views.scenario.policy_page import policy_page

policy_page("failure-finding", kind="hidden")
