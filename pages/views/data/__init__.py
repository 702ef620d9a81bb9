"""Your data: the `reading` of a file, the `fit_choice`, and the results of a fit or a history."""
