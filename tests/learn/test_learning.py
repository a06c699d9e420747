"""The forecast's error and each area's throughput."""

import numpy as np
import pytest

from core import InputError, read_workbook
from core.domain.actuals import PastDay, Worked
from core.domain.centre import Delivery
from core.learn.forecast import steady_biases, stream_errors
from core.learn.hindsight import delayed_on
from core.learn.throughput import throughputs
from core.report import learning
from tests.pasts import SMALL_HISTORY, day, past_book
from tests.stories import area, at, hourly, line, scored

WOBBLE = [-0.02, 0.01, 0.03, -0.01, 0.0, 0.02, -0.03, 0.01, -0.01, 0.0]


def biases(ratios):
    workbook = past_book(ratios)
    return steady_biases(workbook.centre, workbook.actuals.days)


def measured(rates, crew=1):
    """Of an area whose units are stated to do 100 an hour."""
    worked = [Worked(day(n), "A", 10 * rate, 10 * crew) for n, rate in enumerate(rates)]
    (found,) = throughputs(line(area("A", crew)).centre, worked)
    return found


def about(rate):
    return [rate * (1 + wobble) for wobble in WOBBLE]


def test_bias_is_the_median_error_and_error_the_median_of_its_size():
    workbook = past_book([0.7, 0.8, 1.05, 1.1, 3])
    (found,) = stream_errors(workbook.centre, workbook.actuals.days)
    assert (found.bias, found.error, found.days) == pytest.approx((0.05, 0.2, 5))


def test_a_zero_forecast_is_skipped_and_a_stream_that_did_not_come_is_remarked_on():
    past = PastDay(day(0), (("A", 0), ("B", 50), ("C", 10)), (("A", 70), ("B", 75)))
    assert past.errors == {"B": 0.5, "C": -1}
    assert "2026-01-13" in learning.gaps([past])[0]


@pytest.mark.parametrize(
    ("ratios", "steady"),
    [
        (about(1.1), {"Post": 0.1}),
        (about(0.9), {"Post": -0.1}),
        (about(1.1)[:9], {}),
        ([1.02] * 20, {}),
        ([1.3, 0.8, 1.2, 1.1, 0.9] * 4, {}),
        ([1.1] * 40 + [1] * 10, {}),
        ([0.1] * 20, {}),
    ],
    ids=["heavy", "light", "few days", "slight", "chance", "since mended", "a gap in the records"],
)
def test_only_a_steady_bias_is_offered_for_correction(ratios, steady):
    assert biases(ratios) == pytest.approx(steady)


def test_measured_throughput_is_crew_times_total_items_over_total_hours():
    worked = [Worked(day(0), "A", 100, 3, "Early"), Worked(day(0), "A", 200, 6), Worked(day(1), "A", 990, 27)]
    (found,) = throughputs(line(area("A", crew=3), area("Unrecorded")).centre, worked)
    assert (found.measured, found.days) == (pytest.approx(3 * 1290 / 36), 2)


@pytest.mark.parametrize(
    ("rates", "verdict"),
    [
        (about(85), "Slower than stated"),
        (about(120), "Faster than stated"),
        (about(97), "About as stated"),
        (about(85)[:4], "Too few days"),
        ([60, 120, 75, 110, 90, 85], "Not sure yet"),
    ],
)
def test_an_area_is_flagged_only_beyond_chance_and_where_it_matters(rates, verdict):
    found = measured(rates, crew=2)
    assert learning.areas_table([found])["Verdict"][0] == verdict
    assert found.flagged == verdict.endswith("than stated")


@pytest.mark.parametrize("mistyped", [0, 10, 1000])
@pytest.mark.parametrize("rate", [85, 100])
def test_one_mistyped_day_moves_no_suggestion_and_is_named(rate, mistyped):
    found = measured([*about(rate), mistyped])
    assert (found.suggested, found.flagged, found.odd_days) == (rate, rate == 85, (day(10),))
    assert found.measured == pytest.approx((10 * rate + mistyped) / 11)
    assert str(day(10)) in learning.odd_days(found)


def test_among_many_areas_chance_alone_seldom_flags_one():
    centre, rng = line(*(area(f"A{n}") for n in range(55))).centre, np.random.default_rng(1)
    false_alarms = 0
    for _ in range(40):
        worked = [Worked(day(n), a.name, rng.normal(100, 12), 1) for a in centre.areas for n in range(8)]
        false_alarms += any(found.flagged for found in throughputs(centre, worked))
    assert false_alarms <= 5


def test_the_samples_one_slow_area_is_found():
    workbook = read_workbook(SMALL_HISTORY)
    (slow,) = [found for found in throughputs(workbook.centre, workbook.actuals.worked) if found.flagged]
    assert (slow.area, slow.usual / slow.stated) == ("Manual parcels", pytest.approx(0.85, abs=0.02))


@pytest.mark.parametrize(("hour", "items", "late"), [(6, 700, 0), (6, 950, 150), (10, 800, 400)])
def test_hindsight_is_what_the_staffing_would_have_delayed(hour, items, late):
    plan, arrived = scored(line(), A=[1] * 8), [Delivery("Post", "A", at(hour), items, day(0))]
    assert delayed_on(line(), hourly(line()), plan, arrived) == pytest.approx(late)


def test_hindsight_refuses_mail_for_which_the_plan_had_no_route():
    with pytest.raises(InputError, match='"New" arrived at "A"'):
        delayed_on(line(), hourly(line()), scored(line()), [Delivery("New", "A", at(6), 5, day(0))])
