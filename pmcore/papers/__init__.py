"""A module for each published model, and their `rules` for the comparison."""
