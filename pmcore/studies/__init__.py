"""Questions about one asset.

The `comparison` of criteria, `standings` of scenarios, `strategies`, `modes` of failing,
`sensitivity`, `uncertainty` of a fit, and `outlook`.
"""
