"""What is wrong with the input: where, what, and how to mend it."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Problem:
    """One fault or doubt in the input. `cells` is, say, "E3" or "rows 14–16", or empty."""

    sheet: str
    cells: str
    message: str
    remedy: str = ""

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.sheet, self.cells) if part)
        text = f"{self.message} {self.remedy}".strip()
        return f"{place}: {text}" if place else text


class InputError(ValueError):
    """The input cannot be planned. `problems` lists every reason found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refusal(place: str, message: str, remedy: str) -> InputError:
    """An error with a single problem that belongs to no cell."""
    return InputError([Problem(place, "", message, remedy)])


class StorageError(InputError):
    """The data folder cannot be read or written. Whatever was stored before is unharmed."""


def newer_version(place: str) -> StorageError:
    return StorageError(
        [Problem(place, "", "This was saved by a newer Sortplan.", "Upgrade Sortplan to open it.")]
    )
