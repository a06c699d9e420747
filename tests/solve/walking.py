"""Run the solver's walks one at a time, for an amount of work, so that no test depends on the clock."""

from core.model.simulation import carried_flow
from core.solve.search.cooling import Effort
from core.solve.search.walk import Aim
from core.solve.solver import Solver
from core.solve.workbench import Workbench
from core.system.deadline import Deadline


def started(network, watcher=None):
    solver = Solver(Workbench(network, cores=1), watcher=watcher)
    solver.openings.find_first_plans(Deadline())
    return solver


def walk_once(solver, objective, work, caps=None):
    origin = solver.bench.origin()
    (outset,) = solver.outsets.of_a_round(Aim(objective, caps or {}), [origin], swaps=0)
    solver.walks.run(outset(), origin, Effort(Deadline(), work))
    return solver.pool.best([objective], caps)


def checked_delay(solver, candidate):
    return carried_flow(solver.bench.flow_of(candidate), solver.bench.day.capacity(candidate.units)).delayed
