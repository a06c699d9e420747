"""The people in a plan, by name: who is booked, and what each has been told to do."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from enum import Enum

from .labour import Group, Labour


class Pause(Enum):
    STAND_BY = "Stand by"
    BREAK = "Break"


@dataclass(frozen=True, slots=True)
class Spell:
    area: str
    start: int
    end: int  # exclusive


@dataclass(frozen=True, slots=True)
class Card:
    """What one worker does in a duty. Periods count round the clock, and a break over its end is two."""

    shift: str  # in which the duty starts, or else the next
    worker: str
    spells: tuple[Spell, ...]
    team: str | None = None  # with Teams or Breaks
    breaks: tuple[tuple[int, int], ...] = ()
    left: int | None = None  # the period in which the worker went home early
    duty: tuple[int, ...] = ()  # its periods, in the order in which they are worked
    arrives: int = 0  # the period before which the worker stands nowhere
    is_late: bool = False  # or else any wait is the notice that they were given

    @property
    def doing(self) -> dict[int, str | Pause]:
        """The area, or the kind of pause, in each period of the duty."""
        busy: dict[int, str | Pause] = {
            t: spell.area for spell in self.spells for t in range(spell.start, spell.end)
        }
        busy |= {t: Pause.BREAK for start, end in self.breaks for t in range(start, end)}
        return {t: busy.get(t, Pause.STAND_BY) for t in self.duty}

    @property
    def idle_periods(self) -> int:
        return sum(what is Pause.STAND_BY for what in self.doing.values())

    @property
    def moves(self) -> int:
        areas = [what for what in self.doing.values() if isinstance(what, str)]
        return sum(before != after for before, after in itertools.pairwise(areas))

    @property
    def areas(self) -> int:
        return len({spell.area for spell in self.spells})

    @property
    def is_numbered(self) -> bool:
        """Whether the worker's name is not known."""
        return self.worker.removeprefix(f"{self.team} ").isdigit()

    def arriving(self, period: int) -> "Card":
        spells = (replace(s, start=max(s.start, period)) for s in self.spells if s.end > period)
        return replace(self, spells=tuple(spells), arrives=period, is_late=True)

    def sent_home(self, now: int) -> "Card":
        spells = tuple(replace(spell, end=min(spell.end, now)) for spell in self.spells if spell.start < now)
        breaks = tuple((start, min(end, now)) for start, end in self.breaks if start < now)
        return replace(self, spells=spells, breaks=breaks, left=now)


@dataclass(frozen=True, slots=True)
class BookedTeam:
    """A team as it was when a plan was made. `hours` are its first period and the one after its last."""

    team: str
    cost: float
    hours: tuple[int, int] | None = None
    skills: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Past:
    """Periods before `now` are over. `cards` are those that people held then, for the whole day."""

    now: int
    cards: tuple[Card, ...]
    deleted: tuple[BookedTeam, ...] = ()  # teams that had begun work, and are no longer listed
    away: tuple[str, ...] = ()  # who never came. No newcomer is given one of their numbers.


@dataclass(frozen=True, slots=True)
class Booked:
    """With Teams or Breaks. If no number of people would do, `people_by_team` and `cost` are None."""

    people_by_team: Mapping[str, int] | None
    is_priced: bool
    cost: float | None = None
    breaks: tuple[tuple[str, int, int], ...] = ()  # team, first period, people
    duties: tuple[BookedTeam, ...] = ()  # of the teams that have people
    cost_is_hours: bool = False
    second_duties: int = 0  # those that are worked by someone who has another
    overtime: tuple[tuple[str, str], ...] = ()  # by name and team
    latecomers: tuple[tuple[str, int, int], ...] = ()  # team, the period in which they arrive, people


def blank_cards(labour: Labour, booked: Booked, past: Past | None = None) -> list[Card]:
    """A card with a name for each duty that is booked. In each team, those that people hold come first."""
    cards, busy, past = list[Card](), defaultdict[str, list[str]](list), past or Past(0, ())
    for card in past.cards:
        busy[card.worker].append(card.team or "")
    for name, count in (booked.people_by_team or {}).items():
        group = labour.groups[name][1] if name in labour.groups else Group(name)
        own = [card for card in past.cards if card.team == name][:count]
        first = (*group.names[: group.least], *staying_on(labour, name, past.cards))
        group = replace(group, names=tuple(dict.fromkeys((*first, *group.names))))
        known = group.names or (name,)
        taken = {one for one in known if not all(_can_join(labour, name, team) for team in busy.get(one, ()))}
        newcomers = further_names(group, {*taken, *past.away, *(busy.keys() - known)}, count - len(own))
        late = Counter({period: people for team, period, people in booked.latecomers if team == name})
        late -= Counter(card.arrives for card in own if card.left is None)
        arrivals = [0] * (len(newcomers) - late.total()) + sorted(late.elements())
        for worker, arrives in zip(newcomers, arrivals, strict=False):
            busy[worker].append(name)
            own.append(Card("", worker, (), name, arrives=arrives))
        cards += own
    return cards


def staying_on(labour: Labour, name: str, held: Sequence[Card]) -> list[str]:
    """Those who may be asked for a team's overtime, and whose own duty ends as it starts."""
    team, group = labour.groups.get(name, (None, None))
    if not (team and group and group.is_overtime):
        return []
    ending = {other for other, (its, _) in labour.groups.items() if its.end == team.start}
    here = {card.worker for card in held if card.team in ending and card.left is None}
    here -= {card.worker for card in held if card.team == name}
    return [worker for worker in group.names[group.least :] if worker in here]


def further_names(group: Group, taken: Set[str], wanted: int) -> list[str]:
    """From the Rota or the Staff sheet, and then numbered. A team of one, with no name given, is a person."""
    known = group.names or ((group.name,) if group.most == 1 else ())
    numbered = (f"{group.name} {number}" for number in itertools.count(len(known) + 1))
    used = {*known, *taken}
    free = itertools.chain((n for n in known if n not in taken), (n for n in numbered if n not in used))
    return list(itertools.islice(free, wanted))


def with_names(booked: Booked, labour: Labour, past: Past | None = None) -> Booked:
    """With what follows from who works each duty."""
    if not (booked.people_by_team and labour.has_second_duties):
        return replace(booked, second_duties=0, overtime=())
    cards = blank_cards(labour, booked, past)
    teams = {name for name, (_, group) in labour.groups.items() if group.is_overtime}
    overtime = tuple(
        (c.worker, c.team)
        for c in cards
        if c.team in teams and c.team and c.left is None and not c.is_numbered
    )
    return replace(booked, second_duties=len(cards) - len({card.worker for card in cards}), overtime=overtime)


def one_for_each_person(cards: Iterable[Card]) -> list[Card]:
    """With all of that person's duties. With no teams, one name in two shifts may be two people."""
    of_person = defaultdict(list)
    for card in cards:
        of_person[card.worker, None if card.team else card.shift].append(card)
    return [_joined(sorted(own, key=lambda card: card.duty[:1])) for own in of_person.values()]


def _joined(cards: Sequence[Card]) -> Card:
    if len(cards) == 1:
        return cards[0]
    return Card(
        cards[0].shift,
        cards[0].worker,
        tuple(spell for card in cards for spell in card.spells),
        " + ".join(card.team or "" for card in cards),
        tuple(span for card in cards for span in card.breaks),
        min((card.left for card in cards if card.left is not None), default=None),
        tuple(period for card in cards for period in card.duty),
        cards[0].arrives,
        cards[0].is_late,
    )


def _can_join(labour: Labour, one: str, other: str) -> bool:
    """Whether one person may work both of these teams' duties."""
    if one == other or not {one, other} <= labour.groups.keys():
        return False
    (first, its_group), (second, other_group) = labour.groups[one], labour.groups[other]
    are_apart = not (labour.during(first.start, first.end) & labour.during(second.start, second.end)).any()
    return its_group.is_settled and other_group.is_settled and are_apart
