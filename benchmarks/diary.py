"""How long a page takes to open, with 180 people and a year in the diary. It needs Chromium.

python -m benchmarks.diary

One week is planned in a hurry. Each week of the year gets its forecast, rota, plans, answers and records.
"""

import datetime as dt
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from core import read_workbook
from core.diary import steps
from core.diary.diary import Diary
from core.diary.given import Given
from core.diary.record import Answer, InForce
from core.diary.steps import Change
from core.domain.centre import Workbook
from core.domain.rota import seven_from
from core.runs import weeks
from core.runs.centres import saved_key
from core.runs.database import Database
from core.runs.diaries import Diaries, save_with_a_diary
from core.runs.history import History, State
from core.runs.in_force import standing
from core.runs.tasks import perform
from core.samples import SAMPLE_WEEK
from core.system.deadline import Deadline

from .dashboard import open_tab, served, timed

_WEEKS, _SECONDS = 52, 20
_VIEWS = ("Whom to tell", "Agency order", "How did we do?", "Forecast and rota", "Entries", "People")


def with_a_week(diary: Diary, sample: Workbook, plans: dict[dt.date, InForce], by: dt.timedelta) -> Change:
    rota = sample.centre.rota
    duties, away = (
        tuple(d._replace(date=d.date + by) for d in listed) for listed in (rota.duties, rota.away)
    )
    rota = replace(rota, dates=tuple(date + by for date in rota.dates), duties=duties, away=away)
    forecast = tuple(replace(d, date=d.date + by) for d in sample.deliveries if d.date)
    diary = Given("the sample", forecast, rota).step(diary).diary
    for date, plan in ((date + by, plan) for date, plan in plans.items()):
        agreed = {f"{person} {team}": Answer.AGREED for person, team in plan.overtime[1:]}
        plan = replace(plan, facts=diary.facts(date), is_draft=False)
        diary = steps.with_facts(
            diary, date, plan=plan, overtime=agreed, ordered=plan.needs, arrived=diary.on(date).forecast
        )
    return Change(diary)


def fill_a_year(home: Path) -> None:
    sample, history = read_workbook(SAMPLE_WEEK), History(Database(home))
    diaries, first = (
        Diaries(history.database, save_with_a_diary(history.database, "Sample", sample)),
        sample.dates[0],
    )
    job = weeks.diary_week_job(diaries, first, 10, None)
    run_id = history.add(job, "Sample, the week", saved_key(diaries.centre_id))
    history.claim(run_id, "")
    outcome = perform(job, Deadline.after(_SECONDS), lambda *_: None, home)
    history.report(run_id, "", outcome, State.FINISHED)
    run = history.get(run_id)
    assert run
    plans = dict(standing(history, diaries.read([first]), run, job, outcome).plans)
    for week in range(1 - _WEEKS, 1):
        by = dt.timedelta(weeks=week)
        diaries.take(
            partial(with_a_week, sample=sample, plans=plans, by=by), seven_from(first + by), "A week"
        )


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        fill_a_year(Path(home))
        with served(home) as page:
            for link, last in (
                ("The week", "Click someone's day"),
                ("Past days", "Entries, on"),
                ("Plan a day", "There is no forecast"),
            ) * 2:
                with timed(page, link):
                    page.get_by_role("link", name=link).first.click()
                    page.get_by_text(last).wait_for()
            page.get_by_role("link", name="The week").click()
            for name in _VIEWS:
                open_tab(page, name)
            with timed(page, "An earlier week"):
                page.get_by_role("button", name="Earlier").click()
                page.get_by_role("columnheader", name="Mon 22 Jun").wait_for()


if __name__ == "__main__":
    main()
