"""Lines about who is in that have no headings. Each cell is told by what it says, wherever it stands."""

import re
from collections import defaultdict
from dataclasses import dataclass

from ...domain.people import Person
from ...domain.rota import AWAY
from ..cells import Cell, Sheet, shown
from ..findings import Findings
from ..layout import Layout
from ..rows import TOTAL
from ..schema import IN_TODAY
from ..table import Table
from ..values.fault import Fault
from ..values.money import has_currency
from ..values.names import Names
from ..values.numbers import number_in
from ..values.stamps import has_date
from ..values.times import RANGE, looks_like_time
from ..values.words import NOT_APPLICABLE, PRESENT, begins_with_away, names_a_person, person_key

FORMS = 'Type "team, number of people", "name, team" or "name, start, end, skills, number of people".'
_SEPARATOR, _MARK = re.compile(r"[\t;|,]"), re.compile(r": | [-–—] | ?\(")
_BULLET = re.compile(r"^([-*•·–]|\d{1,3}[.)]) +")
_FIGURE = re.compile(r"[\d.,:]+ ?(h|hrs?|hours?)|\d\d?:\d\d|[a-z#]{1,3}[- ]?\d{3,}", re.IGNORECASE)
_TITLE = re.compile(r"\b(who|today|list|report|rota|roster|staffing|attendance)\b|^sep=", re.IGNORECASE)
_LONGEST_RANGE = 40  # characters


@dataclass(frozen=True)
class Vocabulary:
    """What the centre already calls its teams, skills and people."""

    teams: Names
    skills: Names
    staff: dict[str, Person]  # by `person_key`

    def member(self, name: str) -> Person | None:
        return self.staff.get(person_key(name))


def table_of_lines(sheet: Sheet, known: Vocabulary, findings: Findings) -> Table:
    """Its cells are restated under the schema's headings. A line that is unclear is refused."""
    sheet.rows = {row: _pieces(cells, known) for row, cells in sheet.rows.items()}
    table = Table(sheet, Layout(IN_TODAY, 0, across=list(range(sheet.width))), findings)
    for row, typed in sheet.rows.items():
        if not (
            cells := [
                shown(cell) for cell in typed if re.search(r"\w", shown(cell)) or cell in NOT_APPLICABLE
            ]
        ):
            continue
        is_total = TOTAL.fullmatch(cells[0]) and cells[0] not in known.teams
        is_a_title = not table.rows and (_TITLE.search(cells[0]) or has_date(cells[0]) and not cells[1:])
        if (is_total or is_a_title or cells[0] in NOT_APPLICABLE) and not any(
            cell in known.teams for cell in cells
        ):
            continue
        try:
            table.restated |= {
                (row, name): cell for name, cell in _sorted_out(table, row, cells, known).items()
            }
            table.rows.append(row)
        except Fault as fault:
            table.refuse_rows([row], fault.problem, fault.remedy)
    return table


def who(words: str, known: Vocabulary) -> str:
    """For a message. What is not plainly a name may be a remark about someone, and is not quoted."""
    is_a_name = words in known.teams or known.member(words) or names_a_person(words)
    return f'"{words}"' if is_a_name else "The row"


def hours_in(text: str) -> tuple[str, str] | None:
    """The two ends of "9-5" or "09:00 to 17:00"."""
    match = RANGE.fullmatch(text.casefold()) if len(text) < _LONGEST_RANGE else None
    return (match[1], match[2]) if match and all(map(_could_be_a_time, match.groups())) else None


def is_telling(cell: str, known: Vocabulary) -> bool:
    """Whether a cell is plainly something other than a person's name, or a heading."""
    return cell in known.teams or begins_with_away(cell) or looks_like_time(cell) or bool(hours_in(cell))


def _pieces(cells: list[Cell], known: Vocabulary) -> list[Cell]:
    """Typed lines mix their separators, and "Late: 5" and "Ann Lee (sick)" are each two cells."""
    pieces: list[Cell] = []
    for text in (cell if isinstance(cell, str) else shown(cell) for cell in cells):
        for part in [text] if text in known.teams else _SEPARATOR.split(text):
            name, *rest = _MARK.split(part := part if pieces else _BULLET.sub("", part), maxsplit=1)
            is_whole = part in known.teams or known.member(part) or is_telling(part, known) or not rest
            is_two = not is_whole and is_telling(rest[0].rstrip(") "), known)
            pieces += [name, rest[0].rstrip(") ")] if is_two else [part]
    return pieces


def _sorted_out(table: Table, row: int, cells: list[str], known: Vocabulary) -> dict[str, str]:
    found = _by_heading(cells, known)
    words, numbers = found["Name"], found["People"]
    if numbers[:1] == cells[:1] and not words:  # people may go by their staff numbers
        words.append(numbers.pop(0))
    if numbers[1:] or found["Cost"][1:]:
        raise Fault("The row has more than one number besides its hours.", FORMS)
    is_known = known.member(" ".join(words))
    if len(table.sheet.rows[row]) == 1 and not is_known:
        raise Fault(f"{who(cells[0], known)} has nothing after it.", FORMS)
    says_when = found["Team"] or found["Start"] or found["Status"] or numbers == ["0"]
    if words and (words[1:] or numbers) and not (says_when or is_known):
        found["Team"].append(words.pop())  # where it is refused, with the nearest team's name
    found["Name"] = [_one_name(table, row, words, known)] if words else []
    found["Status"] = [AWAY] if found["Status"] else []
    return {name: ", ".join(texts) for name, texts in found.items() if texts}


def _by_heading(cells: list[str], known: Vocabulary) -> dict[str, list[str]]:
    found, start = defaultdict[str, list[str]](list), _place_of_start(cells, known)
    for place, cell in enumerate(cells):
        is_past_the_name = bool(found["Start"] or (found["Team"] and found["Name"]))
        is_team = cell in known.teams and not (found["Team"] or (is_past_the_name and cell in known.skills))
        if start is not None and place in (start, start + 1):
            found["Start" if place == start else "End"].append(cell)
        elif cell in known.teams and found["Status"] not in ([], [cells[place - 1]]):
            raise Fault("It is unclear whether the words after the absence are a person.", FORMS)
        elif is_team:
            found["Team"].append(cell)
        elif found["Status"]:
            continue  # why someone is away is not read
        elif place and (begins_with_away(cell) or (cell in NOT_APPLICABLE and len(cells) == 2)):
            found["Status"].append(cell)
        elif not found["Start"] and hours_in(cell):
            found["Start"].append(cell)
        elif has_currency(cell):
            found["Cost"].append(cell)
        elif number_in(cell) is not None or _FIGURE.fullmatch(cell):
            found["People"].append(cell)
        elif cell not in NOT_APPLICABLE and not (is_past_the_name and cell in PRESENT):
            found["Skills" if is_past_the_name or (place and cell in known.skills) else "Name"].append(cell)
    return found


def _one_name(table: Table, row: int, words: list[str], known: Vocabulary) -> str:
    """It takes two cells in "Lee, Ann"."""
    first, last = words[0], words[-1]
    if member := known.member(" ".join(words)):
        return member.name
    if words[2:] or (words[1:] and (known.member(first) or names_a_person(first) or last[0].islower())):
        raise Fault("It is unclear which of the words is the name.", FORMS)
    if first.isdigit() and len(first) < 3:
        raise Fault("A number of people goes after its team.", FORMS)
    if first.islower() and " " not in first and table.cell(row, 0) in known.teams:
        raise Fault("What follows the team is neither a number of people nor a name.", FORMS)
    if words[1:]:
        message = "Two words are read as one person, with the last name first."
        table.warn([(row, None)], message, "If they are two people, give each a line.")
    return " ".join(reversed(words))


def _place_of_start(cells: list[str], known: Vocabulary) -> int | None:
    """Of two times side by side. Those that are plainly times come before numbers that could be."""
    could_be = [_could_be_a_time(cell) and cell not in known.teams for cell in cells]
    plain = [is_time and number_in(cell) is None for cell, is_time in zip(cells, could_be, strict=True)]
    pairs = [p for p in range(1, len(cells) - 1) if plain[p] or (could_be[p] and could_be[p + 1])]
    if not pairs or any(hours_in(cell) for cell in cells if cell not in known.teams):
        return None
    if cells[0] in known.teams and all(cell.isdigit() and len(cell) < 4 for cell in cells[1:3]):
        remedy = "Give one number of people, or type the hours like 06:00, 14:00."
        raise Fault(f'The numbers after "{cells[0]}" could be people or hours.', remedy)
    return max(pairs, key=lambda place: sum(plain[place : place + 2]))


def _could_be_a_time(cell: str) -> bool:
    """A staff number such as 10234 could not."""
    if cell.isdecimal():
        return len(cell) <= 4 and looks_like_time(f"{cell}:00" if len(cell) < 3 else cell.zfill(4))
    return looks_like_time(cell) and not RANGE.fullmatch(cell)
