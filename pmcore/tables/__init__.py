"""Bytes or a DataFrame → a `table` of `cells`, by way of `delimited`, `workbooks` or `frames`.

`dates` and `code_pages` settle spellings, `limits` the size, and `questions` what must be asked.
`_separators`, `_headers`, `_totals`, `_subtotals` and `_spills` each weigh one kind of evidence.
"""
