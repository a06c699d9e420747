"""`python -m core`."""

from .cli.main import run

run()
