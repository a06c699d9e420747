"""How long Today takes to show an event and to offer its choices: one delivery is late, and more is expected.

python -m benchmarks.today [--cases small_week,mail_centre_week] [--hours 10,19] [--seeds 1,2,3]
"""

import argparse
import datetime as dt
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from core.diary.diary import Diary
from core.diary.events import Event, Happening
from core.diary.on_the_day import reporting
from core.domain.actuals import Actuals
from core.domain.centre import MailRecord
from core.domain.plan import Approach
from core.runs import today
from core.runs.centres import saved_key
from core.runs.database import Database
from core.runs.diaries import Diaries, save_with_a_diary
from core.runs.history import History, State
from core.runs.in_force import standing
from core.runs.job import Job, Outcome
from core.runs.tasks import perform
from core.solve.warm_up import warm_up
from core.system.deadline import Deadline
from core.today import figures, offers
from core.today.moment import Moment

from .cases import sample

_MINUTES_LATE, _PERCENT_MORE, _PLANNING_SECONDS = 90, 20, 45


def done(job: Job) -> Outcome:
    return perform(job, Deadline.after(job.request.seconds), lambda *_: None, Path())


def with_a_plan_in_force(history: History, case: str) -> tuple[Diary, dt.date]:
    workbook = sample(case)
    diaries = Diaries(history.database, save_with_a_diary(history.database, case, workbook))
    date = workbook.dates[0]
    job = today.day_job(diaries.read([date]), date, Actuals())
    job = replace(
        job, request=replace(job.request, approaches=(Approach.LEX1,), time_limit=_PLANNING_SECONDS)
    )
    run_id, outcome = history.add(job, case, saved_key(diaries.centre_id)), done(job)
    history.claim(run_id, "")
    history.report(run_id, "", outcome, State.FINISHED)
    run = history.get(run_id)
    assert run
    choosing = standing(history, diaries.read([date]), run, job, outcome).choosing()
    return diaries.take(choosing.step, choosing.dates, choosing.about), date


def measure(history: History, diary: Diary, date: dt.date, hour: int, seeds: list[int]) -> None:
    due, plan = list(figures.deliveries_due(diary, date)), diary.on(date).plan
    assert plan
    area, due_at = due[figures.likely_delivery(diary, due, None, 60 * (hour - 1))]
    for event in (
        Event(Happening.LATE, due_at, _MINUTES_LATE, area),
        Event(Happening.MORE, 60 * hour, _PERCENT_MORE),
    ):
        diary = reporting(date, event).step(diary).diary
    in_force, began = today.load_plan_in_force(history, plan, date), time.monotonic()
    moment = Moment.of(diary.grid, date, dt.datetime.combine(date, dt.time(hour)))
    floor = today.floor_of(diary, moment, in_force, MailRecord())
    assert floor and figures.figures(floor)
    print(f"At {hour}:00, the replay takes {time.monotonic() - began:.1f} s")
    for seed in seeds:
        job, began = (
            replace(today.choices_job(floor), request=replace(floor.request, seed=seed)),
            time.monotonic(),
        )
        rows = offers.replans(job.workbook.centre, job.day, done(job).plans)
        listed = "; ".join(
            f"{r.cost}, {r.late} late, {r.odds}{' (recommended)' * r.is_recommended}" for r in rows
        )
        print(f"  {time.monotonic() - began:.1f} s: {listed}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.today", description=__doc__)
    for option, usual in (("cases", "small_week,mail_centre_week"), ("hours", "10,19"), ("seeds", "1,2,3")):
        parser.add_argument(f"--{option}", default=usual, type=lambda text: text.split(","))
    arguments = parser.parse_args()
    warm_up()
    for case in arguments.cases:
        print(case)
        with tempfile.TemporaryDirectory() as folder:
            history = History(Database(Path(folder)))
            diary, date = with_a_plan_in_force(history, case)
            for hour in arguments.hours:
                measure(history, diary, date, int(hour), [int(seed) for seed in arguments.seeds])


if __name__ == "__main__":
    main()
