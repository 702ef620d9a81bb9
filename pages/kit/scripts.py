"""The scripts in `pages/web`, as components. Their addresses change with their content."""

import hashlib
import json
from collections.abc import Callable
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any

import streamlit as st

from pages.kit import internals

_FOLDER = Path(__file__).resolve().parents[1] / "web"
_CONTENT = b"".join(path.read_bytes() for path in sorted(_FOLDER.glob("*.js")))
_OURS = internals.served(f"web{hashlib.sha256(_CONTENT).hexdigest()[:8]}", str(_FOLDER))
_PLOTLY = internals.served(f"plotly{version('plotly')}", str(files("plotly") / "package_data"))
# Streamlit resends a component's code with every update, so the code only imports the script.
_STUB = """const script = import(new URL("%s/%s.js", document.baseURI));
export default async c => (await script).default(c, JSON.parse(new TextDecoder().decode(c.data)));
"""

available = bool(_OURS and _PLOTLY)


def component(name: str) -> Callable[..., Any]:
    mount = st.components.v2.component(name, js=_STUB % (_OURS, name), isolate_styles=False)

    def show(key: str, content: dict[str, Any], **options: Any) -> Any:
        content = content | {"library": f"{_PLOTLY}/plotly.min.js"}
        data = json.dumps(content, separators=(",", ":"), allow_nan=False).encode()
        return mount(key=key, data=data, **options)

    return show
