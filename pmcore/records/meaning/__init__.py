"""What a table's `columns` hold: `vocabulary` and `statuses` propose `candidates`, and
`layout_choice` and `roles` decide.
"""
