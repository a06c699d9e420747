"""How much work a sound plan needs: `python -m benchmarks.drafts [CASE ...]`.

Each centre is planned by Lex 1 in less and less time. A row gives the work of the stage that had least,
as a share of `sound_work_per_cell`, beside the plan's figures against those of the longest run.
"""

import sys

from core.domain.plan import Approach
from core.planning.day.control import Control
from core.planning.day.plan import run_request
from core.planning.request import Request
from core.solve.warm_up import warm_up
from core.system.deadline import Deadline

from .cases import CASES

_USUAL = ("mail_centre", "mail_centre_floor", "deep", "held_plain", "held_teams")
_SECONDS = (20, 6, 4, 3, 2, 0.01)


def main(cases: list[str]) -> None:
    warm_up()
    print("case seconds work delayed first_aim changes")
    for case in cases or _USUAL:
        workbook, longest = CASES[case](), None
        for seconds in _SECONDS:
            control = Control(Deadline.after(seconds), proving=False)
            plan = run_request(workbook, Request((Approach.LEX1,), time_limit=seconds), control).plans[0]
            longest = longest or plan
            first_aim, changes = (
                own.value / max(1, best.value)
                for own, best in zip(plan.stages[1:], longest.stages[1:], strict=True)
            )
            work = f"{plan.share_searched:.2f}"
            print(case, seconds, work, round(plan.delayed), f"{first_aim:.2f} {changes:.2f}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
