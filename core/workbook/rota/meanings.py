"""What a cell of the rota means. No message quotes a word that is not understood: it may be an illness."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ...domain.centre import Centre
from ...domain.clock import clock_text
from ...domain.people import Team
from ...domain.rota import AWAY, OFF, OTHER_WORK
from ..cells import Cell, shown
from ..schema import TEAMS
from ..table import Table
from ..values.fault import Fault
from ..values.names import Names, digest, name_key, nearest
from ..values.times import HALF_A_DAY, RANGE, Times
from ..values.words import CROSS, NOT_APPLICABLE, PRESENT, Words, begins_with_away, is_away, is_other_work

_OFF = Words(NOT_APPLICABLE.listed, "off,day off,off day,rest,rest day,rd,r/d,rdo,d/o,free,frei,repos,0")
_BETWEEN_DUTIES = re.compile(r"\s*(?:[+,;/&\n]|\band\b)\s*")
_LIKE_A_TEAM = 0.8
WORKING = "Working"
STATUSES = (WORKING, OFF, AWAY, OTHER_WORK)  # what a word under Status can mean. Off drops its row.
_WORKING = Words(PRESENT.listed, "planned,accepted,assigned,rostered,worked,attended,completed,shared,agreed")
_DROPPED = Words(_OFF.listed, "cancelled,canceled,deleted,removed,void,declined,rejected,withdrawn,dropped")
_WITH_ITS_HOURS = re.compile(r"(\D.*?)[\s(:,-]+(\d[\d:.apm ]*[-–][\d:.apm ]+)\)?", re.IGNORECASE)


class Meaning(NamedTuple):
    """With no teams, and not elsewhere, it is a day off."""

    teams: tuple[str, ...] = ()
    elsewhere: str = ""  # AWAY or OTHER_WORK
    is_unknown: bool = False


def meanings_on_offer(teams: Iterable[Team]) -> list[str]:
    return [*dict.fromkeys(team.name for team in teams), OFF, AWAY, OTHER_WORK]


def read_codes(table: Table, teams: Sequence[Team]) -> tuple[tuple[str, str], ...]:
    means = Names(meanings_on_offer(teams), TEAMS.name, {"day off": OFF, "rest day": OFF})
    codes = {
        row: (table.required(row, "Code", shown, ""), table.required(row, "Means", means, ""))
        for row in table.rows
    }
    table.refuse_repeats(
        {row: name_key(code) for row, (code, _) in codes.items() if row not in table.spoilt},
        lambda _: "The code",
    )
    return tuple(codes.values())


def with_answers(centre: Centre, answers: Mapping[str, str]) -> Centre:
    """Remember what some words mean. They go among the Codes, unless they may say why someone is away."""
    private = {word: meant for word, meant in answers.items() if meant in (AWAY, OTHER_WORK)}
    codes = dict(centre.codes) | {word: meant for word, meant in answers.items() if word not in private}
    words = dict(centre.rota_words) | {digest(word): meant for word, meant in private.items()}
    return replace(centre, codes=tuple(codes.items()), rota_words=tuple(words.items()))


def status_key(word: str) -> str:
    return digest(f"status {word}")


class Meanings:
    def __init__(self, centre: Centre) -> None:
        self._teams = list({team.name: team for team in reversed(centre.teams)}.values())[::-1]
        self._named = {name_key(team.name): team.name for team in self._teams}
        self._words = dict(centre.rota_words) | {digest(code): meant for code, meant in centre.codes}
        self._answers = dict(centre.layout_answers)
        self._tried = lru_cache(maxsize=None)(self._if_known)

    def of(self, cell: Cell, role: str = "") -> Meaning:
        """A `role` tells apart the teams that share a code, or hours. Raises Fault if it cannot be used."""
        text = shown(cell)
        if not text:
            return Meaning()
        for word in (question(text, role), text):
            if (meant := self._words.get(digest(word))) in (OFF, AWAY, OTHER_WORK):
                return Meaning(elsewhere="" if meant == OFF else meant)
        if team := self._team(cell, role):
            return Meaning((team,))
        if cell in _OFF:
            return Meaning()
        if is_away(text.upper()):
            return Meaning(elsewhere=OTHER_WORK if is_other_work(text.upper()) else AWAY)
        if (both := _WITH_ITS_HOURS.fullmatch(text)) and (named := self._team(both[1], role)):
            return Meaning((self._team(both[2], named) or named,))  # the hours settle any difference
        parts = _BETWEEN_DUTIES.split(text)
        if parts[1:] and all(teams := [self._team(part, role) for part in parts]):
            return Meaning(tuple(dict.fromkeys(filter(None, teams))))
        if close := nearest(text, self._named.values(), _LIKE_A_TEAM):
            raise Fault(f'looks like a misspelling of "{close}"', "Correct it, or type Away.")
        return Meaning(elsewhere=AWAY, is_unknown=True)

    def is_known(self, text: str, role: str = "") -> bool:
        """Whether it is a duty, a day off or an absence. A blank is not, and nor is a name such as Al."""
        meaning = self._tried(text, role) if text else None
        return bool(
            meaning
            and (meaning.teams or not meaning.elsewhere or is_away(text) or digest(text) in self._words)
        )

    def is_no_duty(self, cell: Cell, role: str = "") -> bool:
        """Whether it says that someone is off or away, whatever hours stand beside it."""
        meaning = None if cell is None or shown(cell) == "0" else self._tried(shown(cell), role)
        return not meaning.teams if meaning else begins_with_away(cell)

    def names_a_section(self, text: str) -> bool:
        """Such as Nights, or Early shift."""
        words = _words_of(re.sub("ies$", "y", text, flags=re.IGNORECASE)) - {"shift", "team", "crew", "staff"}
        return bool(words) and any(words <= _words_of(team.name) for team in self._teams)

    def of_a_status(self, cell: Cell) -> str | None:
        """One of `STATUSES`, or None if the centre must be asked."""
        text = shown(cell)
        if said := self._answers.get(status_key(text)):
            return said
        if cell in _WORKING or cell in NOT_APPLICABLE:
            return WORKING
        if cell in _DROPPED:
            return OFF
        meaning = self._tried(text, "")
        return (meaning and meaning.elsewhere) or (AWAY if cell in CROSS or begins_with_away(cell) else None)

    def _if_known(self, text: str, role: str) -> Meaning | None:
        with suppress(Fault):
            meaning = self.of(text, role)
            return None if meaning.is_unknown else meaning
        return None

    def has_a_team_at(self, hours: tuple[int, int]) -> bool:
        return any((team.start, team.end) == hours for team in self._teams)

    def at_hours(self, start: int, end: int, role: str) -> str:
        """6-2 is as good as 06:00-14:00, unless a team works 06:00-02:00."""
        exact = [team for team in self._teams if (team.start, team.end) == (start, end)]
        near = [t for t in self._teams if (t.start - start) % HALF_A_DAY == (t.end - end) % HALF_A_DAY == 0]
        same_start = [team for team in near if team.start == start]
        if not (teams := exact or (same_start or near if max(start, end) <= 13 * 60 else [])):
            hours = f"{clock_text(start)} to {clock_text(end)}"
            raise Fault(
                f"has the hours {hours}, which no team has", "Add that team to Teams, or correct them."
            )
        return self._one_of(teams, role)

    def _team(self, cell: Cell, role: str) -> str | None:
        text = shown(cell)
        for word in (question(text, role), text):
            if name := self._named.get(name_key(self._words.get(digest(word), ""))):
                return name
        for words in (text, f"{text} {role}", f"{text} {role}s", f"{role} {text}", f"{role}s {text}"):
            if name := self._named.get(name_key(words)):
                return name
        if (
            (name := self._named.get(name_key(role)))
            and set() < _words_of(text) < _words_of(role)
            and text[2:]
        ):
            return name  # such as Early, for one of the Early sorters
        for code in (question(text, role), text):
            if coded := [team for team in self._teams if name_key(code) in map(name_key, team.codes)]:
                return self._one_of(coded, role)
        if isinstance(cell, dt.date):  # Excel takes 06-14 for a date
            for start, end in ((cell.month, cell.day), (cell.day, cell.month), (cell.month, cell.year % 100)):
                with suppress(Fault):
                    return self.at_hours(60 * start, 60 * end % 1440, role)
            raise Fault("is a date, and not a duty", "Type a team's name, or hours like 06:00-14:00.")
        if hours := RANGE.fullmatch(name_key(text)):
            with suppress(Fault):
                start, end = map(Times(hours.groups(), past_24=True), hours.groups())
                hours = None
            if hours is None:
                return self.at_hours(start, end, role)
        return None

    def _one_of(self, teams: Sequence[Team], role: str) -> str:
        """By the role, if one is given. Else the centre's own teams come before overtime and agencies."""
        wanted = _words_of(role)
        named = [t for t in teams if wanted and wanted <= _words_of(t.name)]
        fitting = named or [t for t in teams if wanted and wanted <= _words_of(" ".join(t.skills))] or teams
        exactly = [team for team in fitting if name_key(team.name) == name_key(role)]
        regular = [
            t for t in fitting if not t.overtime_for and not (t.is_agency or "agency" in _words_of(t.name))
        ]
        if len(best := exactly or regular or fitting) > 1:
            names = " or ".join(f'"{team.name}"' for team in best[:4])
            raise Fault(
                f"could be {names}", "Type the team's name, or add a Role column that tells them apart."
            )
        return best[0].name


def question(word: str, role: str) -> str:
    """What is asked about, and remembered: a code means a different team for each role."""
    return f"{word} ({role})" if role else word


def _words_of(text: str) -> set[str]:
    return {word.removesuffix("s") for word in re.findall(r"\w+", name_key(text))}
