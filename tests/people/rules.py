"""The rules on people, checked line by line from the workbook's own terms."""

from collections import Counter

from core.domain.clock import minutes_to_start
from core.domain.duties import breaks_of, teams_on
from core.domain.people import Team
from core.people.roster import make_roster


def assert_workable(workbook, day, plan):
    centre, period, lines = workbook.centre, day.grid.period_minutes, make_roster(day, plan)
    shifts = [Team(s.name, s.start, s.end) for s in centre.shifts]
    terms = {team.name: team for team in teams_on(centre, day.date) or shifts}
    skill = {area.name: area.skill if centre.teams else None for area in centre.areas}
    standing = Counter()
    for one in lines:
        team = terms[one.team]

        def since_start(t, team=team):
            return minutes_to_start(team.start, day.grid.time(t))

        working = [(s.area, t) for s in one.spells for t in range(s.start, s.end)]
        resting = {t for start, end in one.breaks for t in range(start, end)}
        standing.update(working)
        assert len({t for _, t in working} - resting) == len(working)
        assert all(since_start(t) + period <= team.minutes for _, t in working)
        assert {skill[name] for name, _ in working} <= {None, *team.skills}
        for rule in breaks_of(team, centre.breaks) if one.left is None else ():
            window = range(round(60 * rule.earliest_hours), round(60 * rule.latest_hours) - period + 1)
            taken = sorted(since_start(t) for t in resting if since_start(t) in window)
            assert rule.minutes <= len(taken) * period == taken[-1] + period - taken[0]
    workers = day.workers(plan.table)
    assert standing == +Counter(
        {(a, t): n for a, row in zip(day.areas, workers, strict=True) for t, n in enumerate(row)}
    )
    assert Counter(one.team for one in lines) == +Counter(plan.people_by_team)
    assert len({one.worker for one in lines}) == len(lines) == plan.workers
    return lines
