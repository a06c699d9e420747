"""The move list, from lines written out by hand. The day starts at 06:00, in hourly periods."""

from core.domain.roster import Card, Spell
from core.people.moves import move_list
from tests.stories import area, hourly, line, shift

DAY = hourly(line(area("A"), area("Break"), shifts=[shift("Early", 6, 10), shift("Late", 10, 14)]))


def moves(duty, *spells, breaks=(), left=None):
    worker = Card("Early", "W", tuple(Spell(*s) for s in spells), "Team", breaks, left, duty=tuple(duty))
    return [(move.shift, move.sentence(DAY)) for move in move_list(DAY, [worker])]


def test_a_duty_across_shifts_is_listed_in_the_shift_of_each_move():
    assert moves(range(1, 7), ("A", 1, 3), ("A", 4, 7), breaks=((3, 4),)) == [
        ("Early", "07:00: one arrives, to A"),
        ("Early", "09:00: one from A to break"),
        ("Late", "10:00: one from break to A"),
        ("Late", "13:00: one goes home from A"),
    ]


def test_coming_and_going_with_the_shift_is_no_move():
    assert moves(range(4), ("A", 1, 4)) == [("Early", "07:00: one to A")]


def test_going_home_early_is_a_move_even_as_a_shift_ends():
    assert moves(range(4), ("A", 0, 4), left=4)[-1] == ("Late", "10:00: one goes home from A")


def test_a_duty_from_before_the_day_starts_with_its_first_place():
    assert moves([22, 23, 0, 1, 2], ("A", 0, 2), breaks=((23, 24),)) == [
        ("Early", "06:00: one to A"),
        ("Early", "08:00: one from A to stand by"),
        ("Early", "09:00: one goes home"),
    ]


def test_an_area_named_break_is_not_a_break():
    assert moves(range(4), ("Break", 0, 4), breaks=()) == [("Early", "06:00: one to Break")]
    assert len(moves(range(4), ("Break", 0, 2), ("Break", 3, 4), breaks=((2, 3),))) == 3


def test_someone_who_left_before_starting_has_no_moves():
    assert moves([], left=0) == []
