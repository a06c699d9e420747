"""A saved centre's forecast, typed in a grid that starts from its last similar day."""

import streamlit as st

from core.domain.centre import Workbook
from core.editing.day_tables import (
    forecast_columns,
    forecast_rows,
    has_volumes,
    understood_rows,
    with_typed_forecast,
)
from core.workbook.typed import Cells

from . import services
from .entered import Entered, ask_for_the_date
from .grid import Grid

_MOST_HEIGHT = "max(14rem, 100vh - 34rem)"  # leaves Plan the day in sight


def typed_forecast(entered: Entered, centre_id: str, workbook: Workbook) -> Workbook | None:
    """None until it has a volume. Raises InputError, after the grid is drawn, if a row needs mending."""
    key, columns = ("forecast", centre_id), forecast_columns(workbook.centre)

    def keep() -> tuple[Cells, ...] | None:
        """Gives the rows as they were typed."""
        if (grid := entered.grids.get(key)) and grid.is_edited:
            entered.change(typed=understood_rows(workbook.centre, grid.rows(len(columns))))
        grid = entered.grids.get(key)  # it has gone, if another window came first
        return grid.rows(len(columns)) if grid and grid.is_edited else entered.now.typed

    def start_again() -> None:
        entered.grids.pop(key, None)
        entered.change(typed=None)

    typed = keep()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        date = ask_for_the_date(entered)
        like, deliveries = services.looking_back(centre_id).to_type_over(date)
        with st.popover("Start again", disabled=typed is None):
            source = f"fill it from {like}" if like else "empty it"
            st.button(f"Discard what I typed, and {source}", on_click=start_again)
        st.button("Use a file instead", type="tertiary", on_click=lambda: entered.change(is_typing=False))
    if like and typed is None:
        st.caption(f"Filled from {like}. Type over what differs.")
    else:
        st.caption("A row for each delivery: when it arrives, and how many items.")
    rows = forecast_rows(workbook.centre, deliveries) if typed is None else typed
    if key not in entered.grids or (typed is None and entered.grids[key].opened_with != rows):
        entered.grids[key] = Grid(rows)
    entered.grids[key].draw("Forecast", columns, _MOST_HEIGHT, keep)
    return with_typed_forecast(workbook, rows, date) if has_volumes(rows) else None
