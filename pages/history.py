"""Every run: reopen, name, compare or delete."""

import datetime as dt

import pandas as pd
import streamlit as st

import app
from core.report import tables
from core.runs.backup import backup_bytes, has_anything, restore
from core.runs.history import Run
from core.runs.listing import history_table, lettered, line_up, planned_at
from core.workbook.files.source import Upload
from pages.views import compare
from pages.widgets import deleting, navigation, services, today
from pages.widgets.downloads import download
from pages.widgets.messages import lines, showing_problems

_MOST_BACKUP_MB = 1000


def render() -> None:
    history = services.history()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("History", anchor=False, width="stretch")
        _offer_restoring()  # first, since it is needed most when the history cannot be read
        if has_anything(history.database):
            name = f"sortplan-backup-{dt.date.today()}.zip"
            download("Download a backup", lambda: backup_bytes(history.database), name)
    deleting.say_what_was_done()
    runs = {run.id: run for run in history.listed()}
    if not runs:
        st.info("Nothing has been planned yet.")
        return
    picked = st.multiselect(
        "Choose a run to open, name or delete, or several to compare",
        list(runs),
        format_func=lambda key: (
            f"{runs[key].name} · {runs[key].date or 'no date'} · planned {planned_at(runs[key])}"
        ),
        max_selections=6,
    )
    if len(picked) == 1:
        _manage(runs[picked[0]])
    if len(picked) > 1:
        _compare([runs[key] for key in picked])
        return
    table = history_table(list(runs.values()), history.in_use())
    table.insert(0, "Open", [f"run?id={key}" for key in runs])
    st.dataframe(
        table, hide_index=True, column_config={"Open": st.column_config.LinkColumn("", display_text="Open")}
    )


def _offer_restoring() -> None:
    turn = st.session_state.setdefault("backups restored", 0)  # a new key closes it, and empties the box
    with st.popover("Restore a backup", icon=":material/settings_backup_restore:", key=f"restore {turn}"):
        st.caption(
            "It replaces all the centres and runs that are here, for everyone. "
            "Those are first moved to a folder of their own."
        )
        file = st.file_uploader("The backup (.zip)", key=f"backup {turn}", max_upload_size=_MOST_BACKUP_MB)
        if file and st.button("Replace everything with this backup", key=f"replace {turn}"):
            with showing_problems():
                contents, earlier = restore(services.history().database, Upload(file.name, file.getvalue()))
                services.forget_what_was_decoded()
                today.forget_what_was_decoded()
                kept = f" What was here before is kept in {earlier}." if earlier else ""
                deleting.say_next(f"Restored {file.name} ({contents}).{kept}")
                st.session_state["backups restored"] = turn + 1
                st.rerun()


def _manage(run: Run) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if st.button("Open", type="primary"):
            navigation.open_run(run.id)
        name = st.text_input("Name", run.name, key=f"name {run.id}", width=420)
        if st.button("Rename") and name.strip():
            services.history().rename(run.id, name.strip())
            st.rerun()
        is_chosen = run.id in services.history().in_use()
        going = "It has a day's plan. Any plan that was in force before it takes its place."
        if deleting.is_confirmed(
            "run", run.id, f"{run.name}, planned {planned_at(run)}", going if is_chosen else ""
        ):
            services.history().delete(run.id)
            deleting.say_next(f'"{run.name}" has been deleted.')
            st.rerun()


def _compare(runs: list[Run]) -> None:
    opened = [one for run in runs if (one := services.opened(run)).plans]
    if not opened:
        st.info("These runs have no plans yet.")
        return
    plans = lettered([one.plans for one in opened])
    lines(f"{chr(65 + i)}: {one.run.name}, planned {planned_at(one.run)}" for i, one in enumerate(opened))
    summary = pd.concat([tables.summary(one.result) for one in opened]).assign(Plan=list(plans))
    services.table(summary)
    compare.at_a_glance(plans)
    if line_up([one.day for one in opened]):
        compare.side_by_side(opened[0].day, plans)
    else:
        st.info("Their areas or periods differ, so their heatmaps cannot be lined up.")


if __name__ == "__main__":
    app.main()
