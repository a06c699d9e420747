"""The form that closes a day, filled in from its plan."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, replace

import pandas as pd

from ..diary.actions import Action
from ..diary.diary import Diary
from ..diary.on_the_day import closing
from ..diary.record import Close
from ..domain.centre import Delivery
from ..domain.problems import refusal
from ..domain.week import left_by
from ..editing.frames import read_waiting, waiting_table
from .floor import Floor


@dataclass(frozen=True)
class ClosingForm:
    diary: Diary
    date: dt.date
    mail: tuple[Delivery, ...]
    hours: float | None
    left: tuple[Delivery, ...]

    @classmethod
    def of(cls, diary: Diary, date: dt.date, floor: Floor | None) -> "ClosingForm":
        if floor is None:
            return cls(diary, date, diary.on(date).arrived or diary.mail(date), None, ())
        hours = float(floor.day.workers(floor.plan.table).sum()) * floor.day.grid.period_minutes / 60
        left = left_by(floor.plan, diary.set_up.centre, date)
        return cls(diary, date, floor.mail.deliveries, round(hours, 1), left)

    @property
    def came(self) -> pd.DataFrame:
        totals = defaultdict[str, float](float)
        for delivery in self.mail:
            totals[delivery.stream] += delivery.items
        return pd.DataFrame({"Stream": list(totals), "Items": [float(round(n)) for n in totals.values()]})

    @property
    def waiting(self) -> pd.DataFrame:
        return waiting_table(self.left)

    def action(self, came: pd.DataFrame, hours: float | None, waiting: pd.DataFrame) -> Action:
        """Figures that nobody has counted are not learnt from, or the forecast would seem faultless."""
        if came["Items"].isna().any():
            raise refusal("What came", "A stream has no number.", "Type 0 if none of it came.")
        typed, offered = (dict(table.to_numpy().tolist()) for table in (came, self.came))
        arrived = tuple(replace(d, items=round(self._share(d) * typed[d.stream], 2)) for d in self.mail)
        _, until = self.diary.events(self.date).come(self.mail, self.diary.on(self.date).arrived)
        was_counted = until is not None and all(self.diary.grid.minutes_in(d.time) < until for d in self.mail)
        close = Close(sum(typed.values()), hours, read_waiting(self.diary.set_up, waiting, self.date))
        return closing(self.date, close, arrived if was_counted or typed != offered else ())

    def _share(self, delivery: Delivery) -> float:
        alike = [d.items for d in self.mail if d.stream == delivery.stream]
        return delivery.items / sum(alike) if sum(alike) else 1 / len(alike)
