"""Plan many days and scenarios, and draw the paper's figures for them."""

import streamlit as st

import app
from core.runs.history import Run, State
from core.studies.results import how_far, load_results, read_results
from pages.views import study_figures, study_form
from pages.widgets import deleting, services
from pages.widgets.progress import wait_for

_NEW, _FROM_FILE = "new", "file"


def render() -> None:
    deleting.say_what_was_done()
    runs = {run.id: run for run in services.history().studies()}
    labels = {_NEW: "Start a new study"} | {key: f"{run.name} · {run.state}" for key, run in runs.items()}
    labels[_FROM_FILE] = "Open the results.csv of a study from the command line"
    options, wanted = list(labels), st.query_params.get("id", _NEW)
    key = st.selectbox(
        "Study",
        options,
        options.index(wanted) if wanted in labels else 0,
        format_func=labels.__getitem__,
        width=620,
    )
    st.query_params["id"] = key
    if key == _NEW:
        study_form.render()
    elif key in runs:
        _show(runs[key])
    elif file := st.file_uploader("results.csv"):
        study_figures.render(read_results(file.getvalue()))


def _show(run: Run) -> None:
    history = services.history()
    rows = load_results(history.study_folder(run.id))
    if run.is_active:
        wait_for(run)
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            design = services.job(run).study
            assert design
            st.text(f"{run.state.capitalize()}: {how_far(design, rows)}. {run.activity}", width="stretch")
            # Not callbacks, which would run before sign-in is checked.
            is_incomplete = run.state != State.FINISHED or (rows["status"] == "failed").any()
            if is_incomplete and st.button("Do what is missing", type="primary"):
                history.resume(run.id)
                st.rerun()
            if deleting.is_confirmed("study", run.id, run.name):
                history.delete(run.id)
                deleting.say_next(f'"{run.name}" has been deleted.')
                st.rerun()
    study_figures.render(rows)


if __name__ == "__main__":
    app.main()
