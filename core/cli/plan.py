"""`sortplan plan` and `sortplan tradeoff`."""

from argparse import Namespace

from ..domain.plan import Approach
from ..planning.day.plan import run_request
from ..planning.request import Cap, Request, parse_approaches, parse_caps
from .results import control_for, period_for, protection_for, read_input, show


def run(arguments: Namespace) -> int:
    if arguments.command == "tradeoff":
        return _plan(arguments, (Approach.TRADEOFF,), ())
    approaches = parse_approaches(arguments.approach)
    caps = parse_caps(arguments.max_workers, arguments.max_changes, arguments.max_cost, arguments.max_delayed)
    return _plan(arguments, approaches, caps)


def _plan(arguments: Namespace, approaches: tuple[Approach, ...], caps: tuple[Cap, ...]) -> int:
    workbook = read_input(arguments)
    period, protection = period_for(arguments, workbook), protection_for(arguments, workbook, arguments.date)
    request = Request(
        approaches, arguments.date, period, arguments.time_limit, arguments.seed, caps, protection
    )
    with control_for(arguments, request.seconds) as control:
        result = run_request(workbook, request, control)
    return show(result, arguments)
