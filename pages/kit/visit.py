"""What is kept for one visitor."""

import secrets
from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pages.kit.results import Results
from pmcore import Records, Scenario
from pmcore._workspace import Workspace
from pmcore._workspace.contents import SETTINGS
from pmcore.forms import Form
from pmcore.records.reading import Reading

SCENARIO = "scenario"


@dataclass(eq=False)
class Upload:
    name: str
    data: bytes = field(repr=False)
    chosen: bool = True
    """False for the example that a page opens on."""
    synthetic: bool = False
    table_choices: dict[str, Any] = field(default_factory=dict)
    choices: dict[str, Any] = field(default_factory=dict)
    """Further keyword arguments for the function that reads the file."""
    answers: dict[str, Any] = field(default_factory=dict)
    """The answers entered to the questions about the file, until they are confirmed."""
    reading: Reading | None = None
    """The answers about a log, once the user has changed or confirmed any."""
    confirmed: bool = False
    group: str = ""
    """The part or machine that is shown. Empty for all together."""
    by_group: dict[str, dict[str, Any]] = field(default_factory=dict)
    beside: str | None = None
    """The key of the asset in place of whose own records these are shown."""

    @property
    def fit_choices(self) -> dict[str, Any]:
        """What the user has said about the group that is shown."""
        return self.by_group.setdefault(self.group, {})

    @property
    def table_key(self) -> tuple["Upload", str]:
        return self, repr(self.table_choices)


class Slider(NamedTuple):
    positions: Mapping[str, float]
    apply: Callable[[float], object]


class Offer(NamedTuple):
    """A message with a button, such as Undo, or the other meaning of a typed 1,500."""

    message: str
    label: str
    take: Callable[[], object]


@dataclass
class Preview:
    head: str = ""
    chart: dict[str, Any] | None = None


class PreviewEnds(Exception):
    """Stops a drag preview at the main chart or the first widget. The rest is drawn on release."""


@dataclass
class OpenPage:
    path: str
    forms: set[str] = field(default_factory=set)
    tab: str = ""
    results: Results = field(default_factory=Results)
    charts: int = 0
    """How many charts have been drawn in this run. The count gives each a stable key."""
    notices: list[tuple[str, str]] = field(default_factory=list)
    offer: Offer | None = None
    """The notices and the offer that are on screen."""
    question: str = ""
    live: Callable[[], None] | None = None
    sliders: dict[str, Slider] = field(default_factory=dict)
    frame: tuple[float, float] | None = None
    """The main chart's x range, which a drag keeps."""
    moved: object = None
    """The browser's latest report of a held slider."""
    preview: Preview | None = None
    behind: bool = False
    """Whether a step has changed the inputs since the results were drawn."""


@dataclass
class Storage:
    """What has passed between this visit and the browser's store."""

    visit: str = field(default_factory=lambda: secrets.token_hex(8))
    """Tells the browser when the server has begun afresh."""
    refusal: str = ""
    sent: dict[str, Any] = field(
        default_factory=lambda: {name: getattr(Workspace(), name) for name in SETTINGS}
    )
    """The settings and records files as they were last sent."""
    pending: dict[str, tuple[int, str | None]] = field(default_factory=dict)
    """The number and text of each change that the browser has not confirmed."""
    count: int = 0
    text: str = ""
    """What was last written into the page for the browser to store."""
    serial: int = 0
    """Counts those texts."""
    heard: int = 0
    """The number of the browser's last report."""
    forget: int = 0
    """The number of the last request to empty the store."""


@dataclass
class Visit:
    forms: dict[str, Form] = field(default_factory=lambda: {SCENARIO: Scenario()})
    origin: Scenario = field(default_factory=Scenario)
    """What Reset goes back to when no baseline is pinned."""
    opening: Scenario | None = None
    """The example that the last page opened on. None once the visitor has chosen a scenario."""
    bound_for: str = ""
    """The page to switch to on the next run, since a callback cannot switch pages."""
    presenting: bool = False
    offer: Offer | None = None
    runs: int = 0
    baseline: Scenario | None = None
    saved: list[Scenario] = field(default_factory=list)
    records: Records | None = None
    work: Workspace = field(default_factory=Workspace)
    """All that the browser keeps for the visitor."""
    storage: Storage = field(default_factory=Storage)
    open_key: str = ""
    """The key of the asset that the pages show. Empty for an example or somebody's link."""
    linked_key: str = ""
    """The asset that the link names, until the browser has said whether it is the visitor's."""
    linked_comparisons: tuple[Scenario | None, list[Scenario]] | None = None
    """The baseline and kept scenarios of a link, while they are shown in place of the visitor's."""
    own_links: dict[int, tuple[str, bool]] = field(default_factory=dict)
    """By the hash of each link written: the open asset, and whether the comparisons were own."""
    uploads: dict[str, Upload] = field(default_factory=dict)
    notices: list[tuple[str, str]] = field(default_factory=list)
    tabs: dict[str, str] = field(default_factory=dict)
    """The open tab on each page."""
    spans: dict[Hashable, tuple[float, float]] = field(default_factory=dict)
    """The ends of each slider, as typed values have widened it."""
    memories: dict[type, object] = field(default_factory=dict)
    """State that is not part of a link: one instance of each class given to `state.memory`."""
    link: dict[str, str] = field(default_factory=dict)
    """The link with which the visit began."""
    editions: Counter[str] = field(default_factory=Counter)
    """The number in each widget's key, which rises when the widget is replaced."""
    first_edition: int = field(default_factory=lambda: secrets.randbelow(10**9))
    """Differs by visit, or a widget would keep the value that it showed before a restart."""
    written: dict[str, str] = field(default_factory=dict)
    """The link last sent to the address bar."""
    page: OpenPage = field(default_factory=lambda: OpenPage(""))
    results: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)
    studies: dict[Hashable, Any] = field(default_factory=dict)

    @property
    def baseline_in_use(self) -> Scenario | None:
        """The pinned baseline. It is set aside while another of the visitor's assets is open."""
        pinned, shown = self.baseline, self.forms[SCENARIO]
        if self.open_key and pinned and isinstance(shown, Scenario) and pinned.name != shown.name:
            return None
        return pinned
