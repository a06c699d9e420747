"""On a heavy day it matters which mail is served first. The forecast's own flow does not show that."""

import numpy as np
import pytest

from core import read_workbook
from core.domain.scenario import Uncertainty
from core.evaluate.best_flow import MailBounds, best_flow
from core.model.sampled_days import sample_days
from core.model.simulation import prompt_flow
from core.planning.checks.day import open_day
from core.samples import ROOT
from core.solve.design_days import DesignDays
from core.solve.odds import late_on, quick_odds, rules_for
from core.solve.search.queue_rules import queue_rules
from core.solve.search.state import for_another_day
from core.solve.search.walk import SearchSpace, Walk
from tests.stories import CASES


def test_a_lean_protected_plan_has_the_odds_of_the_order_that_its_design_day_needs():
    """The order of the forecast's flow fails on 26% of days, and those fitted to failing days on 14%."""
    now = open_day(read_workbook(ROOT / "benchmarks" / "workbooks" / "parcel_hub_b.xlsx"), None, 10)
    units = np.loadtxt(CASES / "protected" / "units.csv", dtype=np.int64, delimiter=",", encoding="utf-8")
    days, network = sample_days(now, Uncertainty(), 400, (0,)), now.network
    freest, *_ = queue_rules(best_flow(prompt_flow(network, units), units, MailBounds(uncompleted=np.inf)))
    (rule,) = rules_for(DesignDays(days, network, 90).at(0), freest, units)
    own = for_another_day(network, rule)
    flow = Walk(network, SearchSpace.of(network), own, units).flow

    assert quick_odds(days, flow, units, 10, own=own).risk == pytest.approx(7.75, abs=1)
    failing = late_on(days, flow, units, 90).sum(axis=1) >= days.allowed
    assert 100 * failing.mean() == pytest.approx(7.75, abs=1)
