"""Bytes or a DataFrame → a `table` of `cells`, by way of `delimited`, `workbooks` or `frames`.

`dates` and `code_pages` settle spellings, `limits` the size, and `questions` what must be asked.
"""
