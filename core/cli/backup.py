"""`sortplan backup` and `sortplan restore`."""

from argparse import Namespace
from pathlib import Path

from ..domain.problems import refusal
from ..runs.backup import back_up, restore
from ..runs.database import Database, home
from ..system.files import replacing
from .console import say


def run(arguments: Namespace) -> int:
    return _restore(arguments) if arguments.command == "restore" else _back_up(arguments)


def _back_up(arguments: Namespace) -> int:
    path = Path(arguments.file).absolute()
    if path.suffix.lower() != ".zip":  # which also keeps it from overwriting a workbook, or the history
        raise refusal(str(path), "A backup is a zip file.", "Give a name that ends in .zip.")
    try:
        with replacing(path) as file:
            contents = back_up(Database(home()), file)
    except OSError as error:
        raise refusal(
            str(path),
            f"It cannot be saved ({error.strerror}).",
            "Give a file name in a folder that exists, on a disk with space.",
        ) from None
    say(f"Backed up {home()} to {path} ({contents}).")
    return 0


def _restore(arguments: Namespace) -> int:
    contents, earlier = restore(Database(home()), Path(arguments.file))
    say(f"Restored {arguments.file} to {home()} ({contents}).")
    if earlier:
        say(f"What was there before is kept in {earlier}.")
    return 0
