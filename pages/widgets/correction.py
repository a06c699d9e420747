"""The offer to correct today's forecast for a steady bias."""

import datetime as dt

import streamlit as st

from core.domain.centre import Workbook
from core.domain.scenario import with_biases_corrected
from core.learn.forecast import steady_biases
from core.report.learning import correction_sentence

from .intake import Intake


def corrected_if_wanted(given: Intake, date: dt.date | None) -> Workbook:
    workbook = given.workbook
    days = given.actuals.before(date or dt.date.today())
    if not (biases := steady_biases(workbook.centre, days)):
        return workbook
    st.text(correction_sentence(biases, len(days)))
    entered, this = given.entered, f"{given.source} for {date}"
    key = f"correct {entered.refills} {this}"
    is_wanted = st.checkbox("Correct this forecast for that", entered.now.corrected == this, key=key)
    if is_wanted != (entered.now.corrected == this):
        entered.change(corrected=this if is_wanted else "")
    return with_biases_corrected(workbook, biases) if is_wanted else workbook
