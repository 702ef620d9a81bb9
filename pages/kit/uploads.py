"""Getting a table from the visitor, and the choices about how to read it."""

from collections.abc import Callable, Container, Mapping
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import controls, internals, state
from pages.kit.binding import bound
from pages.kit.visit import Upload
from pmcore.sheets import Sheet, to_csv, to_xlsx
from pmcore.tables import code_pages, delimited
from pmcore.tables.limits import MOST_BYTES
from pmcore.tables.table import DECIMAL_MARKS, sheet_names

internals.keep_uploads_in_memory(max(MOST_BYTES, st.get_option("server.maxUploadSize") << 20) * 2)

PASTED = "Pasted rows"
_FOUND = "As found"


def file_picker(
    label: str,
    key: str,
    take: Callable[[str, bytes], object],
    removed: Callable[[], object] | None = None,
) -> None:
    def picked() -> None:
        if file := st.session_state[key]:
            take(file.name, file.getvalue())
        elif removed:
            removed()

    st.file_uploader(label, key=key, on_change=state.guarded(picked))


def example(name: str, sheet: Callable[[], Sheet], chosen: bool = True) -> Upload:
    return Upload(f"{name} (synthetic)", to_csv(sheet()), chosen, synthetic=True)


def source(
    key: str, label: str, samples: Mapping[str, Callable[[], Sheet]], template: Sheet
) -> Upload:
    """Draws the ways to give a table, and returns the last one given, or else the first example."""
    uploads = state.visit().uploads
    if key not in uploads:
        uploads[key] = example(*next(iter(samples.items())), chosen=False)

    def take(name: str, data: bytes) -> None:
        uploads[key] = Upload(name, data)

    def take_example(name: str | None) -> None:
        if name:
            uploads[key] = example(name, samples[name])

    file_picker(label, f"{key}-file", take, partial(uploads.pop, key))
    fold = st.expander("Paste, examples and template", key=f"fold-{key}", on_change="rerun")
    if fold.open:
        with fold:
            upload = uploads[key]
            pasted = upload.data.decode() if upload.name == PASTED else ""
            paste = bound(
                f"{key}-paste",
                pasted,
                lambda text: take(PASTED, text.encode()) if text.strip() else uploads.pop(key),
            )
            st.text_area("Paste rows, with their header", pasted, **paste)
            names = {name: name for name in samples}
            controls.select(f"{key}-example", "Synthetic examples", names, None, take_example)
            if upload.synthetic:
                controls.download("This example (CSV)", lambda: upload.data, f"{key}-example.csv")
            controls.download(
                "Template (xlsx)", partial(to_xlsx, [template]), f"{key}-template.xlsx"
            )
            controls.download("Template (CSV)", partial(to_csv, template), f"{key}-template.csv")
    return uploads[key]


def optional(choices: dict[str, Any], name: str, label: str, options: Mapping[Any, str]) -> None:
    """Draws a choice about reading the file, which is automatic unless the user sets it."""

    def apply(value: Any) -> None:
        choices[name] = None if value == _FOUND else value

    value = _FOUND if choices.get(name) is None else choices[name]
    controls.select(f"reading-{name}", label, {_FOUND: _FOUND, **options}, value, apply)


def table_choices(upload: Upload, asked: Container[str] = ()) -> None:
    """Draws the choices about reading a table, except those `asked` elsewhere on the page."""
    sheets = state.remembered("sheets", upload, partial(sheet_names, upload.data))
    offered: dict[str, tuple[str, Mapping[Any, str]]] = (
        {"sheet": ("Sheet", {name: name for name in sheets})}
        if sheets
        else {
            "encoding": ("Encoding", {name: name for name in code_pages.ENCODINGS}),
            "separator": ("Separator", delimited.SEPARATORS),
        }
    )
    rows = {0: "No header"} | {number: f"Row {number}" for number in range(1, 101)}
    offered |= {"header_row": ("Header", rows), "decimal": ("Decimal mark", DECIMAL_MARKS)}
    with st.container(horizontal=True):
        for name in (name for name in offered if name not in asked):
            optional(upload.table_choices, name, *offered[name])
