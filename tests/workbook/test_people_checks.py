"""What a rostered day is refused for, or warned of, before it is planned."""

from dataclasses import replace

import pytest

from core import InputError
from core.domain.centre import BreakRule, Pin, TeamTerms
from core.planning.day_checks import open_day
from tests.stories import area, at, line, shift

AREAS = replace(area("A"), skill="Coding"), area("B")
LUNCH = BreakRule(60, 3, 5)  # at 09:00 or 10:00


def team(name="Days", start=6, end=14, available=None, skills=("Coding",)):
    return TeamTerms(name, at(start), at(end), available=available, skills=skills)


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
