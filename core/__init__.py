"""Sortplan: staff plans for a mail centre.

The names in `__all__` are the public API, and keep working from release to release.
Everything else in this package is internal and may change. See docs/command-line.md.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .system.cpp_runtime import load_cpp_runtime
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .domain.centre import Workbook
    from .domain.plan import Approach, Plan, Result, Stage
    from .domain.problems import InputError, Problem
    from .planning.day.plan import plan_day
    from .report.excel import export_excel
    from .report.json_report import to_json
    from .workbook.read import read_workbook

if sys.platform == "win32":
    load_cpp_runtime()

__all__ = [
    "Approach",
    "InputError",
    "Plan",
    "Problem",
    "Result",
    "Stage",
    "Workbook",
    "__version__",
    "export_excel",
    "plan_day",
    "read_workbook",
    "to_json",
]

# Lightest first: the solver's libraries take seconds to import, and not every use needs them.
_HOMES = (
    "domain.problems", "domain.centre", "domain.plan", "report.json_report", "workbook.read",
    "report.excel", "planning.day.plan",
)  # fmt: skip


def __getattr__(name: str) -> Any:
    for home in _HOMES if name in __all__ else ():
        module = import_module(f".{home}", __name__)
        if hasattr(module, name):
            return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
