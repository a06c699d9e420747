"""A table whose cells can be pressed."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import streamlit as st

from . import assets


class Press(NamedTuple):
    """`name` says what it is about, for a screen reader, and must be the only one in its table."""

    text: str
    name: str
    action: Callable[[], object]
    look: str = ""


Cell = str | Sequence[Press]


def table(name: str, headings: Sequence[str], rows: Sequence[Sequence[Cell]], most_rows: int = 0) -> None:
    """A press acts on what was on show when it was made. Beyond `most_rows`, or the window, it scrolls."""
    actions = {
        press.name: press.action for row in rows for cell in row for press in cell if isinstance(press, Press)
    }

    def take() -> None:
        if action := actions.get(st.session_state[name].pressed):
            action()

    def pieces(cell: Cell) -> list[tuple[str, str, str]]:
        return [(cell, "", "")] if isinstance(cell, str) else [(one.text, one.name, one.look) for one in cell]

    data = {"name": name, "headings": list(headings), "rows": [list(map(pieces, row)) for row in rows]}
    assets.component("marking")(data=data | {"mostRows": most_rows}, key=name, on_pressed_change=take)
