"""The warning, ahead of any view, that a plan leaves mail for want of a target."""

import streamlit as st

from core.planning.checks.targets import areas_to_target
from core.report.standings import unsorted_sentences
from core.runs import follow_ups
from core.runs.centres import saved_id

from . import choices, gate, services
from .services import Opened


def warn_of_unsorted_mail(opened: Opened) -> None:
    if not (said := unsorted_sentences(opened.day, opened.plans, choices.current_plan(opened))):
        st.container(key="unseen-unsorted")  # so that what follows keeps its place, and the keyboard's focus
        return
    headline, cause = said
    centre = saved_id(opened.run.centre)
    with st.container(border=True, gap="xsmall"):
        st.error(f"**{headline}**", icon=":material/error:")
        st.text(cause)
        with st.container(horizontal=True, vertical_alignment="center"):
            is_wanted = st.button(
                "Add the targets and plan again",
                type="primary",
                help="All mail must then be finished by the end of the day. This run stays in History.",
            )
            is_saved = centre in services.centres().names()
            saving = is_saved and st.checkbox("Add them to the saved centre too", value=True)
            if not is_saved:
                st.caption("Your workbook is not changed. Its Priorities sheet is where they belong.")
    if is_wanted:
        if centre and saving:
            services.centres().add_targets(centre, areas_to_target(opened.day), gate.user())
        services.history().stop(opened.run.id)
        services.follow_up(
            follow_ups.finish_all_mail(opened.job, opened.outcome.plans), opened.run, "with targets"
        )
