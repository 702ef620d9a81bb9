"""One short script a page. The file names are the URL paths."""
