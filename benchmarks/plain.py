"""The yardstick: the Pyomo model, with no cuts and no search, on HiGHS at its defaults."""

from collections.abc import Callable

from core.domain.centre import Workbook
from core.domain.plan import OBJECTIVE_ORDER, Approach, delay_slack
from core.domain.timetable import lay_out_day
from core.model.highs import load, run
from core.model.network import build_network
from core.model.program import Program
from core.system.deadline import Deadline

_FEASIBLE = 2  # HiGHS's status for a solution


def solve_plainly(workbook: Workbook, approach: str, deadline: Deadline, emit: Callable[..., None]) -> None:
    program = Program(build_network(lay_out_day(workbook)))
    caps: dict[str, float] = {}
    stages: list[dict[str, object]] = []
    for objective in ("delayed", *OBJECTIVE_ORDER[Approach(approach.removeprefix("plain:"))]):
        formulation = program.minimise(objective, caps)
        highs = load(formulation, deadline, whole=True, threads=0)
        if caps:
            highs.cbMipImprovingSolution.subscribe(
                lambda event: emit(
                    approach=approach,
                    delayed=stages[0]["value"],
                    value=round(event.data_out.objective_function_value),
                )
            )
        run(highs)
        info = highs.getInfo()
        if info.primal_solution_status != _FEASIBLE:
            return
        value, bound = (
            max(0.0, x) * formulation.scale for x in (info.objective_function_value, info.mip_dual_bound)
        )
        stages.append({"objective": objective, "value": round(value, 2), "bound": round(bound, 2)})
        caps[objective] = value + delay_slack(value)
    emit(final=True, approach=approach, stages=stages)
