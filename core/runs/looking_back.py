"""A saved centre's past, from its diary: what was forecast, what happened, and how its plans fared."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ..diary.diary import Diary
from ..diary.given import Given
from ..diary.steps import Change, take_in, with_facts
from ..domain.actuals import Actuals
from ..domain.centre import Delivery, MailRecord
from ..domain.clock import short_date
from ..domain.past_days import past_days
from ..domain.plan import ALWAYS_SCORED
from ..domain.problems import InputError
from ..domain.wording import counted
from ..learn.hindsight import delayed_on
from ..learn.to_come import DAYS_REMEMBERED, still_to_come
from ..report.words import plan_names
from ..workbook.records import Records
from .diaries import Diaries
from .history import History
from .renames import NamesNow, renames_since
from .weeks import day_job

_SATURDAY = 5
RECORDED = ("forecast", "arrived", "worked")


@dataclass(frozen=True)
class Hindsight:
    """Items that a plan delays on the forecast, and would have delayed on what arrived."""

    name: str
    planned: float
    real: float


class LookingBack:
    def __init__(self, diaries: Diaries) -> None:
        self._diaries, self._history = diaries, History(diaries.database)

    def stamp(self) -> tuple[object, ...]:
        """It differs whenever `actuals` may."""
        latest = (
            "SELECT (SELECT max(id) FROM versions WHERE centre = ?1), max(id) FROM entries WHERE centre = ?1 "
            "AND kind IN ('forecast', 'arrived', 'worked') "
            "AND date <= (SELECT max(date) FROM entries WHERE centre = ?1 AND kind IN ('arrived', 'worked'))"
        )
        with self._diaries.database.open() as db:
            return tuple(db.execute(latest, (self._diaries.centre_id,)).fetchone())

    def dates_with(self, *kinds: str) -> list[dt.date]:
        """Those that have ever had an entry of these kinds, in order."""
        query = (
            "SELECT DISTINCT date FROM entries WHERE centre = ? AND kind "
            f"IN ({','.join('?' * len(kinds))}) ORDER BY date"
        )
        with self._diaries.database.open() as db:
            return [
                dt.date.fromisoformat(row[0]) for row in db.execute(query, (self._diaries.centre_id, *kinds))
            ]

    def entered(self, records: Records) -> set[tuple[str, str]]:
        """Each kind and date among them that the diary has already."""
        dates = [row.date for rows in records.by_kind.values() for row in rows if row.date]
        diary = self._diaries.read_all(RECORDED, min(dates), max(dates)) if dates else None
        found = diary.records.items() if diary else ()
        return {
            (kind, str(date))
            for date, record in found
            for kind in records.by_kind
            if getattr(record, kind.lower())
        }

    def nearest_forecast(self, today: dt.date) -> dt.date:
        """The next date that has one, or else the last, or else today."""
        dates = self.dates_with("forecast")
        return next((date for date in dates if date >= today), dates[-1] if dates else today)

    def record(self, records: Records) -> None:
        """Every row has its date. They replace that date's rows of the same kind."""

        def step(diary: Diary) -> Change:
            diary = take_in(diary, records.forecast, "Past days").diary
            for kind, rows in (("arrived", records.arrived), ("worked", records.worked)):
                by_date = defaultdict(list)
                for row in rows:
                    by_date[row.date].append(row)
                for date, listed in by_date.items():
                    assert date
                    diary = with_facts(diary, date, **{kind: tuple(listed)})
            return Change(diary)

        kinds = {kind: rows for kind, rows in records.by_kind.items() if rows}
        totals = (
            f"{kind} ({counted(round(sum(row.items for row in rows)), 'item')})"
            for kind, rows in kinds.items()
        )
        if dates := {row.date for rows in kinds.values() for row in rows if row.date}:
            self._diaries.take(step, dates, f"Recorded: {', '.join(totals)}")

    def recorded(self) -> Records:
        records = [record for _, record in sorted(self._diaries.read_all(RECORDED).records.items())]
        return Records(*(tuple(row for one in records for row in getattr(one, kind)) for kind in RECORDED))

    def actuals(self) -> Actuals:
        records = self.recorded()
        return Actuals(past_days(records.forecast, records.arrived), records.worked)

    def mail_before(self, date: dt.date) -> MailRecord:
        """As much as an estimate for the date can use."""
        dates = [one for one in self.dates_with("arrived") if one < date][-DAYS_REMEMBERED:]
        records = self._diaries.read_all(RECORDED[:2], dates[0], dates[-1]).records.values() if dates else ()
        return MailRecord(
            *(tuple(row for one in records for row in getattr(one, kind)) for kind in RECORDED[:2])
        )

    def estimates(self, diary: Diary, dates: Sequence[dt.date]) -> Given | None:
        """A forecast for those of the dates that have none, from what has arrived before them."""
        lacking = [date for date in dates if not diary.on(date).forecast and not diary.on(date).arrived]
        if not lacking or not (past := self.mail_before(lacking[-1])).arrived:
            return None
        centre, found = diary.set_up.centre, []
        for date in lacking:
            with suppress(InputError):  # nothing had arrived by then
                found.append(still_to_come(centre, past, date))
        mail = tuple(
            replace(d, items=round(d.items)) for one in found for d in one.deliveries if d.items >= 0.5
        )
        return (
            Given(next(one.basis for one in reversed(found) if one.deliveries).removesuffix("."), mail)
            if mail
            else None
        )

    def to_type_over(self, date: dt.date) -> tuple[str, tuple[Delivery, ...]]:
        """Where it is from, and the mail: the date's own, or an estimate, or that of a similar day."""
        if estimate := self.estimates(self._diaries.read_all(RECORDED, date, date), [date]):
            return "an estimate, by what has arrived on earlier days", estimate.forecast
        like, mail = self.similar_day(date) or (None, ())
        return f"{short_date(like)} {like.year}" if like else "", mail

    def similar_day(self, date: dt.date) -> tuple[dt.date, tuple[Delivery, ...]] | None:
        """The day to start a typed forecast from, with its mail. It is the date itself if that has any."""
        for like in sorted(
            self.dates_with("forecast", "arrived"),
            key=lambda other: _unlikeness(date, other),
        ):
            record = self._diaries.read_all(RECORDED, like, like).on(like)
            if mail := record.forecast or record.arrived:
                return like, mail
        return None

    def hindsight(self, date: dt.date) -> list[Hindsight]:
        """Of the date's plan in force, and of the baseline and any Own plan that were scored with it."""
        diary = self._diaries.read_all(("plan", "arrived"), date, date)
        if not ((in_force := diary.on(date).plan) and (run := self._history.get(in_force.run))):
            return []
        job = self._history.job(run.id)
        outcome = self._history.outcome(run.id, job)
        if outcome.week:
            job = day_job(job, outcome.week, date)
            shown = {in_force.name: job.plans[0]}
        else:
            named = list(zip(plan_names(outcome.result(job)), outcome.plans, strict=True))
            shown = dict(
                [named[in_force.place or 0], *(pair for pair in named if pair[1].approach in ALWAYS_SCORED)]
            )
        with self._diaries.database.open() as db:
            renames = (renames_since(db, self._diaries.centre_id, since) for since in (run.created, 0))
            names = NamesNow(diary.set_up.centre, *renames)
        streams = {now: then for then, now in names.streams(job.day.streams).items()}
        areas = {now: then for then, now in names.areas(job.day.areas).items()}
        arrived = [
            replace(d, stream=streams.get(d.stream, d.stream), area=areas.get(d.area, d.area))
            for d in diary.on(date).arrived
        ]
        return [
            Hindsight(name, plan.delayed, delayed_on(job.workbook, job.day, plan, arrived))
            for name, plan in shown.items()
        ]


def _unlikeness(date: dt.date, other: dt.date) -> tuple[bool, bool, bool, int]:
    """The same weekday is best, and then the same part of the week. Of those, the last before the date."""
    is_other_part = (date.weekday() >= _SATURDAY) != (other.weekday() >= _SATURDAY)
    return date.weekday() != other.weekday(), is_other_part, other > date, abs((date - other).days)
