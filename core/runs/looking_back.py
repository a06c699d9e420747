"""A saved centre's past: its entries, together with the runs that were chosen as each day's plan."""

import datetime as dt
from dataclasses import dataclass, replace

from ..domain.actuals import Actuals
from ..domain.centre import Centre, Delivery
from ..domain.past_days import past_days
from ..domain.plan import ALWAYS_SCORED
from ..domain.scenario import with_streams_scaled
from ..learn.hindsight import delayed_on
from ..report.words import plan_names
from .centres import Centres, saved_key
from .entries import Entries, under_new_names
from .history import History, Run, day_of
from .job import Kind
from .renames import NamesNow, renames_since

_SATURDAY = 5


@dataclass(frozen=True)
class Hindsight:
    """Items that a plan delays on the forecast, and would have delayed on what arrived."""

    name: str
    planned: float
    real: float


class LookingBack:
    def __init__(self, history: History, centre: str) -> None:
        self._history, self._centres, self.centre = history, Centres(history.database), centre
        self.entries = Entries(history.database, centre)

    def stamp(self) -> tuple[object, ...]:
        """It differs whenever `actuals` may."""
        latest = (
            "SELECT (SELECT max(id) FROM entries WHERE centre = ?1), max(id) FROM versions WHERE centre = ?1"
        )
        with self._history.database.open() as db:
            return *db.execute(latest, (self.centre,)).fetchone(), *self.chosen().items()

    def chosen(self) -> dict[dt.date, tuple[str, int]]:
        """The run of each date's plan, and the plan's place in it."""
        with self._history.database.open() as db:
            rows = db.execute(
                "SELECT date, run, plan FROM chosen WHERE centre = ?", (saved_key(self.centre),)
            )
            return {dt.date.fromisoformat(date): (run, plan) for date, run, plan in rows}

    def actuals(self) -> Actuals:
        """A forecast that has been entered comes before that of a chosen run. A deleted centre has none."""
        if not self._centres.versions(self.centre):
            return Actuals()
        records, centre = self.entries.read(), self._centres.load(self.centre).centre
        lacking = {d.date for d in records.arrived} - {d.date for d in records.forecast}
        forecast = list(records.forecast)
        for date, (run_id, _) in self.chosen().items():
            if date in lacking and (run := self._history.get(run_id)):
                forecast += (replace(d, date=date) for d in self._forecast_of(run, centre))
        return Actuals(past_days(forecast, records.arrived), records.worked)

    def similar_day(self, date: dt.date) -> tuple[dt.date, tuple[Delivery, ...]] | None:
        """The day to start a typed forecast from, with its mail: as last planned, or else as recorded."""
        records, key = self.entries.read(), saved_key(self.centre)
        runs = {
            dt.date.fromisoformat(day_of(run)): run
            for run in reversed(self._history.listed())
            if run.centre == key and run.parent is None
        }
        recorded = {d.date for d in (*records.forecast, *records.arrived) if d.date}
        like = min({*runs, *recorded}, key=lambda other: _unlikeness(date, other), default=None)
        if like is None:
            return None
        if like in runs:
            return like, self._forecast_of(runs[like], self._centres.load(self.centre).centre)
        forecast, arrived = (
            [d for d in rows if d.date == like] for rows in (records.forecast, records.arrived)
        )
        return like, tuple(forecast or arrived)

    def hindsight(self, date: dt.date) -> list[Hindsight]:
        """Of the date's chosen plan, the baseline and any Own plan. Empty if no plan was chosen."""
        run_id, place = self.chosen().get(date, ("", 0))
        if not (run := self._history.get(run_id)):
            return []
        job = self._history.job(run.id)
        result = self._history.outcome(run.id, job).result(job)
        names = self._names_now(run, self._centres.load(self.centre).centre)
        streams = {now: then for then, now in names.streams(job.day.streams).items()}
        areas = {now: then for then, now in names.areas(job.day.areas).items()}
        arrived = [
            replace(d, stream=streams.get(d.stream, d.stream), area=areas.get(d.area, d.area))
            for d in self.entries.read().arrived
            if d.date == date
        ]
        named = list(zip(plan_names(result), result.plans, strict=True))
        given = (pair for pair in named if pair[1].approach in ALWAYS_SCORED)
        shown = dict([named[place], *given])
        return [
            Hindsight(name, plan.delayed, delayed_on(job.workbook, job.day, plan, arrived))
            for name, plan in shown.items()
        ]

    def _forecast_of(self, run: Run, centre: Centre) -> tuple[Delivery, ...]:
        """As it was given: before any correction for bias, and before a re-plan knew better."""
        run = self._before_any_replan(run)
        workbook = self._history.workbook(run.id)
        given = with_streams_scaled(workbook, {stream: 1 / factor for stream, factor in workbook.corrections})
        return under_new_names(given.deliveries, self._names_now(run, centre))

    def _before_any_replan(self, run: Run) -> Run:
        earliest = run
        while parent := self._history.get(run.parent or ""):
            earliest, run = parent if run.kind == Kind.REPLAN else earliest, parent
        return earliest

    def _names_now(self, run: Run, centre: Centre) -> NamesNow:
        with self._history.database.open() as db:
            return NamesNow(centre, *(renames_since(db, self.centre, since) for since in (run.created, 0)))


def _unlikeness(date: dt.date, other: dt.date) -> tuple[bool, bool, bool, int]:
    """The same weekday is best, and then the same part of the week. Of those, the last before the date."""
    is_other_part = (date.weekday() >= _SATURDAY) != (other.weekday() >= _SATURDAY)
    return date.weekday() != other.weekday(), is_other_part, other > date, abs((date - other).days)
