"""Download buttons."""

import base64
import uuid
from collections.abc import Callable
from typing import Literal

import streamlit as st

from core.access import Access

from . import gate

_SAVE = """export default ({data}) => {
    if (window.sortplanSaved === data.click) return;
    window.sortplanSaved = data.click;
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(data.content), c => c.charCodeAt(0))]));
    link.download = data.name;
    link.click();
}"""
_ICON = ":material/download:"


def download(label: str, make: Callable[[], bytes], file_name: str, primary: bool = False) -> None:
    """The file is made only when it is asked for."""
    kind: Literal["primary", "secondary"] = "primary" if primary else "secondary"
    if gate.mode() is Access.OPEN:
        st.download_button(label, make, file_name, on_click="ignore", icon=_ICON, type=kind)
    elif st.button(label, icon=_ICON, type=kind):
        # Streamlit serves its own downloads to anyone who has the address. This one travels
        # over the signed-in connection instead.
        content = base64.b64encode(make()).decode("ascii")
        save = st.components.v2.component("save_file", js=_SAVE)
        save(data={"content": content, "name": file_name, "click": uuid.uuid4().hex}, width="content")
