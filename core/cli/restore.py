"""`sortplan restore`."""

from argparse import Namespace
from pathlib import Path

from ..runs.backup import restore
from ..runs.database import Database, home
from .console import say


def run(arguments: Namespace) -> int:
    contents, earlier = restore(Database(home()), Path(arguments.file))
    say(f"Restored {arguments.file} to {home()} ({contents}).")
    if earlier:
        say(f"What was there before is kept in {earlier}.")
    return 0
