"""Lists of names in one cell: "A, B", "A / B", "A + B", "A and B", or a name a line."""

import re

from ..cells import Cell, shown
from .names import Names, name_key

_ALWAYS_PARTS = re.compile(r"[,;\n\r\t、，；]")
# These may also be within one name, as in "Health & safety" or "OCR/VCS".
_MAY_PART = re.compile(r"(\s*[/\\|+&•·]\s*|\s+(?:and|or|plus|und|et|[-–—])\s+|\.\s+|\s{2,})", re.IGNORECASE)
_ALL_BUT = re.compile(
    r"(?:all|every\w+|any\w*)(?: skills| teams)?[ (,]+(?:except|but|bar|apart from) (.+?)\)?"
)
_ROUND_A_NAME = " .-–*•[]'\""
_MOST_PARTS = 100
NO_NAMES = Names((), "")


def names_listed(cell: Cell, known: Names = NO_NAMES) -> list[str]:
    """Text is cut at anything but a comma, a semicolon or a new line only if that frees a known name."""
    parts = filter(None, map(shown, _ALWAYS_PARTS.split(shown(cell))))
    return [name for part in parts for name in _names_within(part, known)]


def _names_within(text: str, known: Names) -> list[str]:
    if text in known:
        return [text]
    bare = re.sub(r"^(and|&) ", "", text.strip(_ROUND_A_NAME))
    names = _joined(_MAY_PART.split(bare), known)
    if any(name in known for name in names):
        return names
    names = _joined(re.split(r"([\s.-]+)", bare), known)
    return names if names and all(name in known for name in names) else [text]


def _joined(pieces: list[str], known: Names) -> list[str]:
    """`pieces` are words, with what parts them in between. Those that make a known name stay together."""
    if len(pieces) > _MOST_PARTS:
        return []
    names, first = [], 0
    while first < len(pieces):
        ends = range(len(pieces), first, -2)
        end = next((end for end in ends if "".join(pieces[first:end]) in known), first + 1)
        names.append(shown("".join(pieces[first:end])))
        first = end + 1
    return [name for name in names if name]


def all_but(cell: Cell, known: Names) -> list[str] | None:
    """The names that "All except A and B" leaves. None if the cell does not plainly say such a thing."""
    match = _ALL_BUT.fullmatch(name_key(shown(cell)))
    left_out = names_listed(match[1], known) if match else []
    if not left_out or not all(name in known for name in left_out):
        return None
    return [name for name in known.names if name not in map(known, left_out)]
