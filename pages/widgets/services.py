"""What outlives a browser session: the history, the dispatcher, and results already decoded."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core.diary.diary import Diary
from core.domain.actuals import Actuals
from core.domain.day import Day
from core.domain.plan import Approach, Plan, Result
from core.report.words import plan_names
from core.runs.centres import Centres, saved_id
from core.runs.database import Database, home
from core.runs.diaries import Diaries
from core.runs.dispatcher import Dispatcher
from core.runs.drafts import Drafts
from core.runs.history import History, Run
from core.runs.in_force import date_of, from_the_diary
from core.runs.job import Job, Kind, Outcome
from core.runs.looking_back import LookingBack

from . import gate, navigation

_NO_USE = ["select2d", "lasso2d", "autoScale2d", "sendDataToCloud", "sendChartToCloud"]
_ROW_PIXELS, _CELL_PIXELS, _LETTER_PIXELS = 35, 20, 6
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
    def date(self) -> dt.date:
        return date_of(self.run)

    @property
    def centre_id(self) -> str | None:
        """If its centre is saved, and so has a diary."""
        return saved_id(self.run.centre)

    @property
    def version(self) -> tuple[str, int]:
        """Changes whenever its plans do."""
        return self.run.id, self.run.revision

    @property
    def is_searching(self) -> bool:
        return self.run.is_active and self.run.kind != Kind.SCORE

    def named(self, approach: Approach) -> str | None:
        """The name of its first plan of that approach."""
        return next((name for name, plan in self.plans.items() if plan.approach is approach), None)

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


def drafts() -> Drafts:
    return Drafts(history().database)


def diaries(centre_id: str) -> Diaries:
    return Diaries(history().database, centre_id, gate.user())


def diary(centre_id: str, *dates: dt.date) -> Diary:
    """These dates, and those that bear on them."""
    return _diary(centre_id, min(dates), max(dates), diaries(centre_id).stamp())


def looking_back(centre_id: str) -> LookingBack:
    return LookingBack(diaries(centre_id))


def actuals(centre: str) -> Actuals:
    """Of a saved centre."""
    return _actuals(centre, looking_back(centre).stamp())


def forget_what_was_decoded() -> None:
    """After a restore, the same keys may stand for other values."""
    for cached in (_job, _outcome, _actuals, _diary):
        cached.clear()


def opened(run: Run) -> Opened:
    return Opened(run, _job(run.id), _outcome(run.id, run.revision))


def job(run: Run) -> Job:
    return _job(run.id)


def centre_name(run: Run) -> str:
    """A run of a centre that is not saved is named after its workbook."""
    return centres().names().get(saved_id(run.centre) or "", run.name)


def submit(job: Job, after: Run, name: str) -> str:
    if (centre_id := saved_id(after.centre)) and job.kind == Kind.PLAN:
        job = from_the_diary(job, diary(centre_id, date_of(after)), date_of(after))
    return history().add(job, name, after.centre, gate.user(), after.id)


def follow_up(job: Job, after: Run, what: str, view: str = "Plans") -> NoReturn:
    """Start a run that carries on from another, and go to it."""
    navigation.open_run(submit(job, after, f"{after.name.removesuffix(f', {what}')}, {what}"), view)


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def is_phone() -> bool:
    """The server is not told how wide a window is. Tablets' browsers do not call themselves Mobile."""
    agent = st.context.headers.get("User-Agent", "")
    return "Mobile" in agent and "iPad" not in agent


def table(frame: pd.DataFrame, missing: str | None = None, rows: int = 10) -> None:
    """With thousands separators. `missing` is shown where there is no value. Beyond its `rows` it scrolls."""
    numbers = {
        name: st.column_config.NumberColumn(format="localized") for name in frame.select_dtypes("number")
    }
    times = {name: st.column_config.TimeColumn(format="HH:mm") for name in ("From", "To")}
    height = _height(frame, rows)
    st.dataframe(frame, height=height, hide_index=True, column_config=numbers | times, placeholder=missing)


def table_by_name(frame: pd.DataFrame, rows: int) -> None:
    """Each column is as wide as its longest text, and the first stays in sight."""
    columns = {
        name: st.column_config.Column(
            width=_CELL_PIXELS + _LETTER_PIXELS * max(len(str(text)) for text in (name, *frame[name])),
            pinned=name == frame.columns[0],
        )
        for name in frame.columns
    }
    st.dataframe(frame, height=_height(frame, rows), hide_index=True, column_config=columns)


def chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, key=key, config=CHART_CONFIG)


def _height(frame: pd.DataFrame, rows: int) -> int:
    return _ROW_PIXELS * (1 + min(rows, max(1, len(frame)))) + 3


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


@st.cache_resource(show_spinner=False, max_entries=4)
def _actuals(centre: str, stamp: tuple[object, ...]) -> Actuals:
    return looking_back(centre).actuals()


@st.cache_resource(show_spinner=False, max_entries=8)
def _diary(centre_id: str, first: dt.date, last: dt.date, stamp: tuple[int, int, int]) -> Diary:
    return diaries(centre_id).read([first, last])
