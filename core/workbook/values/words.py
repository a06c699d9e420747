"""The everyday words that people type about people: for nothing, for everyone, for yes, for away."""

import re
from collections.abc import Iterable
from functools import lru_cache

from ...domain.people import any_order
from ..cells import Cell, shown
from .fault import Fault
from .names import name_key


class Words:
    """Cells that say the same thing, whatever their case, brackets and full stops."""

    def __init__(self, *listed: str) -> None:
        self.listed = ",".join(listed)
        self._keys = frozenset(map(_key, self.listed.split(",")))

    def __contains__(self, cell: Cell) -> bool:
        return cell is not None and _key(shown(cell)) in self._keys


@lru_cache(maxsize=10_000)
def _key(text: str) -> str:
    return re.sub(r"[-−_]+", "-", re.sub(r"[.()\[\]<>!\ufe0f ]|(?<=\w)-(?=\w)", "", name_key(text)))


NOT_APPLICABLE = Words("-,.,/,n/a,na,not applicable,null,blank,empty")
NOTHING = Words(NOT_APPLICABLE.listed, "none,nil,no,nothing,zero,nobody,keine,aucun,geen")
NO_LIMIT = Words(
    NOT_APPLICABLE.listed,
    "no limit,unlimited,no max,no maximum,no cap,uncapped,any,any number,as needed,as required",
    "∞,inf,infinite",
)
EVERY_DAY = Words(NOTHING.listed, "all,any,all days,any day,every day,daily,always,usual,default,*")
EVERYONE = Words(
    NOT_APPLICABLE.listed,
    "all,any,*,everyone,everybody,anyone,all teams,every team,any team,each team,all staff,all crews,"
    "all shifts,every shift,any shift,all duties,all workers,all employees,all groups,alle,tous,todos",
)
NO_SKILL = Words(
    NOTHING.listed,
    "0,false,no skill,no skills,unskilled,untrained,not trained,not required,not needed,none required,"
    "none needed,no skill required,no skill needed,no skills required,no skills needed,no special skill,"
    "no special skills,none yet",
)
ANYONE = Words(NO_SKILL.listed, EVERYONE.listed, "anybody,any worker,any staff,open to all")
EVERY_SKILL = Words(
    "all,any,*,both,everything,anything,all skills,every skill,any skill,all areas,any area,anywhere,"
    "everywhere,multi-skilled,multi-skill,fully trained,fully skilled,full,all-round,all-rounder,"
    "all-rounders,all of them,alle,tous,todos"
)
# In the font Wingdings a tick is typed as ü or þ, and a cross as û. In Wingdings 2 a tick is P.
TICK = Words(
    "x,×,y,yes,true,t,1,✓,✔,☑,☒,✅,√,●,•,■,*,+,ü,þ,p,\uf0fc,\uf0fe,ok,trained,qualified,certified,competent,"
    "ja,j,oui,si,sí,wahr,vrai"
)
CROSS = Words(NO_SKILL.listed, "n,f,✗,✘,❌,☐,□,○,û,\uf0fb,nein,non,nee,falsch,faux")
PRESENT = Words(
    TICK.listed,
    "in,in today,present,here,working,on duty,on shift,on,at work,active,available,confirmed,scheduled,"
    "published,booked,approved",
)

_ABSENCE = (
    r"off|rest ?day|sick\w*|ill|illness|unwell|absent|absence|away|holidays?|hols?|vacation|leave|maternity"
    r"|paternity|parental|bereavement|compassionate|jury|suspended|strike|no[- ]show"
    r"|not (in|working|available)|unavailable|inactive|cancell?ed|left|leaver|resigned|lieu|training|course"
    r"|other work"
    r"|krank|urlaub|congé|malade"
)
_ABSENCE_CODE = re.compile(
    r"(a/?l|s/?l|r/?d|rdo|d/?o|b/?h|pto|loa|toil|awol|abs|vac|rest|out|free|frei|repos|trg)"
)
_QUALIFIER = (
    r"on|at|in|of|is|a|day|days|today|all|time|annual|bank|public|paid|unpaid|long|term|special|study|sick"
    r"|called|phoned|rang|signed|duty|service|work|shift|mat|pat|medical|personal"
)
_UNTIL = r"( (until|till|back|since)( on| next)? [a-z]+( \d\d?\w*)?)?"  # a day, and not a time
_WHY = r"( (with|due to|because) \D+)?"
_AWAY = re.compile(rf"(({_QUALIFIER}) )*({_ABSENCE})( ({_QUALIFIER}|{_ABSENCE}))*{_WHY}{_UNTIL}")
_BEFORE_A_REMARK = re.compile(r"[(:,;]| [-–—] ")
_OTHER_WORK = re.compile(r"\b(training|course|trg|other work)\b", re.IGNORECASE)
_TIME_OFF = re.compile(r"\b(sick\w*|ill|cancell?ed)\b", re.IGNORECASE)
_MENTIONS_ABSENCE = re.compile(rf"\b({_ABSENCE})\b", re.IGNORECASE)
_WEEKDAY = re.compile(
    r"\b((mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(days?)?|weekends?|weekdays?|only|until)\b",
    re.IGNORECASE,
)
_GROUP = re.compile(
    r"\d|\b(team|crew|shift|gang|squad|group|pool|cover|relief|agency|agencies|temp|casual|staff|staffing"
    r"|people|worker|labou?r|recruitment|personnel|ltd|limited|inc|gmbh|service|contractor|student|seasonal"
    r"|extra|overtime|reserve|spare|bank|flexi?|part|full|time|timer|early|earlies|late|night|morning"
    r"|afternoon|evening|twilight|weekend|weekday|saturday|sunday|day|mid|am|pm|sorter|operator|driver|coder"
    r"|loader|handler|packer|senior|trainee|starter|supervisor|manager|leader|hand|machine|manual|parcel"
    r"|letter|dock|watch|duty|line|core|main|general|permanent|trained)s?\b",
    re.IGNORECASE,
)
_NAME_WORD = re.compile(r"[^\W\d_]+(['’.-][^\W\d_]+)*\.?")
_MOST_WORDS_IN_A_NAME = 5


def is_away(cell: Cell) -> bool:
    """Whether all that a cell says is that someone is not at work. Al is a name, and AL is annual leave."""
    words = " ".join(re.findall(r"[\w/]+", name_key(shown(cell))))
    is_code = _ABSENCE_CODE.fullmatch(words.replace(" ", "")) and not re.fullmatch("[A-Z][a-z]", shown(cell))
    return bool(is_code or _AWAY.fullmatch(words.replace("/", " ")))


def is_other_work(cell: Cell) -> bool:
    """Such as training, which takes someone off the floor and still counts as hours."""
    return is_away(cell) and bool(_OTHER_WORK.search(shown(cell))) and not _TIME_OFF.search(shown(cell))


def says_yes_or_no(cells: Iterable[Cell]) -> bool:
    """Whether most of a column that is filled does."""
    filled = [cell for cell in cells if cell is not None]
    return 2 * sum(cell in TICK or cell in CROSS for cell in filled) >= len(filled) and not any(
        isinstance(cell, int | float) and cell > 1 for cell in filled
    )


def yes_or_no(cell: Cell) -> bool:
    if cell not in TICK and cell not in CROSS:
        raise Fault("is neither Yes nor No", "Type one of those, or leave it blank.")
    return cell in TICK


def begins_with_away(cell: Cell) -> bool:
    """Such as "Off - migraine". A figure in the rest could be the time from which someone is away."""
    first = _BEFORE_A_REMARK.split(shown(cell))[0]
    return is_away(cell) or (is_away(first) and not re.search(r"\d", shown(cell)))


def says_when_in(cell: Cell) -> bool:
    """Whether a remark seems to say that someone is away, or works only on some days."""
    return is_away(cell) or any(words.search(shown(cell)) for words in (_MENTIONS_ABSENCE, _WEEKDAY))


def names_a_group(name: str) -> bool:
    """Such as "Late crew" or "Agency"."""
    return bool(_GROUP.search(name))


def names_a_person(name: str) -> bool:
    """Such as "Ann Lee", "A. Lee" or "Lee, Ann". One word could as well be a team's name."""
    words = name.replace(",", " ").split()
    if not 2 <= len(words) <= _MOST_WORDS_IN_A_NAME or names_a_group(name):
        return False
    return all(map(_NAME_WORD.fullmatch, words)) and not (words[0][0].islower() or words[-1][0].islower())


def person_key(name: str) -> str:
    """The same for "Ann Lee" and "LEE, Ann"."""
    return any_order(name_key(name))
