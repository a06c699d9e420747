"""Download buttons.

Streamlit's own are served to anyone who has the address, and fail if the page is redrawn as they are
pressed. So the file travels over the window's own connection instead.
"""

import base64
import uuid
from collections.abc import Callable

import streamlit as st

_SAVE = """export default ({data}) => {
    if (window.sortplanSaved === data.click) return;
    window.sortplanSaved = data.click;
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(data.content), c => c.charCodeAt(0))]));
    link.download = data.name;
    link.click();
}"""
_WANTED = "wanted file"


def download(label: str, make: Callable[[], bytes], file_name: str, primary: bool = False) -> None:
    """The file is made only when it is asked for. It outlasts any redraw, and is saved once."""
    key = f"download {label} {file_name}"

    def ask() -> None:
        st.session_state[_WANTED] = key, {"name": file_name, "click": uuid.uuid4().hex}

    st.button(
        label, key=key, on_click=ask, icon=":material/download:", type="primary" if primary else "secondary"
    )
    wanted, file = st.session_state.get(_WANTED, ("", {}))
    with st.container(key=f"unseen-{key}"):
        if wanted == key:
            if "content" not in file:
                file["content"] = base64.b64encode(make()).decode("ascii")
            st.components.v2.component("save_file", js=_SAVE)(data=file)
