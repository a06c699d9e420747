"""Enter what arrived, what was worked or what was forecast, or take an entry back."""

import datetime as dt

import streamlit as st

from core.domain.actuals import ENOUGH_DAYS
from core.domain.centre import Centre
from core.domain.wording import counted
from core.report.learning import dates_to_come, records_sentences
from core.runs.looking_back import RECORDED
from core.workbook.files.source import Upload
from core.workbook.reading import Reading
from core.workbook.records import Records, read_records
from core.workbook.schema import ARRIVED, FORECAST, WORKED
from pages.widgets import choices, diary, pointing, services
from pages.widgets.messages import lines, show_warnings, showing_problems

_KINDS = {"What arrived": ARRIVED, "What each area got through": WORKED, "Past forecasts": FORECAST}
_HINTS = {
    ARRIVED: "In any layout that a forecast may have: one day, or a year.",
    WORKED: "With the headings Date, Work area, Items and Worker hours.",
    FORECAST: "Only needed for days whose forecast is not in the diary.",
}


def render(centre_id: str) -> None:
    left, right = st.columns([3, 2], gap="large")
    with left, showing_problems():
        _enter(centre_id)
    with right:
        _entered(centre_id)


def _enter(centre_id: str) -> None:
    past, centre = services.looking_back(centre_id), services.centres().load(centre_id).centre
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
    reading = pointing.offer(
        lambda taught: _read(name, data, label, taught, repr(taught)), centre, pointing.for_good(centre_id)
    )
    records, (warnings, assumptions) = reading.checked(), reading.findings.notes()
    if not records.is_dated:
        if not (
            date := st.date_input("These rows have no date. Which day were they?", None, max_value="today")
        ):
            return
        records = records.dated(date)
    lines(records_sentences(records, past.entered(records)))
    show_warnings([*dates_to_come(records, dt.date.today()), *warnings])
    if st.button("Record", type="primary"):
        past.record(records)
        st.session_state.update({"entries made": turn + 1, "just recorded": True})
        st.rerun()
    if assumptions:
        with st.expander(f"How it was read ({len(assumptions)})", expanded=True):
            lines(assumptions)


def _entered(centre_id: str) -> None:
    if not (dates := services.looking_back(centre_id).dates_with(*RECORDED)[::-1]):
        st.info(
            "Record what really happened, and Sortplan measures how far out your forecasts are, "
            f"and what each area gets through. After {ENOUGH_DAYS} days, it judges each plan's risk by them."
        )
        return
    date = st.selectbox(f"Entries, on {counted(len(dates), 'date')}", dates, format_func=choices.long_date)
    diary.list_entries(centre_id, [date], only=date)


@st.cache_resource(show_spinner="Reading", max_entries=2)
def _read(name: str, data: bytes, label: str, _centre: Centre, described: str) -> Reading[Records]:
    return read_records(_centre, Upload(name, data), _KINDS[label])
