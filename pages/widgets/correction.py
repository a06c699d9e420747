"""The offer to correct today's forecast for a steady bias."""

import datetime as dt

import streamlit as st

from core.domain.centre import Workbook
from core.domain.scenario import with_biases_corrected
from core.learn.forecast import steady_biases
from core.report.learning import correction_sentence

from . import services
from .intake import Intake


def corrected_if_wanted(given: Intake, date: dt.date | None) -> Workbook:
    workbook = given.workbook
    days = (services.actuals(given.name) if given.is_saved else workbook.actuals).before(
        date or dt.date.today()
    )
    if not (biases := steady_biases(workbook.centre, days)):
        return workbook
    st.text(correction_sentence(biases, len(days)))
    is_wanted = st.checkbox(
        "Correct this forecast for that", key=f"correct {given.centre} {given.source} {date}"
    )
    return with_biases_corrected(workbook, biases) if is_wanted else workbook
