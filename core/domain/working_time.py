"""Who may work which overtime in seven days. Times are minutes from the start of the first shift."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

from .centre import Centre, TeamTerms
from .clock import MINUTES_A_DAY, minutes_to_start
from .rota import DAILY_REST, DAYS_A_WEEK, LONGEST_DAY, WEEKLY_HOURS, WEEKLY_REST, Work, WorkingTime

Span = tuple[int, int]
WEEK_MINUTES = DAYS_A_WEEK * MINUTES_A_DAY
AWAY, DECLINED = "Away", "Said no"  # beside the rules, as reasons why someone cannot work


@lru_cache(maxsize=100_000)
def rules_broken(spans: tuple[Span, ...], limits: WorkingTime) -> tuple[str, ...]:
    """By one person's duties. Those on the days just before and after count for the daily rules."""
    stretches: list[list[int]] = []
    for start, end in sorted(s for s in spans if -MINUTES_A_DAY <= s[0] < WEEK_MINUTES + MINUTES_A_DAY):
        if stretches and stretches[-1][1] == start:
            stretches[-1][1] = end
        else:
            stretches.append([start, end])
    inside = [[0, 0], *(s for s in stretches if s[1] > 0 and s[0] < WEEK_MINUTES), [WEEK_MINUTES] * 2]
    worked = sum(end - start for start, end in spans if 0 <= start < WEEK_MINUTES)
    is_broken = {
        DAILY_REST: any(b[0] - a[1] < 60 * limits.daily_rest for a, b in pairwise(stretches)),
        LONGEST_DAY: any(end - start > 60 * limits.longest_day for start, end in stretches),
        WEEKLY_HOURS: worked > 60 * limits.weekly_hours,
        WEEKLY_REST: max(b[0] - a[1] for a, b in pairwise(inside)) < 60 * limits.weekly_rest,
    }
    return tuple(rule for rule, broken in is_broken.items() if broken)


def listed_teams(centre: Centre, date: dt.date | None) -> dict[str, TeamTerms]:
    """As the Teams sheet has them: the usual rows, each replaced by the date's own."""
    usual = {team.name: team for team in centre.teams if team.date is None}
    return usual | {team.name: team for team in centre.teams if date and team.date == date}


class SevenDays:
    def __init__(self, centre: Centre, first: dt.date) -> None:
        self.centre, self.first, self.rota, self.limits = centre, first, centre.rota, centre.working_time
        self.teams_on = lru_cache(maxsize=None)(lambda date: listed_teams(centre, date))
        self._excused = dict.fromkeys(self.rota.declined, DECLINED) | dict.fromkeys(self.rota.away, AWAY)

    def span(self, work: Work) -> Span:
        """A duty that begins before the day does, and runs into it, is on the morning of its own date."""
        team, day_start = self.teams_on(work.date)[work.team], self.centre.shifts[0].start
        begins = minutes_to_start(day_start, team.start)
        if begins + team.minutes > MINUTES_A_DAY and team.start < day_start:
            begins -= MINUTES_A_DAY
        begins += (work.date - self.first).days * MINUTES_A_DAY
        return begins, begins + team.minutes

    def hours(self, work: Work) -> float:
        return self.teams_on(work.date)[work.team].minutes / 60

    def is_overtime(self, work: Work) -> bool:
        team = self.teams_on(work.date).get(work.team)
        return bool(team and team.overtime_for)

    @cached_property
    def rostered(self) -> dict[str, tuple[Span, ...]]:
        """Each person's duties on the Rota, in and next to the seven days."""
        spans = defaultdict(list)
        for work in self.rota.duties:
            if -2 <= (work.date - self.first).days <= DAYS_A_WEEK + 1 and work.team in self.teams_on(
                work.date
            ):
                spans[work.name].append(self.span(work))
        return {name: tuple(sorted(spans[name])) for name in self.rota.names}

    def faults(self, name: str, overtime: Iterable[Work] = ()) -> tuple[str, ...]:
        """The rules that a person would break, and any reason why they cannot be asked."""
        overtime = list(overtime)
        excuses = (self._excused.get((name, work.date)) for work in overtime)  # type: ignore[call-overload]
        spans = tuple(sorted((*self.rostered[name], *map(self.span, overtime))))
        return (*dict.fromkeys(filter(None, excuses)), *rules_broken(spans, self.limits))

    def candidates(self, date: dt.date) -> Iterator[Work]:
        """Each overtime duty of a date, for each person whose teams it is for. It may break a rule."""
        for team in self.teams_on(date).values():
            for name in self.rota.names if team.overtime_for else ():
                if not self._teams_of[name].isdisjoint(team.overtime_for):
                    yield Work(name, date, team.name)

    def options(self, dates: Iterable[dt.date]) -> list[Work]:
        """The overtime that keeps the rules, if it is the only duty that the person adds."""
        listed = (work for date in dates for work in self.candidates(date))
        return [work for work in listed if not (self.faults(work.name) or self.faults(work.name, [work]))]

    def has_chained_options(self, dates: Iterable[dt.date]) -> bool:
        """Whether some duty keeps the rules only if other overtime joins it to the person's own."""
        for date in dates:
            own = defaultdict(list)
            for work in self.candidates(date):
                own[work.name].append(work)
            for name, works in own.items():
                for work in (one for one in works if self.faults(name, [one]) == (DAILY_REST,)):
                    if any(other is not work and not self.faults(name, [work, other]) for other in works):
                        return True
        return False

    def can_add(self, held: Sequence[Work], work: Work) -> bool:
        """So that the person keeps the rules whichever of these duties are then booked."""
        pairs = ([other, work] for other in held)
        return not any(self.faults(work.name, duties) for duties in ([work], [*held, work], *pairs))

    def can_work(self, works: Sequence[Work]) -> bool:
        """As `can_add`, for all of one person's duties."""
        return all(self.can_add(works[:i], work) for i, work in enumerate(works))

    @cached_property
    def _teams_of(self) -> dict[str, set[str]]:
        return {name: {work.team for work in self.rota.by_name.get(name, ())} for name in self.rota.names}


def share_out(weeks: Sequence[SevenDays], options: Iterable[Work], held: Iterable[Work] = ()) -> list[Work]:
    """The overtime that is `held`, and as many `options` as can go with it.

    Duties take turns to pick whoever has fewest other options. The rules are kept in all of these `weeks`.
    """
    given = list(held)
    of_person, waiting = defaultdict(list), defaultdict(list)
    for work in given:
        of_person[work.name].append(work)
    options = [work for work in options if work not in of_person[work.name]]
    choices = Counter(work.name for work in options)
    for work in options:
        waiting[work.date, work.team].append(work)
    taken = Counter((work.date, work.team) for work in given)
    taken.update((work.date, work.team) for work in weeks[0].rota.duties)
    for listed in waiting.values():
        listed.sort(key=lambda work: choices[work.name])
        listed.reverse()
    while waiting:
        for (date, team), listed in list(waiting.items()):
            most = weeks[0].teams_on(date)[team].available
            while listed and (most is None or taken[date, team] < most):
                work = listed.pop()
                if all(week.can_add(of_person[work.name], work) for week in weeks):
                    given.append(work)
                    of_person[work.name].append(work)
                    taken[date, team] += 1
                    break
            else:
                del waiting[date, team]
    return given


def offers_on(centre: Centre, date: dt.date) -> tuple[list[Work], bool]:
    """The overtime that a plan for one date may add, and whether that leaves out any that could be worked.

    A day on its own keeps the rules both in its week from Monday, and in weeks from the Rota's first date.
    """
    rota = centre.rota
    if rota.offers is not None:
        return [work for work in rota.offers if work.date == date], False
    since = {date.weekday(), (date - rota.dates[0]).days % DAYS_A_WEEK}
    weeks = [SevenDays(centre, date - dt.timedelta(days=days)) for days in sorted(since)]
    allowed = set(weeks[-1].options([date]))
    options = [work for work in weeks[0].options([date]) if work in allowed]
    offers = share_out(weeks, options)
    could, does = (Counter(work.team for work in listed) for listed in (options, offers))
    has_room = (t for t in could if does[t] < min(could[t], weeks[0].teams_on(date)[t].available or could[t]))
    return offers, any(has_room) or weeks[0].has_chained_options([date])
