from pmcore.tables.table import read_table


def table_of(data, **choices):
    """No word is familiar, as in a language that the reader does not know."""
    return read_table(data.encode() if isinstance(data, str) else data, lambda _: 0, **choices)


def texts_of(data, **choices):
    table = table_of(data, **choices)
    return {name: table.texts(name) for name in table.columns}
