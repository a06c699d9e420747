"""Every faster path is held to the Pyomo model, on seeded random centres."""

from functools import cache, partial

import numpy as np
import pytest

from core import plan_day
from core.domain.cover import covers, likely_skill_sets
from core.domain.plan import Objective, delay_slack
from core.domain.staffing import count_changes, figures_of, is_valid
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
from core.solve.search.walk import Setting, Walk
from core.system.deadline import Deadline
from tests.people.rules import assert_workable
from tests.random_centres import WITH_PEOPLE, exact, random_workbook
from tests.stories import hourly

SEEDS = [*range(40), *range(WITH_PEOPLE, WITH_PEOPLE + 30)]


@cache
def solved(seed):
    program = Program(build_network(hourly(random_workbook(seed))))
    least = max(0.0, exact(program, "delayed")[0])
    most = least + delay_slack(least)
    return program, least, {o: exact(program, o, delayed=most) for o in ("cost", "changes")}


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_exceeds_the_optimum(seed):
    program, least, optima = solved(seed)
    pool, held = Pool(program.day), {Objective.DELAYED: least + delay_slack(least)}
    pool.offer(
        optima["cost"][1],
        least_delay(program, optima["cost"][1], Deadline()),
        Origin(0),
        optima["cost"][2],
        least,
    )
    pool.is_proven = lambda *_: False  # or bounds would stop at the known plan's figures
    relaxations = Relaxations(program, pool, optima["cost"][2])
    relaxations.bound(Objective.DELAYED, {}, Deadline(), branching=Deadline())
    assert pool.bound(Objective.DELAYED) <= least + 1e-3
    assert program.day.labour.is_limited or pool.bound(Objective.DELAYED) >= least - 1e-2
    formulate = partial(relaxations._formulate, Objective.DELAYED, {})
    assert max(rising_bounds(program, formulate, Deadline())) <= least + 1e-3
    for objective in (Objective.COST, Objective.CHANGES):
        relaxations.bound_by_areas([objective], held)
        relaxations.bound(objective, held, Deadline(), branching=Deadline())
        assert pool.bound(objective) <= round(optima[objective][0], 2)


@pytest.mark.parametrize("seed", SEEDS[:16] + SEEDS[-16:])
def test_the_product_reaches_the_plain_models_optimum(seed):
    _, least, optima = solved(seed)
    result = plan_day(random_workbook(seed), "mmwt,mc", period_minutes=60, time_limit=600)
    mmwt, mc, _ = result.plans
    assert (mmwt.status, mc.status) == ("optimal", "optimal")
    assert (mmwt.stages[1].value, mc.changes) == (round(optima["cost"][0], 2), round(optima["changes"][0]))
    assert mmwt.delayed == pytest.approx(least, abs=delay_slack(least) + 0.01)
    for plan in (mmwt, mc) if seed >= WITH_PEOPLE else ():
        assert_workable(random_workbook(seed), result.day, plan)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_walk_keeps_true_books(seed):
    """After many moves, what the search believes of its staffing holds in the model."""
    program, _, optima = solved(seed)
    day, start = program.day, optima["changes"][1]
    mail, labour = best_replay(least_delay(program, start, Deadline()), start).mail, day.labour
    walk = Walk(program.network, Setting.of(program.network, likely_skill_sets(labour)), mail, start)
    walk.go_to(start, optima["changes"][2])
    walk.weights.on_people, walk.weights.rebooking, walk.weights.per_cost = (
        0.3 * labour.is_rostered,
        0.3,
        0.02,
    )
    walk.staffing.over_price[:] = 0.5
    walk.weights.temperature, walk.weights.stepwise, walk.weights.per_change = 1.0, 0.5, 0.3
    walk.queues.areas["late_price"] = 0.02
    walk.run(300_000)
    units, believed = walk.staffing.units.copy(), float(walk.tally.delayed)
    assert walk.tally.changes == count_changes(day, units)
    assert walk.staffing.on_floor.tolist() == (day.crew @ units).tolist()
    if booking := walk.booking:
        spare = walk.cover.spare(day.workers(units), booking)
        assert (walk.staffing.spare.tolist(), walk.tally.over) == (
            spare.tolist(),
            np.maximum(0, -spare).sum(),
        )
        assert walk.tally.paid == pytest.approx(labour.cost_of(booking.people))
        assert covers(labour, 0 * units, booking)
        assert (walk.tally.over == 0) == (
            is_valid(day, units, booking) and covers(labour, day.workers(units), booking)
        )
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
    for objective, (value, units, booking) in optima.items():
        booking = booking if day.labour.is_rostered else None
        assert is_valid(day, units, booking)
        assert not booking or covers(day.labour, day.workers(units), booking)
        assert figures_of(day, units, 0, booking)[objective] == round(value, 2)
    limits = limits_with(day, choose_cut_overs(program.network, Deadline()))
    prompt = prompt_flow(program.network, limits)
    assert least_delay(program, limits, Deadline()).delayed <= prompt.delayed + 1e-3
