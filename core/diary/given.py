"""A forecast and a rota as they have just been read, on their way into a diary."""

import datetime as dt
from dataclasses import dataclass, replace

from ..domain.centre import Delivery, Workbook
from ..domain.clock import short_date
from ..domain.rota import Rota
from ..domain.wording import counted
from .actions import Action
from .diary import Diary
from .record import Listed
from .steps import Change, take_in, with_facts


@dataclass(frozen=True)
class Given:
    source: str
    forecast: tuple[Delivery, ...] = ()  # each with its date
    rota: Rota = Rota()

    @classmethod
    def of(cls, read: Workbook, source: str, if_undated: dt.date) -> "Given":
        forecast = tuple(replace(d, date=d.date or if_undated) for d in read.deliveries)
        return cls(source, forecast, read.centre.rota)

    @property
    def dates(self) -> list[dt.date]:
        return sorted({*(d.date for d in self.forecast if d.date), *self.rota.dates})

    def step(self, diary: Diary) -> Change:
        return take_in(diary, self.forecast, self.source, self.rota)

    def action(self, date: dt.date | None = None, listed: Listed | None = None) -> Action:
        """With any list of who is in on a `date`."""

        def step(diary: Diary) -> Change:
            changed, questions = self.step(diary)
            return Change(with_facts(changed, date, listed=listed) if date and listed else changed, questions)

        parts = {"forecast": self.forecast, "rota": self.rota.people, "list of who is in": listed}
        about = (
            f"The {' and the '.join(name for name, part in parts.items() if part)} "
            f"({self.source or 'typed in'})"
        )
        return Action("", about, step, [*self.dates, *filter(None, [date])])

    def date_to_show(self, on_show: list[dt.date]) -> dt.date:
        """One of those that are on show, if it has any of them."""
        dates = sorted({d.date for d in self.forecast if d.date}) or self.dates
        return next((date for date in dates if date in on_show), dates[0])

    def sentences(self, diary: Diary | None = None) -> list[str]:
        """What it has, and what it would replace."""
        said = []
        if dates := sorted({d.date for d in self.forecast if d.date}):
            items = counted(round(sum(d.items for d in self.forecast)), "item")
            said.append(f"The forecast has {items}, {_span(dates)}.")
        if rota := self.rota if self.rota.people else None:
            counts = f"{counted(len(rota.people), 'person')} and {counted(len(rota.duties), 'duty')}"
            said.append(f"The rota has {counts}, {_span(sorted(rota.dates))}.")
        return [*said, *self.replacing(diary)] if diary else said

    def replacing(self, diary: Diary) -> list[str]:
        said, after = [], self.step(diary).diary
        for kind in ("forecast", "rota"):
            was_and_is = (
                (date, getattr(diary.on(date), kind), getattr(after.on(date), kind)) for date in self.dates
            )
            if replaced := [date for date, was, new in was_and_is if was and was != new]:
                which = short_date(replaced[0]) if len(replaced) == 1 else counted(len(replaced), "date")
                said.append(f"It replaces the diary's {kind} for {which}.")
        return said


def _span(dates: list[dt.date]) -> str:
    first, last = (f"{short_date(date)} {date.year}" for date in (dates[0], dates[-1]))
    return f"from {first} to {last}" if dates[1:] else f"for {first}"
