"""The visitor's records files, for any page: their `reading`, and the `shelf` that keeps them."""
