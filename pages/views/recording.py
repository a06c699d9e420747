"""Enter what arrived, what was worked or what was forecast, and restore an earlier entry."""

import datetime as dt

import streamlit as st

from core.domain.actuals import ENOUGH_DAYS
from core.domain.centre import Centre
from core.domain.wording import counted
from core.report.records import dates_to_come, records_sentences
from core.runs.entries import Entries
from core.workbook.files.source import Upload
from core.workbook.records import Records, read_records
from core.workbook.schema import ARRIVED, FORECAST, WORKED
from pages.widgets import choices, gate, services
from pages.widgets.messages import lines, show_warnings, showing_problems

_KINDS = {"What arrived": ARRIVED, "What each area got through": WORKED, "Past forecasts": FORECAST}
_HINTS = {
    ARRIVED: "In any layout that a forecast may have: one day, or a year.",
    WORKED: "With the headings Date, Work area, Items and Worker hours.",
    FORECAST: "Only needed for days on which no plan was chosen here.",
}


def render(centre_id: str) -> None:
    entries = services.looking_back(centre_id).entries
    left, right = st.columns([3, 2], gap="large")
    with left, showing_problems():
        _enter(entries, services.centres().load(centre_id).centre)
    with right:
        _entered(entries)


def _enter(entries: Entries, centre: Centre) -> None:
    turn = st.session_state.setdefault("entries made", 0)  # a new key empties the boxes
    label = st.radio("What is it?", list(_KINDS), horizontal=True)
    st.caption(f"{_HINTS[_KINDS[label]]} A workbook with Arrived or Worked sheets is read whole.")
    file = st.file_uploader("Upload a file", key=f"record file {turn}")
    text = "" if file else st.text_area("Or paste from Excel, with the headings", key=f"record text {turn}")
    if st.session_state.pop("just recorded", False):
        st.success("Recorded.", icon=":material/check:")
    if not (file or text.strip()):
        st.button("Read the cells")  # leaving the box is all that it takes
        return
    name, data = (file.name, file.getvalue()) if file else ("Pasted cells", text.encode("utf-8", "replace"))
    records = _read(name, data, label, centre, repr(centre))
    if not records.is_dated:
        if not (
            date := st.date_input("These rows have no date. Which day were they?", None, max_value="today")
        ):
            return
        records = records.dated(date)
    lines(records_sentences(records, entries.in_force()))
    show_warnings([*dates_to_come(records, dt.date.today()), *records.warnings])
    if st.button("Record", type="primary"):
        entries.record(records, gate.user())
        st.session_state.update({"entries made": turn + 1, "just recorded": True})
        st.rerun()
    if records.assumptions:
        with st.expander(f"How it was read ({len(records.assumptions)})", expanded=True):
            lines(records.assumptions)


def _entered(entries: Entries) -> None:
    if not (listed := entries.listed()):
        st.info(
            "Record what really happened, and Sortplan measures how far out your forecasts are, "
            f"and what each area gets through. After {ENOUGH_DAYS} days, it judges each plan's risk by them."
        )
        return
    dates, in_force = (
        sorted({dt.date.fromisoformat(e.date) for e in listed}, reverse=True),
        entries.in_force(),
    )
    date = st.selectbox(f"Entries, on {counted(len(dates), 'date')}", dates, format_func=choices.long_date)
    for entry in (one for one in listed if one.date == str(date) and one.items is not None):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            counts = entry == in_force.get((entry.kind, entry.date))
            st.text(f"{entry}{'' if counts else ' (not in use)'}", width="stretch")
            action, hint = (entries.withdraw, "It can be restored.") if counts else (entries.restore, None)
            if st.button("Withdraw" if counts else "Restore", key=f"entry {entry.id} {counts}", help=hint):
                action(entry, gate.user())
                st.rerun()


@st.cache_resource(show_spinner="Reading", max_entries=2)
def _read(name: str, data: bytes, label: str, _centre: Centre, described: str) -> Records:
    return read_records(_centre, Upload(name, data), _KINDS[label])
