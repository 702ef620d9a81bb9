"""The `paper_page` frame that the published models share, and the `field_views`."""
