"""`sortplan plan`."""

from argparse import Namespace

from ..domain.plan import Approach
from ..planning.day_plan import run_request
from ..planning.request import Cap, Protection, Request, parse_approaches, parse_caps
from .console import tell
from .results import control_for, period_for, read_input, show, uncertainty_for


def run(arguments: Namespace) -> int:
    approaches = parse_approaches(arguments.approach)
    caps = parse_caps(arguments.max_workers, arguments.max_changes, arguments.max_cost, arguments.max_delayed)
    if arguments.history and arguments.protect is None:
        tell("Warning: --history is used only with --protect.")
    return plan_and_show(arguments, approaches, caps, arguments.protect)


def plan_and_show(
    arguments: Namespace,
    approaches: tuple[Approach, ...],
    caps: tuple[Cap, ...] = (),
    protect_percent: float | None = None,
) -> int:
    workbook = read_input(arguments)
    period, protection = period_for(arguments, workbook), None
    if protect_percent is not None:
        protection = Protection(protect_percent, uncertainty_for(arguments, workbook, arguments.date))
    request = Request(
        approaches, arguments.date, period, arguments.time_limit, arguments.seed, caps, protection
    )
    with control_for(arguments, request.seconds) as control:
        result = run_request(workbook, request, control)
    return show(result, arguments)
