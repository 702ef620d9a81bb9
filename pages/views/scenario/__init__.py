"""The shared scenario's `sidebar`, `meeting` tools, `policy_page` and `takeaway`."""
