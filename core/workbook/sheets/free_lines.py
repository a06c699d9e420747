"""Lines about who is in that have no header. Each cell is told by what it says, wherever it stands."""

import re
from collections import Counter
from dataclasses import dataclass, field

from ...domain.people import Person
from ..table import Table
from ..values.money import has_currency
from ..values.names import Names, name_key, nearest
from ..values.numbers import number_in
from ..values.stamps import has_date, is_stamp
from ..values.times import RANGE, looks_like_time
from ..values.words import NOTHING, PRESENT, begins_with_away, is_away, names_a_person, person_key
from .person_names import AFTER_A_NAME

FORMS = 'Type "team, number of people", "name, team" or "name, start, end, skills, number of people".'
ENDS_BLANK = "Ends blank"  # a column of the table: whether the line has empty cells after its last
_BULLET = re.compile(r"^([-*•·–]|\d{1,3}[.)]) +")
_MARKS = re.compile(r": +|(?<=\D)(?:[:,;]| [-–—=] )| {2,}")
_BRACKETS = re.compile(r"(.+?) ?\(([^()]+)\)")
_HOURS_OR_STAFF_NUMBER = re.compile(
    r"[\d.,:]+ ?(h|hrs?|hours?)( ?\d\d ?m(ins?)?)?|\d\d?:\d\d|[a-z#]{1,3}[- ]?\d{3,}", re.IGNORECASE
)
_SO_MANY = re.compile(
    r"^(?:[x×] ?(\d+)|(\d+) ?(?:[x×]|people|persons?|staff|workers|heads|in))$", re.IGNORECASE
)
_TITLE = re.compile(
    r"\b(who|today|list|report|rota|roster|staffing|attendance|export\w*|generated|printed|centre"
    r"|(mon|tues|wednes|thurs|fri|satur|sun)day)\b",
    re.IGNORECASE,
)
_NOT_A_NAME = re.compile(
    r"tb[acd]|all|everyone|unknown|usual|one|two|three|four|five|six|seven|eight|nine|ten", re.IGNORECASE
)
_CLOCK_DIGITS = 4  # as in 0600
_ALIKE = 0.8  # how near, from 0 to 1, a word must be to a team's name to pass for its misspelling
_MOST_WORDS_TRIED = 12
_LONGEST_RANGE = 40  # characters


@dataclass(frozen=True)
class Vocabulary:
    """What the centre already calls its teams, skills and people."""

    teams: Names
    skills: Names
    staff: dict[str, Person]  # by `person_key`

    def member(self, name: str) -> Person | None:
        return self.staff.get(person_key(name))


@dataclass
class _Line:
    words: list[str] = field(default_factory=list)  # which may be a name, half of one, or several
    team: str = ""
    hours: list[str] = field(default_factory=list)
    numbers: list[str] = field(default_factory=list)
    skills: list[str] = field(default_factory=list)
    absence: str = ""
    cost: str = ""
    date: str = ""
    is_under_team: bool = False  # the team came first, so the words may be several of its people
    ends_blank: bool = False
    has_a_reason: bool = False  # for its absence, which is not read

    @property
    def has_details(self) -> bool:
        return bool(self.hours or self.skills or self.cost)

    @property
    def has_only_words(self) -> bool:
        return not (self.team or self.absence or self.numbers or self.has_details)


class _UnclearRow(ValueError):
    """A line whose cells cannot be told apart. Its arguments are the message and the remedy."""


def who(words: str, known: Vocabulary) -> str:
    """For a message. What is not plainly a name may be a remark about someone, and is not quoted."""
    return f'"{words}"' if known.member(words) or names_a_person(words) else "The row"


def hours_in(text: str) -> tuple[str, str] | None:
    """The two ends of "9-5" or "09:00 to 17:00"."""
    match = RANGE.fullmatch(text.casefold()) if len(text) < _LONGEST_RANGE else None
    return (match[1], match[2]) if match and all(map(_could_be_a_time, match.groups())) else None


def fill_from_lines(table: Table, cells_by_row: dict[int, list[str]], known: Vocabulary) -> None:
    """The table's Name has a line for each person, and its Number may or may not count people."""
    lines = {}
    for row, cells in cells_by_row.items():
        try:
            lines[row] = _sorted_out(cells_apart(cells, known), known)
            lines[row].ends_blank = not cells[-1]
        except _UnclearRow as unclear:
            table.refuse_rows([row], *unclear.args)
    if reasons := [(row, None) for row, line in lines.items() if line.has_a_reason]:
        table.assume(reasons, "What follows an absence is not read.")
    _leave_out_titles(table, lines, known)
    _hand_down_headings(lines)
    _take_numbers_for_names(list(lines.values()), [cells_by_row[row][0] for row in lines])
    is_last_name_first = _order_of_names(list(lines.values()), known)
    for row, line in lines.items():
        try:
            _find_lost_team(line, known)
            _add(table, row, line, _names(table, row, line, known, is_last_name_first))
        except _UnclearRow as unclear:
            table.refuse_rows([row], *unclear.args)


def cells_apart(cells: list[str], known: Vocabulary) -> list[str]:
    """With "Late: 5", "Ann Lee (sick)" and "Ann Lee 9-5" each as two cells."""
    filled = _with_brackets_closed([cell for cell in cells if cell])
    if filled and filled[0] not in known.teams:
        filled[0] = _BULLET.sub("", filled[0])
    return [piece for cell in filled for piece in _pieces(cell, known, is_alone=len(filled) == 1)]


def _with_brackets_closed(cells: list[str]) -> list[str]:
    """A comma in brackets does not end a cell."""
    closed: list[str] = []
    for place, cell in enumerate(cells):
        is_open = closed and closed[-1].count("(") > closed[-1].count(")")
        closed.append(f"{closed.pop()}, {cell}" if is_open and ")" in "".join(cells[place:]) else cell)
    return closed


def _pieces(cell: str, known: Vocabulary, is_alone: bool) -> list[str]:
    if is_telling(cell, known) or known.member(cell) or cell in known.skills:
        return [cell]
    bracketed = _BRACKETS.fullmatch(cell)
    if bracketed and begins_with_away(bracketed[2]):
        return [bracketed[1], "away"]
    parts = [bracketed[1], *_MARKS.split(bracketed[2])] if bracketed else _MARKS.split(cell)
    pieces = [piece.strip() for piece in parts]
    telling = [piece for piece in pieces if is_telling(piece, known) and (is_alone or not piece.isdigit())]
    if telling:
        return [piece for piece in pieces if piece]
    return _cut_at_a_space(cell, known) if is_alone else [cell]


def _cut_at_a_space(text: str, known: Vocabulary) -> list[str]:
    words = text.split()
    for count in range(1, min(len(words), _MOST_WORDS_TRIED)):
        name, rest = " ".join(words[:count]), " ".join(words[count:])
        could_be_a_surname = count == 1 and rest.istitle() and rest not in known.teams  # as in Ann Holiday
        is_number = _SO_MANY.sub(r"\1\2", rest).isdigit()
        if name in known.teams if is_number else is_telling(rest, known) and not could_be_a_surname:
            return [name, rest]
        if len(words) == count + 2 and all(map(_is_plainly_a_time, words[count:])):
            return [name, *words[count:]]
    return [text]


def is_telling(cell: str, known: Vocabulary) -> bool:
    """Whether a cell is plainly something other than a person's name."""
    is_figure = _SO_MANY.match(cell) or hours_in(cell) or has_date(cell) or looks_like_time(cell)
    return bool(cell in known.teams or is_away(cell) or is_figure)


def _sorted_out(cells: list[str], known: Vocabulary) -> _Line:
    line, start = _Line(), _place_of_start(cells, known)
    for place, cell in enumerate(cells):
        if start is not None and place in (start, start + 1):
            line.hours.append(cell)
        elif cell not in known.teams and not line.hours and (hours := hours_in(cell)):
            line.hours += hours
        else:
            has_more = any(is_telling(later, known) for later in cells[place + 1 : place + 4])
            _place(cell, line, known, is_first=not place, has_more=has_more)
    line.is_under_team = cells[:1] == [line.team]
    return line


def _place(cell: str, line: _Line, known: Vocabulary, is_first: bool, has_more: bool) -> None:
    """`has_more` says that a team, a time or a number follows."""
    is_past_the_name = bool(line.hours or (line.team and line.words and not line.is_under_team))
    if line.has_a_reason and cell in known.teams:
        raise _UnclearRow("It is unclear whether the words after the absence are a person.", FORMS)
    if cell in known.skills and not is_first and (is_past_the_name or cell not in known.teams):
        line.skills.append(cell)
    elif cell in known.teams and not (cell.isdigit() and (line.team or line.hours)):
        line.words += [line.team] if line.team else []  # someone who is also a team of one
        line.team, line.is_under_team = cell, is_first
    elif is_away(cell) and not (is_first and has_more):
        line.absence = cell
    elif has_currency(cell):
        line.cost = cell
    elif number_in(cell) is not None or _HOURS_OR_STAFF_NUMBER.fullmatch(cell) or _SO_MANY.match(cell):
        line.numbers.append(_SO_MANY.sub(r"\1\2", cell))
    elif has_date(cell):
        line.date = cell
    elif line.absence and line.words and not (line.is_under_team or known.member(cell)):
        line.has_a_reason = True
    elif cell in NOTHING and not (is_first or is_past_the_name or has_more or line.numbers):
        line.absence = "off"
    elif is_past_the_name and (line.words or line.team):
        line.skills += [] if cell in PRESENT or "@" in cell else [cell]
    elif is_first or not ("@" in cell or cell in NOTHING or cell.casefold() in ("in", "present")):
        line.words.append(cell)


def _place_of_start(cells: list[str], known: Vocabulary) -> int | None:
    """Of two times side by side. Those that are plainly times come before numbers that could be."""
    if any(hours_in(cell) for cell in cells if cell not in known.teams):
        return None
    plain = [_is_plainly_a_time(cell) and cell not in known.teams for cell in cells]
    pairs = [
        p for p in range(len(cells) - 1) if plain[p] or (p and all(map(_could_be_a_time, cells[p : p + 2])))
    ]

    def likelihood(place: int) -> tuple[int, int]:
        are_round = (len(cell) < 3 or cell[-1] in "05" for cell in cells[place : place + 2])
        return sum(plain[place : place + 2]), sum(are_round)

    start = max(pairs, key=likelihood, default=None)
    is_short = all(cell.isdigit() and len(cell) < _CLOCK_DIGITS for cell in cells[1:3])
    if start == 1 and cells[0] in known.teams and is_short:
        raise _UnclearRow(
            f'The numbers after "{cells[0]}" could be people or hours.',
            "Give one number of people, or type the hours like 06:00, 14:00.",
        )
    return start


def _is_plainly_a_time(cell: str) -> bool:
    return number_in(cell) is None and _could_be_a_time(cell)


def _could_be_a_time(cell: str) -> bool:
    """A staff number such as 10234 could not."""
    if cell.isdecimal():
        return len(cell) <= _CLOCK_DIGITS and looks_like_time(
            f"{cell}:00" if len(cell) < 3 else cell.zfill(4)
        )
    return looks_like_time(cell) and not RANGE.fullmatch(cell) or is_stamp(cell)


def _leave_out_titles(table: Table, lines: dict[int, _Line], known: Vocabulary) -> None:
    for row, line in list(lines.items())[:-1]:
        text = " ".join([*line.words, line.date]).strip()
        is_plain_title = bool(_TITLE.search(text)) or not line.words
        could_be_someone = line.words[1:] or line.ends_blank or names_a_person(text)
        if not line.has_only_words or known.member(text) or (could_be_someone and not is_plain_title):
            return
        del lines[row]
        message = "The row is taken for a title, and left out."
        if is_plain_title:
            table.assume([(row, None)], message)
        else:
            table.warn([(row, None)], message, "If it is someone who is in, add their team or hours.")


def _hand_down_headings(lines: dict[int, _Line]) -> None:
    """A team, or a word for absence, on a line of its own holds for the bare names below it."""
    heading_row, heading = 0, None
    for row, line in list(lines.items()):
        if heading and line.has_only_words:
            lines.pop(heading_row, None)
            line.team, line.absence, line.is_under_team = heading.team, heading.absence, True
        elif bool(line.team) != bool(line.absence) and not (line.words or line.numbers or line.has_details):
            heading_row, heading = row, line


def _take_numbers_for_names(lines: list[_Line], first_cells: list[str]) -> None:
    """People may go by their staff numbers. But "4, Late" is four people, unless Late has other lines."""
    lines_of = Counter(line.team for line in lines)
    for line, first in zip(lines, first_cells, strict=True):
        is_count = line.team and lines_of[line.team] == 1 and len(first) < 3
        if not line.words and line.numbers[:1] == [first] and not (is_count or line.is_under_team):
            line.words.append(line.numbers.pop(0))


def _order_of_names(lines: list[_Line], known: Vocabulary) -> bool | None:
    """Whether names in two cells have the last name first, going by Staff. None if it has none of them."""
    votes = [
        "," in person.name or not person.name.casefold().startswith(line.words[0].casefold())
        for line in lines
        if len(line.words) == 2 and (person := known.member(" ".join(line.words)))
    ]
    return 2 * sum(votes) >= len(votes) if votes else None


def _find_lost_team(line: _Line, known: Vocabulary) -> None:
    """A word that stands where a team should is put there, to be refused with the nearest team's name."""
    if line.team and not (line.words or line.numbers or line.absence or line.has_details):
        raise _UnclearRow(f'"{line.team[:60]}" has nothing after it.', FORMS)
    is_nobody = line.numbers == ["0"] and names_a_person(" ".join(line.words))
    if line.team or line.absence or is_nobody or not line.words or known.member(" ".join(line.words)):
        return
    if line.hours:
        is_team = bool(line.words[1:]) and _is_nearly_a_team(line.words[-1], known)
    elif not (is_team := bool(line.words[1:] or line.numbers)) and not line.ends_blank:
        raise _UnclearRow(f"{who(line.words[0], known)} has nothing after it.", FORMS)
    if is_team:
        line.team = line.words.pop()


def _is_nearly_a_team(word: str, known: Vocabulary) -> bool:
    is_part = any(name_key(word) in name_key(team).split() for team in known.teams.names)
    return is_part or bool(nearest(word, known.teams.names, _ALIKE))


def _names(
    table: Table, row: int, line: _Line, known: Vocabulary, is_last_name_first: bool | None
) -> list[str]:
    """One person may take two cells, as "Lee, Ann" does, and several people may share a line."""
    words = line.words
    for word in words if line.is_under_team else ():
        if not (known.member(word) or word[0].isupper() or " " in word) or _NOT_A_NAME.fullmatch(word):
            raise _UnclearRow(f'What follows "{line.team}" is neither a number of people nor a name.', FORMS)
    if len(words) < 2 or known.member(" ".join(words)):
        return [" ".join(words)] if words else []
    are_people = all(known.member(word) or names_a_person(word) for word in words)
    if are_people or (words[2:] and (line.is_under_team or line.absence)):
        return words
    is_a_remark = words[0][0].isupper() and words[1][0].islower()
    if words[2:] or known.member(words[0]) or names_a_person(words[0]) or is_a_remark:
        raise _UnclearRow("It is unclear what the words after the name are.", FORMS)
    is_in_order = is_last_name_first is False or AFTER_A_NAME.fullmatch(words[1])
    name = " ".join(words if is_in_order else reversed(words))
    if is_last_name_first is None:
        message = f'The two words are read as one person, "{name}".'
        table.warn([(row, None)], message, "If they are two, give each a line.", "two cells")
    return [name]


def _add(table: Table, row: int, line: _Line, names: list[str]) -> None:
    if line.numbers[1:]:
        raise _UnclearRow("The row has more than one number besides its hours.", FORMS)
    cells = dict(zip(("Start", "End"), line.hours, strict=False)) | {
        "Name": "\n".join(names),
        "Team": line.team,
        "Number": "".join(line.numbers),
        "Skills": ", ".join(line.skills),
        "Cost": line.cost,
        "Date": line.date,
        "Status": line.absence,
        ENDS_BLANK: "yes" if line.ends_blank else "",
    }
    table.rows.append(row)
    table.restated.update({(row, column): cell or None for column, cell in cells.items()})
