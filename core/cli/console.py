"""Results go to standard output; progress, warnings and problems to standard error."""

import re
import sys
from collections.abc import Iterable

from ..domain.problems import Problem

MORE_TIME = "Plan again with a longer --time-limit."
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]")


def plain(text: str) -> str:
    """With control characters spelt out, so that a name cannot steer the terminal."""
    return _CONTROLS.sub(lambda match: f"\\x{ord(match[0]):02x}", text)


def say(line: str = "") -> None:
    print(plain(line))


def tell(line: str) -> None:
    print(plain(line), file=sys.stderr, flush=True)


def tell_all(label: str, problems: Iterable[Problem | str]) -> None:
    for problem in problems:
        tell(f"{label}: {problem}")
