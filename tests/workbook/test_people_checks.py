"""What a rostered day is refused for, or warned of, before it is planned."""

from dataclasses import replace

import pytest

from core import InputError
from core.domain.centre import BreakRule, Pin, Tether
from core.domain.people import Team
from core.domain.timetable import usual_period
from core.planning.checks.day import open_day
from tests.stories import area, at, line, shift

AREAS = replace(area("A"), skill="Coding"), area("B")
LUNCH = BreakRule(60, 3, 5)  # at 09:00 or 10:00


def team(name="Days", start=6, end=14, available=None, skills=("Coding",)):
    return Team(name, at(start), at(end), available=available, skills=skills)


def pin(name, start, end, units):
    return Pin(name, at(start), at(end), units)


def opened(**parts):
    return open_day(line(*AREAS, **parts), None, 60)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"teams": [team(available=2)]}, "3 workers at 09:00, and at most 2"),
        ({"teams": [team(end=10)]}, "at 10:00, and none"),
        ({"teams": [team(available=1), team("Others", skills=())]}, 'the skill "Coding" at 09:00'),
        ({"teams": [team(available=5)], "breaks": [LUNCH]}, "skills and breaks"),
        ({"shifts": [shift("Day", 6, 14, staff=5)], "breaks": [LUNCH]}, "skills and breaks"),
        ({"shifts": [shift("Day", 6, 14, staff=2)], "teams": [team()]}, '"Day" has 2 available'),
    ],
)
def test_only_the_pins_that_nobody_could_cover_are_named(parts, words):
    with pytest.raises(InputError) as raised:
        opened(pins=[pin("B", 6, 7, 1), pin("A", 9, 11, 3)], **parts)
    (problem,) = raised.value.problems
    assert words in problem.message
    assert problem.message.endswith(': at least 3 at "A", 09:00–11:00.')


@pytest.mark.parametrize(
    "parts",
    [
        {"teams": [team(available=6)], "breaks": [LUNCH]},
        {"teams": [team(available=2), team("Short", 9, 11, available=1)]},
    ],
)
def test_pins_that_can_just_be_covered(parts):
    assert opened(pins=[pin("A", 9, 11, 3)], **parts).warnings == ()


@pytest.mark.parametrize(
    ("teams", "words"),
    [
        ([team(start=7, end=12.5)], "No team is on duty at 06:00–07:00, 12:00–14:00"),
        ([team(end=10), team("Off", available=0)], "No team is on duty at 10:00–14:00"),
        ([team(skills=()), team("Coders", available=0)], 'has the skill "Coding", so "A"'),
        ([team(), team("Evening", 17, 21)], '"Evening" has no whole period'),
        ([team(), team("Brief", 6.5, 7.5)], '"Brief" has no whole period'),
    ],
)
def test_gaps_in_the_teams(teams, words):
    (warning,) = opened(teams=teams).warnings
    assert words in warning.message


def test_nobody_is_needed_between_shifts():
    shifts = [shift("Early", 6, 9), shift("Day", 11, 14)]
    assert opened(shifts=shifts, teams=[team(end=9), team("Late", start=11)]).warnings == ()


def named_pins(**parts):
    with pytest.raises(InputError) as raised:
        opened(**parts)
    (problem,) = raised.value.problems
    return problem.message.split(": ", 1)[1]


def test_among_many_pins_only_the_one_at_fault_is_named():
    innocent = [pin("B", 6 + i / 10, 9, 1) for i in range(29)]
    parts = {"teams": [team(available=5)], "breaks": [LUNCH]}
    pins = [*innocent[:7], pin("A", 9, 11, 3), *innocent[7:]]
    assert named_pins(pins=pins, **parts) == 'at least 3 at "A", 09:00–11:00.'


@pytest.mark.parametrize(
    "parts", [{"teams": [team(available=4)]}, {"shifts": [shift("Day", 6, 14, staff=4)]}]
)
def test_a_pin_that_a_larger_one_covers_is_not_named(parts):
    pins = [pin("A", 6, 14, 1), pin("A", 9, 11, 3), pin("B", 10, 11, 2)]
    assert named_pins(pins=pins, **parts) == 'at least 3 at "A", 09:00–11:00; at least 2 at "B", 10:00–11:00.'


def test_only_the_pins_on_the_wrong_side_of_a_tether_are_named():
    pins = [pin("A", 6, 7, 1), pin("A", 9, 10, 1), pin("B", 10, 11, 1), pin("B", 13, 14, 1)]
    named = named_pins(pins=pins, tethers=[Tether("A", "B")])
    assert named == 'at least 1 at "A", 09:00–10:00; at least 1 at "B", 10:00–11:00.'


@pytest.mark.parametrize(
    ("teams", "breaks", "minutes"),
    [
        ([team()], [], 10),
        ([team(start=6.5)], [], 10),
        ([team(start=6.25)], [], 15),
        ([team(start=6.25)], [BreakRule(30, 3, 5)], 15),
        ([team(start=6.25)], [BreakRule(20, 3, 5)], 5),
        ([team(end=13 + 5 / 60)], [], 5),
        ([team(end=13 + 7 / 60)], [], 10),
    ],
)
def test_the_usual_period_loses_none_of_a_duty_if_it_can(teams, breaks, minutes):
    assert usual_period(line(teams=teams, breaks=breaks).centre) == minutes
