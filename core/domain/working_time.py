"""Who may work which overtime in seven days.

Times are the minutes that really pass from the start of the first shift, in the computer's time zone.
"""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

from .centre import Centre
from .clock import MINUTES_A_DAY, minutes_to_start, real_minutes
from .people import Duty, Person
from .rota import (
    AWAY,
    DAILY_REST,
    DAYS_A_WEEK,
    LONGEST_DAY,
    OTHER_WORK,
    WEEKLY_HOURS,
    WEEKLY_REST,
    WorkingTime,
)
from .teams import listed_teams, staff_rows

Span = tuple[int, int]
DECLINED, NO_OVERTIME = "Said no", "No overtime"  # beside the rules, as reasons why someone cannot work
_WEEK = dt.timedelta(days=DAYS_A_WEEK)


@lru_cache(maxsize=100_000)
def rules_broken(
    spans: tuple[Span, ...], limits: WorkingTime, minutes: int = DAYS_A_WEEK * MINUTES_A_DAY
) -> tuple[str, ...]:
    """By one person's duties, in a week of so many `minutes`. The daily rules run over its edges."""
    stretches: list[list[int]] = []
    for start, end in sorted(s for s in spans if -MINUTES_A_DAY <= s[0] < minutes + MINUTES_A_DAY):
        if stretches and stretches[-1][1] == start:
            stretches[-1][1] = end
        else:
            stretches.append([start, end])
    inside = [[0, 0], *(s for s in stretches if s[1] > 0 and s[0] < minutes), [minutes] * 2]
    worked = sum(end - start for start, end in spans if 0 <= start < minutes)
    is_broken = {
        DAILY_REST: any(b[0] - a[1] < 60 * limits.daily_rest for a, b in pairwise(stretches)),
        LONGEST_DAY: any(end - start > 60 * limits.longest_day for start, end in stretches),
        WEEKLY_HOURS: worked > 60 * limits.weekly_hours,
        WEEKLY_REST: max(b[0] - a[1] for a, b in pairwise(inside)) < 60 * limits.weekly_rest,
    }
    return tuple(rule for rule, broken in is_broken.items() if broken)


class SevenDays:
    def __init__(self, centre: Centre, first: dt.date) -> None:
        self.centre, self.first, self.rota = centre, first, centre.rota
        self.teams_on = lru_cache(maxsize=None)(lambda date: listed_teams(centre, date))
        self._span = lru_cache(maxsize=None)(self._span_of)
        self._start = real_minutes(first, centre.shifts[0].start)
        self.minutes = real_minutes(first + _WEEK, centre.shifts[0].start) - self._start
        reasons = (DECLINED, self.rota.declined), (OTHER_WORK, self.rota.other_work), (AWAY, self.rota.away)
        self._excused = {day: reason for reason, days in reasons for day in days}

    def span(self, duty: Duty) -> Span:
        return self._span(duty.date, duty.team)

    def hours(self, duty: Duty) -> float:
        """As they are paid, whatever the clocks do."""
        return self.teams_on(duty.date)[duty.team].minutes / 60

    def is_overtime(self, duty: Duty) -> bool:
        team = self.teams_on(duty.date).get(duty.team)
        return bool(team and team.overtime_for)

    @cached_property
    def limits(self) -> dict[Person, WorkingTime]:
        """A person's own weekly hours replace the centre's. If the Rota and Staff differ, the lower holds."""
        usual, limits = self.centre.working_time, {}
        for person, rows in self._records.items():
            own = [row.max_weekly_hours for row in rows if row.max_weekly_hours is not None]
            limits[person] = usual._replace(weekly_hours=min(own, default=usual.weekly_hours))
        return limits

    @cached_property
    def rostered(self) -> dict[Person, tuple[Span, ...]]:
        """Each person's duties in and next to the seven days. Other work counts as their commonest duty."""
        spans = defaultdict(list)
        for duty in (*self.rota.duties, *map(self._as_a_duty, self.rota.other_work)):
            is_near = -2 <= (duty.date - self.first).days <= DAYS_A_WEEK + 1
            if is_near and duty.team in self.teams_on(duty.date):
                spans[duty.person].append(self.span(duty))
        return {person: tuple(sorted(spans[person])) for person in self.rota.people}

    def faults(self, person: Person, overtime: Iterable[Duty] = ()) -> tuple[str, ...]:
        """The rules that a person would break, and any reason why they cannot be asked."""
        overtime = list(overtime)
        excuses = (excuse for duty in overtime for excuse in self._excuses(duty))
        beside = (rule for duty in overtime for rule in self._broken_in_the_week_beside(duty))
        return tuple(dict.fromkeys((*excuses, *self.broken(person, overtime), *beside)))

    def faults_of_adding(self, duty: Duty, held: Sequence[Duty]) -> tuple[str, ...]:
        """On top of the overtime that the person has `held`, in this week or in any other."""
        broken = self.broken(duty.person, [*held, duty])
        return (*self._excuses(duty), *broken, *self._broken_in_the_week_beside(duty, held))

    def broken(self, person: Person, overtime: Iterable[Duty] = ()) -> tuple[str, ...]:
        spans = tuple(sorted((*self.rostered[person], *map(self.span, overtime))))
        return rules_broken(spans, self.limits[person], self.minutes)

    def candidates(self, date: dt.date) -> Iterator[Duty]:
        """Each overtime duty of a date, for each person whose teams it is for. It may break a rule."""
        for team in self.teams_on(date).values():
            for person in self.rota.people if team.overtime_for else ():
                if not self._teams_of[person].isdisjoint(team.overtime_for):
                    yield Duty(person, date, team.name)

    def options(self, dates: Iterable[dt.date]) -> list[Duty]:
        """The overtime that keeps the rules, if it is the only duty that the person adds."""
        listed = (work for date in dates for work in self.candidates(date))
        return [work for work in listed if not (self.faults(work.person) or self.faults(work.person, [work]))]

    def has_chained_options(self, dates: Iterable[dt.date]) -> bool:
        """Whether some duty keeps the rules only if other overtime joins it to the person's own."""
        for date in dates:
            own = defaultdict(list)
            for work in self.candidates(date):
                own[work.person].append(work)
            for person, works in own.items():
                for work in (one for one in works if self.faults(person, [one]) == (DAILY_REST,)):
                    if any(other is not work and not self.faults(person, [work, other]) for other in works):
                        return True
        return False

    def can_add(self, held: Sequence[Duty], work: Duty) -> bool:
        """So that the person keeps the rules whichever of these duties are then booked."""
        pairs = ([other, work] for other in held)
        return not any(self.faults(work.person, duties) for duties in ([work], [*held, work], *pairs))

    def can_work(self, works: Sequence[Duty]) -> bool:
        """As `can_add`, for all of one person's duties."""
        return all(self.can_add(works[:i], work) for i, work in enumerate(works))

    def _span_of(self, date: dt.date, name: str) -> Span:
        """A duty that begins before the day does, and runs into it, is on the morning of its own date."""
        team, day_start = self.teams_on(date)[name], self.centre.shifts[0].start
        begins = minutes_to_start(day_start, team.start)
        if begins + team.minutes > MINUTES_A_DAY and team.start < day_start:
            begins -= MINUTES_A_DAY
        start, end = (real_minutes(date, day_start + begins + minutes) for minutes in (0, team.minutes))
        return start - self._start, end - self._start

    def _as_a_duty(self, other_work: Duty) -> Duty:
        teams = [team for team, _ in self.rota.teams_of(other_work.person).most_common()]
        teams += [row.team for row in self._records[other_work.person] if row.team]
        duties = (other_work._replace(team=team) for team in teams)
        return next((duty for duty in duties if not self.is_overtime(duty)), other_work)

    def _excuses(self, duty: Duty) -> Iterator[str]:
        if excuse := self._excused.get(duty.whole_day):
            yield excuse
        if any(row.takes_overtime is False for row in self._records[duty.person]):
            yield NO_OVERTIME

    def _broken_in_the_week_beside(self, duty: Duty, held: Sequence[Duty] = ()) -> tuple[str, ...]:
        """Where the centre has weeks of its own, a duty over their edge must suit both."""
        start, end = self.span(duty)
        if self.rota.first_weekday is None or (start >= 0 and end <= self.minutes):
            return ()
        return self._weeks_beside[start >= 0].broken(duty.person, [*held, duty])

    @cached_property
    def _weeks_beside(self) -> tuple["SevenDays", "SevenDays"]:
        return SevenDays(self.centre, self.first - _WEEK), SevenDays(self.centre, self.first + _WEEK)

    @cached_property
    def _records(self) -> dict[Person, list[Person]]:
        return {person: [person, *rows] for person, rows in staff_rows(self.centre).items()}

    @cached_property
    def _teams_of(self) -> dict[Person, set[str]]:
        return {person: set(self.rota.teams_of(person)) for person in self.rota.people}


def share_out(weeks: Sequence[SevenDays], options: Iterable[Duty], held: Iterable[Duty] = ()) -> list[Duty]:
    """The overtime that is `held`, and as many `options` as can go with it.

    Duties take turns to pick whoever has fewest other options. The rules are kept in all of these `weeks`.
    """
    given = list(held)
    of_person, waiting = defaultdict(list), defaultdict(list)
    for work in given:
        of_person[work.person].append(work)
    options = [work for work in options if work not in of_person[work.person]]
    choices = Counter(work.person for work in options)
    for work in options:
        waiting[work.date, work.team].append(work)
    taken = Counter((work.date, work.team) for work in given)
    taken.update((work.date, work.team) for work in weeks[0].rota.duties)
    for listed in waiting.values():
        listed.sort(key=lambda work: choices[work.person])
        listed.reverse()
    while waiting:
        for (date, team), listed in list(waiting.items()):
            most = weeks[0].teams_on(date)[team].available
            while listed and (most is None or taken[date, team] < most):
                work = listed.pop()
                if all(week.can_add(of_person[work.person], work) for week in weeks):
                    given.append(work)
                    of_person[work.person].append(work)
                    taken[date, team] += 1
                    break
            else:
                del waiting[date, team]
    return given


def offers_on(centre: Centre, date: dt.date) -> tuple[list[Duty], bool]:
    """The overtime that a plan for one date may add, and whether that leaves out any that could be worked.

    It keeps the rules in the centre's own week. With none, it keeps them both in the week from Monday, and
    in weeks from the Rota's first date.
    """
    rota = centre.rota
    if rota.offers is not None:
        return [
            work for work in rota.offers if work.date == date and work not in rota.by_date.get(date, ())
        ], False
    since = {date.weekday(), (date - rota.dates[0]).days % DAYS_A_WEEK}
    if rota.first_weekday is not None:
        since = {(date.weekday() - rota.first_weekday) % DAYS_A_WEEK}
    weeks = [SevenDays(centre, date - dt.timedelta(days=days)) for days in sorted(since)]
    allowed = set(weeks[-1].options([date]))
    options = [work for work in weeks[0].options([date]) if work in allowed]
    offers = share_out(weeks, options)
    could, does = (Counter(work.team for work in listed) for listed in (options, offers))
    has_room = (t for t in could if does[t] < min(could[t], weeks[0].teams_on(date)[t].available or could[t]))
    return offers, any(has_room) or weeks[0].has_chained_options([date])
