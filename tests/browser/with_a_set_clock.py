"""Runs the command line with its wall clock read from clock.txt, beside the data folder."""

import datetime as dt

from core.cli.main import run
from core.runs.database import home
from core.system import clocks

if __name__ == "__main__":
    clocks.wall_clock = lambda: dt.datetime.fromisoformat(home().with_name("clock.txt").read_text("ascii"))
    run()
