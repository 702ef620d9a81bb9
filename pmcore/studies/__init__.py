"""Questions about one asset: `comparison`, `sensitivity` and `uncertainty`."""
