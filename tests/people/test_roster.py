from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from core.domain.people import Person
from core.domain.plan import Approach
from core.evaluate.score import estimate
from core.model.situation import Situation
from core.people.moves import move_list
from core.people.roster import make_roster
from tests.stories import area, hourly, line, shift

DAY = hourly(
    line(area("A"), area("B", crew=2), area("C"), shifts=[shift("Early", 6, 9), shift("Late", 9, 14)])
)


def roster(day, units):
    return make_roster(day, estimate(Situation.at_dawn(None, day), np.array(units)).plan(Approach.OWN))


@given(st.lists(st.lists(st.integers(0, 3), min_size=8, max_size=8), min_size=3, max_size=3))
def test_the_peak_covers_the_plan_and_nobody_moves_who_could_stay(units):
    workers, lines = np.array(units) * DAY.crew[:, None], roster(DAY, units)
    for span in DAY.shifts:
        places = [
            {t: s.area for s in one.spells for t in range(s.start, s.end)}
            for one in lines
            if one.shift == span.name
        ]
        assert len(places) == workers[:, span.periods].sum(axis=0).max()
        for t in range(span.start, span.end):
            here = Counter(place.get(t) for place in places)
            stayed = Counter(place.get(t) for place in places if place.get(t) == place.get(t - 1))
            assert [here[name] for name in DAY.areas] == workers[:, t].tolist()
            if t > span.start:
                assert [stayed[name] for name in DAY.areas] == workers[:, t - 1 : t + 1].min(axis=1).tolist()


def test_people_go_back_to_the_area_that_they_know():
    lines = roster(hourly(line(area("A"), area("B"))), [[1, 0, 1, 0, 1, 0, 1, 0]] * 2)
    assert [one.areas for one in lines] == [1, 1]


def test_names_come_first_and_then_numbers():
    day = hourly(line(staff=[Person("Ann", "Day"), Person("Day 2", "Day")]))
    assert [one.worker for one in roster(day, [[3] * 8])] == ["Ann", "Day 2", "Day 3"]
    assert [one.worker for one in roster(day, [[1] * 8])] == ["Ann"]


def test_the_move_list():
    day = hourly(line(area("A"), area("B")))
    lines = roster(day, [[2, 2, 0, 0, 0, 0, 0, 0], [0, 0, 2, 1, 1, 1, 1, 1]])
    assert [move.sentence(day) for move in move_list(day, lines)] == [
        "06:00: two to A",
        "08:00: two from A to B",
        "09:00: one from B to stand by",
    ]
    assert sorted(one.idle_periods for one in lines) == [0, 5]


def test_moves_are_shared_out_where_only_hindsight_shows_how():
    """Two leave A together. Whoever has moved already must not take the place with more moves to come."""
    day = hourly(line(*map(area, "ABCDEF")))
    places = ["BAACDEEE", "AAAFFFFF"]
    for order in ("ABCDEF", "ABFDEC"):
        units = [[sum(one[t] == name for one in places) for t in range(8)] for name in order]
        assert sorted(one.moves for one in roster(day, units)) == [2, 3]
