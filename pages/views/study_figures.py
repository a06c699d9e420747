"""A study's box plots."""

import pandas as pd
import streamlit as st

from core.report.words import BASELINE_CAVEAT
from core.studies.boxes import FACTORS, box_chart, study_boxes, study_excel
from core.studies.results import drafts_sentences, medians
from pages.widgets import services
from pages.widgets.downloads import download
from pages.widgets.messages import show_warnings


def render(rows: pd.DataFrame) -> None:
    failed = rows[rows["status"] == "failed"].drop_duplicates(["date", "error"])
    show_warnings([f"{row.date}: {row.error}" for row in failed.itertuples()], "Days that failed")
    show_warnings(drafts_sentences(rows), "Drafts")
    if len(failed) == len(rows) or rows["workers"].isna().all():
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        levels = {
            factor: st.selectbox(
                label,
                sorted(rows[factor].unique()),
                format_func="{:g}".format,
                width=220,
                help="Held at this level while the others vary.",
            )
            for factor, label in FACTORS.items()
            if rows[factor].nunique() > 1
        }
        figures = study_boxes(rows, levels)
        download("Download Excel", lambda: study_excel(rows, figures), "sortplan-study.xlsx", primary=True)
    for first in range(0, len(figures), 2):
        for column, boxes in zip(st.columns(2, gap="large"), figures[first : first + 2], strict=False):
            with column:
                st.markdown(f"**{boxes.title}**")
                services.chart(box_chart(boxes), boxes.title)
    st.markdown("**Medians**")
    services.table(medians(rows))
    st.caption(
        "Each box spans the middle half of the days. "
        f"A gap is the share of a figure that might yet be saved. {BASELINE_CAVEAT}"
    )
