"""The same centre under other conditions."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .actuals import PastErrors
from .centre import Outage, Pin, Workbook
from .clock import clock_text
from .day import Day
from .duties import teams_on
from .people import Team
from .problems import refusal
from .staffing import blocks
from .wording import counted


def with_volume(workbook: Workbook, percent: float) -> Workbook:
    """Every delivery scaled. The r targets belong to the centre, and stay."""
    return replace(
        workbook, deliveries=tuple(replace(d, items=d.items * percent / 100) for d in workbook.deliveries)
    )


def with_streams_scaled(workbook: Workbook, factors: Mapping[str, float]) -> Workbook:
    scaled = (replace(d, items=d.items * factors.get(d.stream, 1.0)) for d in workbook.deliveries)
    return replace(workbook, deliveries=tuple(scaled))


def with_biases_corrected(workbook: Workbook, biases: Mapping[str, float]) -> Workbook:
    """The factors are kept, so that the forecast as it was given can still be judged."""
    factors = {stream: 1 + bias for stream, bias in biases.items()}
    return replace(with_streams_scaled(workbook, factors), corrections=tuple(factors.items()))


def with_letter_share(workbook: Workbook, percent: float) -> Workbook:
    """Letters and parcels each scaled, so that letters are this share of the same total."""
    is_letter = {stream.name: stream.is_letter for stream in workbook.centre.streams}
    totals = {
        kind: sum(d.items for d in workbook.deliveries if is_letter[d.stream] == kind)
        for kind in (True, False)
    }
    wanted = {True: sum(totals.values()) * percent / 100, False: sum(totals.values()) * (1 - percent / 100)}
    for kind, name in ((True, "letters"), (False, "parcels")):
        if wanted[kind] and not totals[kind]:
            raise refusal(
                "Forecast", f"The day has no {name} to scale up.", "Leave the share of letters as it is."
            )
    factor = {kind: wanted[kind] / (totals[kind] or 1) for kind in totals}
    return replace(
        workbook,
        deliveries=tuple(
            replace(d, items=d.items * factor[is_letter[d.stream]]) for d in workbook.deliveries
        ),
    )


def with_targets_scaled(workbook: Workbook, factors: Mapping[str, float]) -> Workbook:
    """Each area's r targets times its factor. None falls to 0, which would close the area."""
    priorities = tuple(
        replace(p, min_items=p.min_items * factors.get(p.area, 1.0) or None) if p.min_items else p
        for p in workbook.centre.priorities
    )
    return replace(workbook, centre=replace(workbook.centre, priorities=priorities))


def with_staff_available(workbook: Workbook, by_shift: Mapping[str, int | None]) -> Workbook:
    shifts = tuple(
        replace(s, staff_available=by_shift.get(s.name, s.staff_available)) for s in workbook.centre.shifts
    )
    return replace(workbook, centre=replace(workbook.centre, shifts=shifts))


def with_people_available(workbook: Workbook, date: dt.date | None, by_team: Mapping[str, int]) -> Workbook:
    """With no Teams, the teams are the shifts."""
    if not workbook.centre.teams:
        return with_staff_available(workbook, by_team)
    teams = (team for team in teams_on(workbook.centre, date) if team.name in by_team)
    smaller = [
        replace(t, contracted=min(t.contracted, by_team[t.name]), available=by_team[t.name]) for t in teams
    ]
    return _with_the_days_teams(workbook, date, smaller)


def with_fewer_people(workbook: Workbook, date: dt.date, fewer: Mapping[str, int]) -> Workbook:
    """By team, or else by shift. One with no limit still has none."""

    def less(people: int | None, name: str) -> int | None:
        return people and max(0, people - fewer.get(name, 0))

    centre = workbook.centre
    if not centre.teams:
        return with_staff_available(
            workbook, {s.name: less(s.staff_available, s.name) for s in centre.shifts}
        )
    smaller = [
        replace(
            team, contracted=less(team.contracted, team.name) or 0, available=less(team.available, team.name)
        )
        for team in (teams_on(centre, date) if fewer else ())
        if team.name in fewer
    ]
    return _with_the_days_teams(workbook, date, smaller)


def _with_the_days_teams(workbook: Workbook, date: dt.date | None, teams: Sequence[Team]) -> Workbook:
    """Their numbers replace any order from the agency too."""
    centre, names = workbook.centre, {team.name for team in teams}
    others = (team for team in centre.teams if team.name not in names or team.date != date)
    rota = replace(centre.rota, ordered=tuple(one for one in centre.rota.ordered if one.team not in names))
    dated = (replace(team, date=date) for team in teams)
    return replace(workbook, centre=replace(centre, teams=(*others, *dated), rota=rota))


def refuse_empty_span(form: str, start: int, end: int) -> None:
    """In a workbook this means the whole day. In a form it is far more likely a slip."""
    if start == end:
        remedy = "Give a later time for To. For all 24 hours, enter the day in two halves."
        raise refusal(form, f"From and To are both {clock_text(start)}.", remedy)


def with_outage(workbook: Workbook, outage: Outage) -> Workbook:
    refuse_empty_span("Machine out", outage.start, outage.end)
    return replace(workbook, centre=replace(workbook.centre, outages=(*workbook.centre.outages, outage)))


def with_pins(workbook: Workbook, pins: Iterable[Pin]) -> Workbook:
    """In place of those that it had."""
    return replace(workbook, centre=replace(workbook.centre, pins=tuple(pins)))


def with_pins_replaced(workbook: Workbook, day: Day, new: Sequence[Pin]) -> Workbook:
    """With new pins. An old pin holds on only in the periods that no new one at its area touches."""
    grid, kept = day.grid, []
    for old in workbook.centre.pins:
        touched = grid.touched(old.start, old.end)
        repinned = {t for pin in new if pin.area == old.area for t in grid.touched(pin.start, pin.end)}
        if repinned.isdisjoint(touched):
            kept.append(old)
            continue
        holds = np.isin(np.arange(day.periods), list(set(touched) - repinned)).astype(np.int64)
        kept += [replace(old, start=grid.time(b.start), end=grid.time(b.end)) for b in blocks(holds)]
    return with_pins(workbook, (*kept, *new))


@dataclass(frozen=True)
class Uncertainty:
    """The standard deviation of a stream's volume, and the mean lateness of a delivery.

    With a `past`, days are drawn from that, and the deviation only describes it.
    """

    error_percent: float = 10.0
    late_minutes: float = 0.0
    past: PastErrors | None = None

    def days_to_sample(self, wanted: int) -> int:
        """A past has only so many."""
        return self.past.days if self.past else wanted

    def __str__(self) -> str:
        if self.past:
            return f"the errors of {counted(self.past.days, 'past day')}"
        lateness = f" and {self.late_minutes:g} minutes' lateness" if self.late_minutes else ""
        return f"{self.error_percent:g}% forecast error{lateness}"

    def __post_init__(self) -> None:
        if not (self.past or 0 <= self.error_percent <= 100):
            raise refusal(
                "Forecast error", f"{self.error_percent:g}% is not usable.", "Give a number from 0 to 100."
            )
        if not 0 <= self.late_minutes <= 600:
            raise refusal(
                "Lateness", f"{self.late_minutes:g} minutes is not usable.", "Give a number from 0 to 600."
            )
