"""Match names whatever their case and spacing, and suggest the nearest to an unknown one."""

import difflib
import hashlib
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from ..cells import INVISIBLE, Cell, shown
from .fault import Fault

_PLAIN = str.maketrans("‘’“”‐‑–—", "''\"\"----", INVISIBLE)
_MOST_SUGGESTIONS = 50  # each is a search through every name


@lru_cache(maxsize=10_000)
def name_key(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).translate(_PLAIN).casefold().split())


def digest(text: str) -> str:
    """What is stored in place of words that may be private."""
    return hashlib.sha256(name_key(text).encode("utf-8", "replace")).hexdigest()[:16]


def nearest(text: str, names: Iterable[str], cutoff: float = 0.5) -> str | None:
    spelling = {name_key(name): name for name in names}
    close = difflib.get_close_matches(name_key(text)[:200], spelling, n=1, cutoff=cutoff)
    return spelling[close[0]] if close else None


class Names:
    """The names that one sheet defines."""

    def __init__(self, names: Iterable[str], sheet: str, aliases: dict[str, str] | None = None) -> None:
        self.names, self.sheet = tuple(names), sheet
        self._by_key = (aliases or {}) | {name_key(name): name for name in self.names}
        self._suggested: dict[str, str] = {}

    def __contains__(self, cell: Cell) -> bool:
        return name_key(shown(cell)) in self._by_key

    def __call__(self, cell: Cell) -> str:
        """The name as its own sheet spells it."""
        text = shown(cell)
        if name := self._by_key.get(name_key(text)):
            return name
        if text.isdecimal():  # a spreadsheet turns 007 into 7
            same = [name for name in self.names if name.lstrip("0") == text.lstrip("0")]
            if len(same) == 1:
                return same[0]
        raise Fault(f"is not on the {self.sheet} sheet", self._remedy(text))

    def _remedy(self, text: str) -> str:
        if text not in self._suggested and len(self._suggested) < _MOST_SUGGESTIONS:
            match = nearest(text, self.names)
            self._suggested[text] = f'Did you mean "{match}"? ' if match else ""
        return f"{self._suggested.get(text, '')}Correct the name, or add it to that sheet."


def names_in_list(text: str, known: Names) -> list[str]:
    """The names between the commas. Parts that together make a known name stay together."""
    parts, names = text.split(","), []
    longest = 1 + max((name.count(",") for name in known.names), default=0)
    while parts:
        count = next((n for n in range(longest, 1, -1) if ",".join(parts[:n]) in known), 1)
        names.append(shown(",".join(parts[:count])))
        del parts[:count]
    return [name for name in names if name]
