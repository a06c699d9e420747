"""Every faster path is held to the Pyomo model, on seeded random centres."""

from functools import cache, partial

import numpy as np
import pytest

from core import plan_day
from core.domain.cover import covers
from core.domain.plan import CHANGES, Objective, delay_slack
from core.domain.staffing import is_valid
from core.domain.terms import figures_of
from core.evaluate.best_flow import least_delay
from core.model.cutovers import choose_cut_overs, limits_with
from core.model.highs import solve_relaxation, solve_whole
from core.model.network import build_network
from core.model.program import Program
from core.model.simulation import prompt_flow
from core.solve.bounds.branching import rising_bounds
from core.solve.outline_bound import least_cost_in_outline
from core.solve.pool import Origin, Pool
from core.solve.relaxations import Relaxations
from core.solve.replays import best_replay
from core.solve.search.walk import SearchSpace, Walk
from core.solve.settings import TIMING
from core.system.deadline import Deadline
from tests.people.rules import assert_workable
from tests.random_centres import WITH_PEOPLE, exact, random_workbook
from tests.solve.walking import started, walk_once
from tests.stories import hourly

SEEDS = [*range(40), *range(WITH_PEOPLE, WITH_PEOPLE + 30)]


@cache
def solved(seed):
    program = Program(build_network(hourly(random_workbook(seed))))
    least = max(0.0, exact(program, "delayed")[0])
    most = least + delay_slack(least)
    return program, least, {o: exact(program, o, delayed=most) for o in ("cost", "changes")}


@pytest.fixture
def _as_if_large(monkeypatch):
    """Timed rounds, no branch and bound, and relaxations that leave rules out and stop early."""
    timing = TIMING._replace(small_cells=0, simplex_columns=0, relaxation_gap=1e-2)
    monkeypatch.setattr("core.solve.solver.TIMING", timing)
    monkeypatch.setattr("core.solve.relaxations.TIMING", timing)


@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_exceeds_the_optimum(seed, is_large, request):
    if is_large:
        request.getfixturevalue("_as_if_large")
    program, least, optima = solved(seed)
    pool, held = Pool(program.day), {Objective.DELAYED: least + delay_slack(least)}
    _, units, booking = optima["cost"]
    assert pool.offer(units, booking, least_delay(program, units, Deadline()), Origin(0), least)
    pool.is_proven = lambda *_: False  # or bounds would stop at the known plan's figures
    relaxations = Relaxations(program, pool)
    relaxations.bound(Objective.DELAYED, {}, Deadline(), branching=Deadline())
    assert pool.bound(Objective.DELAYED) <= least + 1e-3
    assert is_large or program.day.labour.is_limited or pool.bound(Objective.DELAYED) >= least - 1e-2
    formulate = partial(relaxations._relaxed, Objective.DELAYED, {})
    assert max(bound for bound, _ in rising_bounds(program, formulate, Deadline())) <= least + 1e-3
    for objective in (Objective.COST, Objective.CHANGES):
        relaxations.bound_by_areas(held)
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


@pytest.mark.usefixtures("_as_if_large")
@pytest.mark.parametrize("seed", SEEDS[:6] + SEEDS[-14:])
def test_the_path_of_a_large_day_gives_true_plans_and_bounds(seed):
    """Each plan is held to the optimum at its own delay, so nothing asked depends on the machine's speed."""
    program, least, optima = solved(seed)
    result = plan_day(random_workbook(seed), "mmwt,mc", period_minutes=60, time_limit=3)
    for plan, objective in zip(result.plans, optima, strict=False):
        delay, first = plan.stages
        assert delay.bound - 0.01 <= least <= delay.value + 0.01
        assert plan.broken_rules == ()
        assert first.bound <= round(optima[objective][0], 2)
        assert round(exact(program, objective, delayed=delay.value + 0.01)[0], 2) <= first.value


def test_on_most_small_days_the_walks_alone_reach_the_least_cost():
    """With no relaxation and no branch and bound. Work is counted, so the result repeats."""
    reached = []
    for seed in SEEDS[:10] + SEEDS[-20:]:
        program, least, optima = solved(seed)
        solver = started(program.network)
        for objective in (Objective.DELAYED, Objective.DELAYED, Objective.COST, Objective.COST):
            walk_once(solver, objective, 2_000_000)
        best = solver.pool.best([Objective.COST])
        is_on_time = best.delayed <= least + 2 * delay_slack(least)
        reached.append(is_on_time and best.figures[Objective.COST] <= optima["cost"][0] + 0.01)
    assert sum(reached) > len(reached) / 2


@pytest.mark.parametrize("seed", SEEDS)
def test_a_walk_keeps_true_books(seed):
    """After many moves, what the search believes of its staffing holds in the model."""
    program, _, optima = solved(seed)
    day, start = program.day, optima["changes"][1]
    rule, labour = best_replay(least_delay(program, start, Deadline()), start).rule, day.labour
    walk = Walk(program.network, SearchSpace.of(program.network), rule, start)
    walk.go_to(start, optima["changes"][2])
    walk.staffing.over_price[:], walk.queues.areas["late_price"] = 0.5, 0.02
    walk.weights.temperature, walk.weights.stepwise = 1.0, 0.5
    walk.set_price(CHANGES, 0.3)
    for people in np.random.default_rng(seed).integers(0, 5, (10, len(labour.teams))):
        walk.staffing.wanted[:] = np.clip(people, labour.least, labour.most)
        walk.run(30_000)
    units, booking, believed = walk.staffing.units.copy(), walk.booking, walk.delayed
    figures = figures_of(day, units, believed, booking)
    assert {o: walk.figure(o) for o in figures} == pytest.approx(figures)
    spare = walk.cover.spare(day.workers(units), booking)
    assert (walk.staffing.spare.tolist(), walk.tally.over) == (spare.tolist(), np.maximum(0, -spare).sum())
    assert covers(labour, 0 * units, booking)
    is_workable = is_valid(day, units, booking) and covers(labour, day.workers(units), booking)
    assert (walk.tally.over == 0) == is_workable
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
        assert is_valid(day, units, booking)
        assert covers(day.labour, day.workers(units), booking)
        assert figures_of(day, units, 0, booking)[objective] == round(value, 2)
    limits = limits_with(day, choose_cut_overs(program.network, Deadline()))
    prompt = prompt_flow(program.network, limits)
    assert least_delay(program, limits, Deadline()).delayed <= prompt.delayed + 1e-3


@pytest.mark.parametrize("seed", SEEDS)
def test_a_days_outline_costs_no_more_than_its_cheapest_plan(seed):
    program, least, best = solved(seed)
    bound = least_cost_in_outline(program.day, least + delay_slack(least), Deadline())
    assert -1e-6 <= bound <= best["cost"][0] + 1e-3
