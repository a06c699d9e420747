"""`sortplan plan`."""

from argparse import Namespace

from ..domain.scenario import Uncertainty
from ..planning.day_plan import run_request
from ..planning.request import Protection, Request, parse_approaches, parse_caps
from .results import control_for, period_for, read_input, show


def run(arguments: Namespace) -> int:
    approaches = parse_approaches(arguments.approach)
    protection = (
        None
        if arguments.protect is None
        else Protection(arguments.protect, Uncertainty(arguments.error, arguments.late))
    )
    workbook = read_input(arguments)
    request = Request(
        approaches,
        arguments.date,
        period_for(arguments, workbook),
        arguments.time_limit,
        arguments.seed,
        parse_caps(arguments.max_workers, arguments.max_changes, arguments.max_cost, arguments.max_delayed),
        protection,
    )
    with control_for(arguments, request.seconds) as control:
        result = run_request(workbook, request, control)
    return show(result, arguments)
