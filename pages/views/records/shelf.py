"""The visitor's records files: which one is shown, and how they are kept in the workspace.

Each file is two items of `work.records`: its bytes, and the answers about it. An answer that
changes therefore never sends the file to the browser again.
"""

import secrets
import time
from dataclasses import dataclass, field

from pages.kit import my_assets, state
from pages.kit.visit import Upload
from pages.views.records import plant, reading, stored_answers
from pmcore import InputError, Records
from pmcore._workspace import RecordsFile, Workspace
from pmcore.tables.limits import check_bytes

SOURCE = "records"
_ANSWERS = ".answers"


@dataclass
class _Shelf:
    work: Workspace | None = None
    uploads: dict[str, tuple[Upload, RecordsFile | None]] = field(default_factory=dict)
    """Each file that has been opened, with its answers as the workspace last held them."""
    shown: Upload | None = None
    example: Upload | None = None
    """The synthetic records that the user chose, until they turn to something else."""
    open_key: str = ""
    """The asset that was open when the page was last drawn."""


def _shelf() -> _Shelf:
    shelf, work = state.memory(_Shelf), state.visit().work
    if shelf.work is not work:
        vars(shelf).update(vars(_Shelf(work)))
    return shelf


def key_of(upload: Upload) -> str:
    """The key under which the workspace holds these records, or "" if it does not."""
    return next((key for key, (each, _) in _shelf().uploads.items() if each is upload), "")


def _restored(file: RecordsFile, said: RecordsFile | None) -> Upload:
    if said is None:
        return Upload(file.name, file.data)
    try:
        upload = stored_answers.from_plain(file.name, file.data, said.answers)
        reading.surveyed(upload).settings()
    except (*stored_answers.FAULTS, RecursionError):
        state.tell(
            f"The stored answers about {file.name} are damaged, so it is read afresh.", "warning"
        )
        return Upload(file.name, file.data)
    return upload


def _upload(key: str) -> Upload | None:
    uploads, files = _shelf().uploads, state.visit().work.records
    if key not in files:
        return None
    said = files.get(key + _ANSWERS)
    if key not in uploads or uploads[key][1] != said:
        uploads[key] = _restored(files[key], said), said
    return uploads[key][0]


def keep(upload: Upload) -> None:
    """Put the answers about these records into the workspace, if they have changed."""
    visit, key = state.visit(), key_of(upload)
    if key in visit.work.records and not visit.page.preview:
        said = RecordsFile(upload.name, b"", stored_answers.to_plain(upload))
        if said != _shelf().uploads[key][1]:
            visit.work.records[key + _ANSWERS] = said
            _shelf().uploads[key] = upload, said


def _keys_in_use() -> set[str]:
    assets = my_assets.assets()
    return state.remembered(
        "records in use", (id(assets), assets.edition), lambda: {each.records for each in assets}
    )


def waiting() -> Upload | None:
    """The latest records, as long as no asset uses them."""
    files = state.visit().work.records
    latest = max((key for key in files if not key.endswith(_ANSWERS)), default="")
    return None if latest in _keys_in_use() else _upload(latest)


def earlier(upload: Upload) -> Upload | None:
    """The latest other log with the same headers that an asset uses: last month's export."""
    own = key_of(upload)
    if not (own and (read := reading.surveyed(upload).reading) and read.headers):
        return None
    for key in sorted((key for key in _keys_in_use() if "" < key < own), reverse=True):
        if (other := _upload(key)) and other.reading and other.reading.headers == read.headers:
            return other
    return None


def drop_unused() -> None:
    files, used = state.visit().work.records, _keys_in_use()
    for key in [key for key in files if key.removesuffix(_ANSWERS) not in used]:
        del files[key]
        _shelf().uploads.pop(key, None)


def bring_forward(upload: Upload) -> None:
    """Show these records for as long as the open asset stays the same."""
    upload.beside, _shelf().example = state.visit().open_key, None
    keep(upload)


def _take(upload: Upload) -> None:
    try:
        check_bytes(len(upload.data))
    except InputError as error:
        state.tell(f"{upload.name}: {error}", "error")
        return
    drop_unused()
    # Keys sort by age, since the browser hands its items back in an order of its own.
    key = f"{time.time_ns():016x}{secrets.token_hex(2)}"
    upload.name = upload.name[:200]
    state.visit().work.records[key] = RecordsFile(upload.name, upload.data)
    _shelf().uploads[key] = upload, None
    bring_forward(upload)


def _follow_the_picker(shelf: _Shelf, own: Upload | None) -> None:
    entry, open_key = my_assets.opened(), state.visit().open_key
    if shelf.shown and shelf.open_key and shelf.shown.beside == shelf.open_key:
        shelf.shown.beside = None
        keep(shelf.shown)
    if entry and own and own.beside != open_key:
        own.group = entry.group
    shelf.open_key, shelf.example = open_key, None


def choose_what_to_show() -> None:
    """Take in what the user has just given, and tell `uploads.source` which records are shown."""
    shelf, visit, entry = _shelf(), state.visit(), my_assets.opened()
    own = _upload(entry.records) if entry else None
    if shelf.open_key != visit.open_key:
        _follow_the_picker(shelf, own)
    if (given := visit.uploads.get(SOURCE)) is not shelf.shown:
        if given is None and shelf.shown is waiting():
            drop_unused()
        elif given and given.synthetic and given.chosen:
            shelf.example = given
        elif given and given.chosen:
            _take(given)
    new = waiting()
    in_front = new if new and new.beside == visit.open_key else None
    if shown := shelf.example or in_front or own or new:
        visit.uploads[SOURCE] = shown
    elif given and given.chosen:
        del visit.uploads[SOURCE]


def note_shown(upload: Upload) -> None:
    _shelf().shown = upload


def is_of_open_asset(upload: Upload) -> bool:
    entry, key = my_assets.opened(), key_of(upload)
    return bool(entry and key and (entry.records, entry.group) == (key, upload.group))


def open_assets_records() -> Records | None:
    """The records of the open asset: only its own group, and only once they can be read."""
    if not ((entry := my_assets.opened()) and (upload := _upload(entry.records))):
        return None
    if reading.needs_confirming(upload, found := reading.surveyed(upload)):
        return None
    try:
        records = reading.records_of(upload, found)
        return plant.of_row(upload, records, entry.group)
    except InputError:
        return None
