"""The `sortplan` command."""

import io
import os
import sys
import threading
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from ..domain.problems import InputError
from ..system.cpp_runtime import require_cpp_runtime
from ..system.deadline import now
from .arguments import parse
from .console import tell

BAD_INPUT, INTERRUPTED = 2, 130
_SHARING_A_MODULE = {"tradeoff": "plan", "restore": "backup"}


def main(argv: Sequence[str]) -> int:
    """Each command has a module with `run(arguments)`, imported only when it is used."""
    began = now()
    arguments = parse(argv)
    arguments.began = began
    module = _SHARING_A_MODULE.get(arguments.command, arguments.command)
    try:
        if sys.platform == "win32":
            require_cpp_runtime()
        return int(import_module(f".{module}", __package__).run(arguments))
    except InputError as error:
        for problem in error.problems:
            tell(f"Problem: {problem}")
        return BAD_INPUT


def run() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page lacks some letters
    try:
        code = main(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        code = INTERRUPTED
    except BrokenPipeError:
        os._exit(1)
    if any(thread.name == "sortplan" for thread in threading.enumerate()):
        sys.stderr.flush()
        os._exit(code)  # a solver thread that has overrun must not hold up the time limit
    sys.exit(code)
