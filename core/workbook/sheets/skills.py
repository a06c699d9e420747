"""What people are trained for: in one list, in several, or as a column of ticks for each skill."""

import re
from collections.abc import Iterable, Sequence

from ...domain.people import Team
from ..cells import Cell, Unreadable, shown
from ..leftovers import unread_columns
from ..schema import TEAMS
from ..table import Reader, Table
from ..values.lists import all_but, names_listed
from ..values.names import Names, name_key, nearest
from ..values.numbers import number_in
from ..values.words import ANYONE, CROSS, EVERY_SKILL, NO_SKILL, TICK

_ALIKE = 0.8  # how near, from 0 to 1, a name must be to another to pass for its misspelling
_ANOTHER_LIST = re.compile(
    r"((other|second(ary)?|third|2nd|3rd|additional|extra|further|more|also|back-?up|cross"
    r"|primary|main)[ -])?"
    r"(skills?|skill ?sets?|qualifications?|competenc(y|ies)|trained( (for|on|in))?)"
    r"( ?[#(_.]?(\d\d?|[a-e]|other|secondary|extra)\)?)?"
)
_ROUND_A_SKILL = re.compile(
    r"^(skills?|trained( (for|on|in))?|can( (do|use|drive|work|run))?|has)\b[ :_-]*"
    r"|[ _-]*(\(.*\)|\b(skills?|trained|training|licen[cs]e|ticket|certified|qualified)\b)?[ ?:]*$"
)


class SkillColumns:
    """Reads each row's skills. `of_areas` is what Work areas has under Skill, and `spelt` reads one name."""

    def __init__(self, table: Table, of_areas: Iterable[Cell], spelt: Reader[str]) -> None:
        typed = list(dict.fromkeys(shown(cell) for cell in of_areas if cell is not None))
        self._table, self._spelt = table, spelt
        self._needed = Names([skill for skill in typed if skill not in ANYONE], TEAMS.name)
        self._for_anyone = Names([word for word in typed if word in ANYONE], "")
        self._lists, self._ticked = ["Skills"], dict[str, str]()
        for column, cells in sorted(unread_columns(table).items()):
            if not any(isinstance(cell, Unreadable) for cell in cells.values()):
                self._adopt(column, list(cells.values()))

    def of(self, row: int) -> tuple[str, ...] | None:
        """None if the row says nothing of skills."""
        table = self._table
        if all(table.cell(row, column) is None for column in self._lists) and not self._ticked:
            return None
        named = [(column, skill) for column in self._lists for skill in self._listed(row, column)]
        named += [(column, skill) for column, skill in self._ticked.items() if self._is_ticked(row, column)]
        skills = (table.value(skill, row, column, self._spelt) for column, skill in named)
        return tuple(dict.fromkeys(filter(None, skills)))

    def warn_of_unneeded(self, teams: dict[int, Team]) -> None:
        """A skill that no area needs may be another word for one that the team seems to lack."""
        needed = {name_key(skill) for skill in self._needed.names}
        has = {row: {name_key(skill) for skill in team.skills} for row, team in teams.items()}
        distinct = set().union(*(skills for skills in has.values() if needed <= skills))
        for row, team in teams.items():
            for skill in team.skills:
                meant = None if skill in self._needed else nearest(skill, self._needed.names, _ALIKE)
                if meant or name_key(skill) not in needed | distinct:
                    example = meant or next(s for s in self._needed.names if name_key(s) not in has[row])
                    remedy = f'If it is "{example}", correct it.'
                    if not meant:
                        remedy = (
                            f'If it stands for skills that they do need, such as "{example}", type those.'
                        )
                    message = f'No work area needs the skill "{skill}".'
                    self._table.warn([self._table.spot(row, "Skills")], message, remedy, "skill")

    def _adopt(self, column: int, cells: Sequence[Cell]) -> None:
        """Take a column that the schema does not have, if it holds skills."""
        table, heading = self._table, self._table.heading(column)
        name, key = f"{heading or 'Skills'} ({column + 1})", name_key(heading)
        skill = heading if heading in self._needed else _ROUND_A_SKILL.sub("", key)
        listed = [one for cell in cells for one in names_listed(cell, self._needed)]
        are_skills = bool(listed) and all(one in self._needed for one in listed)
        if skill in self._needed:
            self._ticked[name] = self._needed(skill)
            reading = f'The column "{heading}" is read as ticks for the skill "{self._ticked[name]}".'
        elif (_ANOTHER_LIST.fullmatch(key) and not any(cell in TICK for cell in cells)) or (
            are_skills and not heading
        ):
            self._lists.append(name)
            reading = (
                f'The column "{heading}" is added to Skills.' if heading else "Skills run on to the right."
            )
        else:
            return
        table.columns[name] = column
        table.assume([(table.layout.row, column)], reading)

    def _listed(self, row: int, column: str) -> list[str]:
        table, needed = self._table, self._needed
        text = table.optional(row, column, shown) or ""
        if (rest := all_but(text, needed)) is not None:
            return self._read_as(row, column, text, rest)
        skills = []
        for name in names_listed(text, needed):
            if name not in needed and (name in NO_SKILL or name in self._for_anyone):
                continue
            is_all = name in EVERY_SKILL and name not in needed
            skills += self._read_as(row, column, name, list(needed.names)) if is_all else [name]
        return skills

    def _read_as(self, row: int, column: str, typed: str, skills: list[str]) -> list[str]:
        message = f'"{typed}" is read as these skills of the work areas: {", ".join(skills) or "none"}.'
        self._table.warn([self._table.spot(row, column)], message, "List them, to leave no doubt.", "all")
        return skills

    def _is_ticked(self, row: int, column: str) -> bool:
        table, skill = self._table, self._ticked[column]
        cell = table.cell(row, column)
        if cell is None or cell in CROSS:
            return False
        if cell in TICK or name_key(shown(cell)) == name_key(skill):
            return True
        is_level = (number_in(cell) or 0) > 0
        reading = "a tick" if is_level else "no tick"
        message = f'"{shown(cell)[:60]}" under "{table.heading(table.columns[column])}" is read as {reading}.'
        remedy = "Type x for those who have the skill, and leave the rest blank."
        table.warn([table.spot(row, column)], message, remedy, reading)
        return is_level
