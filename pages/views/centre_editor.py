"""Edit a centre's tables, with the workbook's checks and the centre's map beside them."""

from collections.abc import Sequence

import streamlit as st

from core.editing.checking import Checked, check_draft
from core.editing.draft import with_targets_of
from core.planning.checks.centre import Cautions, centre_cautions
from core.planning.checks.targets import with_targets
from core.report.charts.centre_map import route_map
from core.runs.centres import SavedMeanwhile, Version
from core.runs.database import moment_text
from core.runs.drafts import KeptDraft
from core.workbook.findings import Located
from core.workbook.schema import AREAS, BY_NAME, MAPPINGS, PRIORITIES, STREAMS
from pages.widgets import gate, services
from pages.widgets.centre_grid import Editing, editing_of, grid
from pages.widgets.messages import lines, show_problems, showing_problems

_MOST_LISTED = 12


def render(kept: KeptDraft) -> None:
    editing = editing_of(kept)
    checked, cautions = _checked(editing.kept, editing.kept.id, editing.kept.revision)
    is_saving = _heading(editing, checked)
    with st.container(), showing_problems():
        _news(editing, is_saving)
    _choose_table(editing, checked)
    left, right = st.columns([2, 1], gap="medium")
    with left:
        here = [error for error in checked.errors if error.problem.sheet == editing.table.schema.name]
        grid(editing, {row for error in here for row in error.rows})
    with right:
        _checks(editing, checked, cautions)
    _map(editing, checked)


def _heading(editing: Editing, checked: Checked) -> bool:
    """Returns whether Save was pressed."""
    kept = editing.kept
    with st.container(horizontal=True, vertical_alignment="center"):
        if kept.opened:
            st.text(f"Editing {kept.name}")
        else:
            key = f"name {kept.id}"
            st.text_input(
                "Name for this centre",
                kept.name,
                key=key,
                on_change=lambda: editing.rename(st.session_state[key]),
                placeholder="Name for this centre",
                label_visibility="collapsed",
                width=300,
            )
        st.caption("Every edit is kept as you go. Plans use it once you save.", width="stretch")
        if st.button("Leave for now", type="tertiary"):
            _leave()
        with st.popover("Discard", icon=":material/delete:"):
            if st.button("Discard these edits for good", key=f"discard {kept.id}"):
                services.drafts().discard(kept.id)
                _leave()
        return st.button("Save the centre", type="primary", disabled=bool(checked.errors))


def _news(editing: Editing, is_saving: bool) -> None:
    if editing.trouble:
        show_problems(editing.trouble)
        editing.trouble = None
    for other in services.drafts().others_editing(editing.kept):
        by = f" by {other.owner}" if other.owner else ""
        st.text(f"This centre has other unsaved edits, made {moment_text(other.saved)}{by}.")
    if is_saving:
        _save(editing, None)
    if clash := editing.clash:
        with st.container(border=True):
            st.warning("Somebody else has saved this centre since you opened it.", icon=":material/warning:")
            st.text(
                f"{clash}. If you save over it, their changes are undone, and their version can be restored."
            )
            if st.button("Save mine over theirs"):
                _save(editing, clash)
                st.rerun()


def _save(editing: Editing, over: Version | None) -> None:
    try:
        centre_id = services.drafts().finish(editing.kept, gate.user(), over)
    except SavedMeanwhile as error:
        editing.clash = error.latest
        return
    st.session_state["just saved"] = st.session_state["centre to plan"] = centre_id
    _leave()


def _leave() -> None:
    st.query_params.clear()
    st.rerun()


def _choose_table(editing: Editing, checked: Checked) -> None:
    faulty = {error.problem.sheet for error in checked.errors}
    st.session_state.table = editing.table.schema.name
    st.segmented_control(
        "Table",
        list(editing.kept.draft.tables),
        format_func=lambda name: f"{name} :red[:material/error:]" if name in faulty else name,
        required=True,
        key="table",
        on_change=lambda: editing.open(BY_NAME[st.session_state.table]),
        label_visibility="collapsed",
    )


def _verdict(editing: Editing, checked: Checked, cautions: Cautions) -> None:
    draft = editing.kept.draft
    if not draft.table(MAPPINGS).rows:
        st.caption("Fill in Shifts, Work areas, Streams and Mappings, in turn. Then look over Priorities.")
    if count := len(checked.errors):
        st.error(
            f"{'One thing needs' if count == 1 else f'{count} things need'} mending.", icon=":material/error:"
        )
    elif cautions.untargeted:
        st.warning("Some mail has no target, so a plan may leave it unsorted.", icon=":material/warning:")
        if st.button("Add the targets", help="All mail must then be finished by the end of the last shift."):
            centre = with_targets(checked.workbook.centre, cautions.untargeted)
            editing.replace_with(with_targets_of(draft, centre), PRIORITIES)
            st.rerun()
    elif cautions.unrouted:
        st.warning("Some mail has no route yet. Give it one under Mappings.", icon=":material/warning:")
    else:
        st.success("Nothing needs mending.", icon=":material/check:")
    if draft.gives_targets and editing.table.schema in (AREAS, PRIORITIES):
        st.caption(
            "Each new work area gets a target under Priorities: to be clear by the end of the last shift. "
            "So all mail is finished by the end of the day. Add rows there for what must be done sooner."
        )


def _checks(editing: Editing, checked: Checked, cautions: Cautions) -> None:
    with st.container():
        _verdict(editing, checked, cautions)
    warnings = [*checked.warnings, *map(Located, cautions.warnings)]
    if not (checked.errors or warnings or checked.assumptions):
        return
    with st.container(height=330, border=False):
        _point_at(editing, checked.errors, "error")
        if warnings:
            st.markdown(f"**Worth checking ({len(warnings)})**")
            _point_at(editing, warnings, "warning")
        if checked.assumptions:
            st.markdown("**How it is read**")
            lines(found.by_row for found in checked.assumptions)


def _point_at(editing: Editing, found: Sequence[Located], kind: str) -> None:
    """Those of the table on show come first."""
    listed = sorted(found, key=lambda one: one.problem.sheet != editing.table.schema.name)
    for i, one in enumerate(listed[:_MOST_LISTED]):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.text(str(one.by_row), width="stretch")
            if schema := BY_NAME.get(one.problem.sheet):
                st.button("Show", key=f"{kind} {i}", on_click=editing.open, args=(schema, one.rows or None))
    lines(one.by_row for one in listed[_MOST_LISTED:])


def _map(editing: Editing, checked: Checked) -> None:
    if not checked.workbook.centre.areas:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Map**", width="content")
        stream = st.selectbox(
            "Stream on the map",
            editing.kept.draft.names(STREAMS),
            None,
            placeholder="All streams",
            label_visibility="collapsed",
            key="stream on the map",
            width=300,
        )
    drawing = route_map(checked.workbook.centre, stream)
    with st.container(key=f"map {hash(drawing)}"):  # afresh, since a redrawn map can lose its boxes
        st.graphviz_chart(drawing, alt="The routes between the work areas")


@st.cache_resource(show_spinner=False, max_entries=8)
def _checked(_kept: KeptDraft, draft_id: str, revision: int) -> tuple[Checked, Cautions]:
    checked = check_draft(_kept.draft)
    return checked, Cautions() if checked.errors else centre_cautions(checked.workbook)
