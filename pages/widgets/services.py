"""What outlives a browser session: the history, the dispatcher, and results already decoded."""

from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core.domain.day import Day
from core.domain.plan import Plan, Result
from core.people.lines import Line
from core.people.roster import make_roster
from core.report.words import plan_names
from core.runs.centres import Centres
from core.runs.database import Database, home
from core.runs.dispatcher import Dispatcher
from core.runs.history import History, Run
from core.runs.job import Job, Outcome

from . import gate, navigation

_NO_USE = ["select2d", "lasso2d", "autoScale2d", "sendDataToCloud", "sendChartToCloud"]
CHART_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": _NO_USE}


@dataclass(frozen=True)
class Opened:
    """A run with its input and its plans."""

    run: Run
    job: Job
    outcome: Outcome

    @property
    def day(self) -> Day:
        return self.job.day

    @property
    def result(self) -> Result:
        return self.outcome.result(self.job)

    @property
    def plans(self) -> dict[str, Plan]:
        return dict(zip(plan_names(self.result), self.outcome.plans, strict=True))


def dispatcher() -> Dispatcher:
    return _dispatcher(home())


def history() -> History:
    return dispatcher().history


def centres() -> Centres:
    return Centres(history().database)


def opened(run: Run) -> Opened:
    return Opened(run, _job(run.id), _outcome(run.id, run.revision))


def roster(opened: Opened, plan_name: str) -> list[Line]:
    return _roster(opened, (opened.run.id, opened.run.revision), plan_name)


def submit(job: Job, after: Run, name: str) -> str:
    return history().add(job, name, after.centre, gate.user(), after.id)


def follow_up(job: Job, after: Run, what: str, view: str = "Plans") -> NoReturn:
    """Start a run that carries on from another, and go to it."""
    navigation.open_run(submit(job, after, f"{after.name.removesuffix(f', {what}')}, {what}"), view)


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def table(frame: pd.DataFrame, missing: str | None = None) -> None:
    """With thousands separators. `missing` is shown where there is no value."""
    numbers = {
        name: st.column_config.NumberColumn(format="localized") for name in frame.select_dtypes("number")
    }
    times = {name: st.column_config.TimeColumn(format="HH:mm") for name in ("From", "To")}
    st.dataframe(frame, hide_index=True, column_config=numbers | times, placeholder=missing)


def chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config=CHART_CONFIG)


@st.cache_resource(show_spinner=False)
def _dispatcher(folder: Path) -> Dispatcher:
    started = Dispatcher(History(Database(folder)))
    started.start()
    return started


@st.cache_resource(show_spinner=False, max_entries=16)
def _job(run_id: str) -> Job:
    return history().job(run_id)


@st.cache_resource(show_spinner=False, max_entries=16)
def _outcome(run_id: str, revision: int) -> Outcome:
    return history().outcome(run_id, _job(run_id))


@st.cache_resource(show_spinner="Placing people", max_entries=16)
def _roster(_opened: Opened, version: tuple[str, int], plan_name: str) -> list[Line]:
    return make_roster(_opened.day, _opened.plans[plan_name])
