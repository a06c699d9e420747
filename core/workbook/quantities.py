"""The kinds of thing that a column may hold. The schema names one, and `Table` gives its reader."""

import math
from dataclasses import dataclass
from enum import Enum, auto

from .values.money import CURRENCY
from .values.words import EVERY_DAY, NO_LIMIT, NOTHING, Words


class Kind(Enum):
    WORDS = auto()  # a name, or whatever its sheet reads in a way of its own
    LIST = auto()  # values/lists.py
    TIME = auto()  # values/times.py
    DATE = auto()  # values/dates.py
    HOURS = auto()  # values/durations.py
    MINUTES = auto()
    MONEY = auto()  # values/money.py
    AMOUNT = auto()  # values/numbers.py
    COUNT = auto()  # a whole amount


# What may follow a heading without changing its meaning, as in "Cost (EUR)".
UNITS = {
    Kind.LIST: r"[(\[].*[)\]]",
    Kind.TIME: r"[(\[](time|h+:mm|am/pm|24 ?h(ou)?r?s?( clock)?)[)\]]",
    Kind.HOURS: r"[(\[](in |decimal )?(h|hrs?|hours|h+:mm|decimal)( (after|from|into) .*)?[)\]]",
    Kind.MINUTES: r"[(\[](in )?(m|mins?|minutes|h+:mm)[)\]]",
    Kind.MONEY: rf"([(\[]|\b)(in )?({CURRENCY})[)\]]?",
}


@dataclass(frozen=True)
class Quantity:
    """A value outside `least` to `most` is refused. One above `usual_most` is used, and asked about."""

    kind: Kind
    least: float = 0
    most: float = math.inf
    usual_most: float = math.inf
    blanks: Words | None = None  # what people type in place of leaving the cell blank
    too_large: str = "is too large"
    remedy: str = ""  # for any value that is refused, in place of the reader's own


def count(most: int, usual_most: float = math.inf, least: int = 0, blanks: Words | None = None) -> Quantity:
    return Quantity(Kind.COUNT, least, most, usual_most, blanks)


def minimum(most: int, usual_most: float = math.inf) -> Quantity:
    """A count that is 0 if it is left blank."""
    return count(most, usual_most, blanks=NOTHING)


def limit(most: int, usual_most: float = math.inf) -> Quantity:
    """A count that is no limit if it is left blank. "None" could mean either, and is refused."""
    return count(most, usual_most, blanks=NO_LIMIT)


WORDS, LIST, TIME = Quantity(Kind.WORDS), Quantity(Kind.LIST), Quantity(Kind.TIME)
ONE_DATE_OR_EVERY = Quantity(Kind.DATE, blanks=EVERY_DAY)
