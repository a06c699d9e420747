"""Every faster path is held to the Pyomo model, on seeded random centres."""

from functools import cache, partial

import numpy as np
import pytest

from core import plan_day
from core.domain.plan import Objective, delay_slack
from core.domain.staffing import count_changes, is_valid, people_needed
from core.evaluate.best_flow import least_delay
from core.model.cutovers import choose_cut_overs, limits_with
from core.model.highs import solve_relaxation, solve_whole
from core.model.network import build_network
from core.model.program import Program
from core.model.simulation import prompt_flow
from core.solve.bounds.branching import rising_bounds
from core.solve.pool import Origin, Pool
from core.solve.relaxations import Relaxations
from core.solve.replays import best_replay
from core.system.deadline import Deadline
from tests.random_centres import exact, random_workbook
from tests.stories import hourly

SEEDS = range(40)


@cache
def solved(seed):
    program = Program(build_network(hourly(random_workbook(seed))))
    least = max(0.0, exact(program, "delayed")[0])
    most = least + delay_slack(least)
    return program, least, {o: exact(program, o, delayed=most) for o in ("workers", "changes")}


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_exceeds_the_optimum(seed):
    program, least, optima = solved(seed)
    pool, held = Pool(program.day), {Objective.DELAYED: least + delay_slack(least)}
    pool.offer(optima["workers"][1], least_delay(program, optima["workers"][1], Deadline()), Origin(0), least)
    pool.is_proven = lambda *_: False  # or bounds would stop at the known plan's figures
    relaxations = Relaxations(program, pool)
    relaxations.bound(Objective.DELAYED, {}, Deadline(), branching=Deadline())
    assert pool.bound(Objective.DELAYED) <= least + 1e-3
    assert program.day.labour.is_limited or pool.bound(Objective.DELAYED) >= least - 1e-2
    formulate = partial(relaxations._formulate, Objective.DELAYED, {})
    assert max(rising_bounds(program, formulate, Deadline())) <= least + 1e-3
    for objective in (Objective.WORKERS, Objective.CHANGES):
        relaxations.bound_by_areas([objective], held)
        relaxations.bound(objective, held, Deadline(), branching=Deadline())
        assert pool.bound(objective) <= round(optima[objective][0])


@pytest.mark.parametrize("seed", SEEDS[:16])
def test_the_product_reaches_the_plain_models_optimum(seed):
    _, least, optima = solved(seed)
    mmwt, mc, _ = plan_day(random_workbook(seed), "mmwt,mc", period_minutes=60, time_limit=600).plans
    assert (mmwt.status, mc.status) == ("optimal", "optimal")
    assert (mmwt.workers, mc.changes) == (round(optima["workers"][0]), round(optima["changes"][0]))
    assert mmwt.delayed == pytest.approx(least, abs=delay_slack(least) + 0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_walk_keeps_true_books(seed):
    """After many moves, what the search believes of its staffing holds in the model."""
    program, _, optima = solved(seed)
    day, start = program.day, optima["changes"][1]
    walk = best_replay(least_delay(program, start, Deadline()), start)
    walk.weights.temperature, walk.weights.stepwise, walk.weights.per_change = 1.0, 0.5, 0.3
    walk.queues.areas["late_price"] = 0.02
    walk.run(300_000)
    units, believed = walk.staffing.units.copy(), float(walk.tally.delayed)
    assert walk.tally.changes == count_changes(day, units)
    assert walk.staffing.on_floor.tolist() == (day.crew @ units).tolist()
    assert believed == pytest.approx(walk.flow.delayed, abs=1e-3)

    flow, fixed = walk.flow, program.minimise("delayed", without=["labour"])
    fixed = fixed.bounding(program.columns["units"], units, units)
    assert (units <= day.max_units).all()
    assert solve_whole(fixed, Deadline(), nodes=10**6).bound <= believed + 1e-3
    processed = flow.processed / program.items_per_flow_unit
    replayed = fixed.bounding(program.columns["processed"], np.maximum(0, processed - 2e-5), processed + 2e-5)
    assert solve_whole(replayed, Deadline(), nodes=10**6).bound == pytest.approx(believed, abs=0.05)


@pytest.mark.parametrize("seed", SEEDS)
def test_merging_streams_loses_nothing(seed):
    program, _, _ = solved(seed)
    apart = Program(build_network(program.day, merge=False))
    bounds = [solve_relaxation(p.minimise("delayed"), Deadline()).bound for p in (program, apart)]
    assert bounds[0] == pytest.approx(bounds[1], abs=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_models_figures_are_those_of_the_staffing(seed):
    program, _, optima = solved(seed)
    day = program.day
    for objective, count in (
        ("workers", lambda day, units: people_needed(day, units).sum()),
        ("changes", count_changes),
    ):
        value, units = optima[objective]
        assert is_valid(day, units)
        assert count(day, units) == round(value)
    limits = limits_with(day, choose_cut_overs(program.network, Deadline()))
    prompt = prompt_flow(program.network, limits)
    assert least_delay(program, limits, Deadline()).delayed <= prompt.delayed + 1e-3
