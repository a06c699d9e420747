import io
import json
import math
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, product

import openpyxl
import pytest

from core import InputError, plan_day, read_workbook
from core.cli.main import main
from core.domain.plan import Approach, delay_slack
from core.domain.rota import PersonDay, Work
from core.domain.timetable import lay_out_day
from core.domain.week import Week, one_day
from core.domain.working_time import SevenDays
from core.model.network import build_network
from core.model.overtime import Bid
from core.model.program import Program
from core.planning.overtime import best_bids, hours_of
from core.planning.request import WeekRequest
from core.planning.week import plan_week
from core.report.week import WeekReport
from core.report.week_excel import week_excel_bytes
from core.runs import weeks
from core.runs.backup import backup_bytes, restore
from core.runs.database import Database, home
from core.runs.history import History, State
from core.runs.job import Outcome
from core.system.deadline import Deadline
from core.workbook.files.source import Upload
from core.workbook.rota.read import read_rota
from tests.books import as_xlsx
from tests.random_centres import exact
from tests.stored.reading import performed
from tests.waiting import AMPLE_SECONDS
from tests.weeks import DATES, MONDAY, REQUEST, planned, random_week, small_week, week_sheets

TWINS = {"Ann": "EEEEE--", "Bob": "EEEEE--"}


def best_week(workbook):
    """Every choice of overtime that keeps the rules, with each day solved by the Pyomo model."""
    days = SevenDays(workbook.centre, MONDAY)
    options = days.options(workbook.dates)

    def choices(name):
        own = [work for work in options if work.name == name]
        subsets = (subset for size in range(len(own) + 1) for subset in combinations(own, size))
        return [subset for subset in subsets if not (subset and days.faults(name, subset))]

    @cache
    def day(date, teams):
        offers = [
            work
            for team, count in Counter(teams).items()
            for work in [w for w in options if (w.date, w.team) == (date, team)][:count]
        ]
        program = Program(build_network(lay_out_day(one_day(workbook, date, tuple(offers)), date, 60)))
        least = max(0.0, exact(program, "delayed")[0])
        return round(least), round(exact(program, "cost", delayed=least + delay_slack(least))[0])

    def week(choice):
        works = [work for own in choice for work in own]
        figures = [day(d, tuple(sorted(w.team for w in works if w.date == d))) for d in workbook.dates]
        return tuple(map(sum, zip(*figures, strict=True)))

    return min(map(week, product(*map(choices, days.rota.names))))


@pytest.mark.parametrize("seed", range(8))
def test_a_small_week_is_the_best_of_all_that_keep_the_rules(seed):
    workbook = random_week(seed)
    (delayed, cost), week = best_week(workbook), planned(workbook)
    assert week.delayed == pytest.approx(delayed, abs=3 * delay_slack(delayed) + 0.1)
    assert week.bound <= cost == week.cost


@pytest.mark.parametrize("seed", range(3))
def test_a_week_that_is_dealt_in_fractions_has_a_true_bound_above_its_rotas_cost(seed, monkeypatch):
    monkeypatch.setattr("core.planning.week_days._SMALL_CELLS", 0)
    workbook = small_week(TWINS, [400 * (seed + 1), 800])
    (_, cost), week = best_week(workbook), planned(workbook)
    assert 400 < week.bound <= cost == week.cost


def test_the_search_is_loaded_before_any_day_has_its_turn(monkeypatch):
    events, workbook = [], small_week(TWINS, [400])
    monkeypatch.setattr("core.planning.week.warm_up", lambda: events.append("Loaded"))
    deadline = Deadline.after(REQUEST.seconds)
    plan_week(workbook, REQUEST, WeekRequest(MONDAY), deadline, lambda activity, _: events.append(activity))
    assert events[:3] == ["Starting the search", "Loaded", "A first look at Monday"]


def test_one_bid_is_chosen_for_each_day_so_that_all_their_overtime_can_be_worked():
    """Ann has eight hours to give, and they save least on Monday."""
    days = SevenDays(small_week({"Ann": "EEEEE--"}, [400] * 3).centre, MONDAY)
    bids = {
        date: [Bid(200, {}), Bid(200 - saving, {"Stay on": 1})]
        for date, saving in zip(DATES, (20, 50, 30), strict=False)
    }
    chosen, works = best_bids(days, days.options(DATES[:3]), bids, Deadline())
    assert (list(chosen.values()), [work.date for work in works]) == ([0, 1, 1], DATES[1:3])


def test_overtime_is_saved_for_the_day_that_needs_it():
    """Ann has eight hours to give. The agency's one person is enough on Monday, and not on Saturday."""
    week = planned(small_week({"Ann": "EEEEE--"}, [400, 1, 1, 1, 1, 1600], agency=1))
    assert ([(work.date, work.team) for work in week.overtime], round(week.delayed)) == (
        [(DATES[5], "Rest day")],
        pytest.approx(4, abs=4),
    )


def pinned_week(dates, items):
    """With no agency, so only Ann's eight hours of overtime can keep a pin."""
    sheets = week_sheets({"Ann": "EEEEE--"}, items, agency=0)
    pins = [[sheets["Work areas"][1][0], "14:00", "18:00", 1, date] for date in dates]
    return read_workbook(
        as_xlsx(sheets | {"Pins": [["Work area", "From", "To", "Min units", "Date"], *pins]})
    )


@pytest.mark.parametrize("is_large", [False, True])
def test_overtime_goes_first_to_the_pins(is_large, monkeypatch):
    if is_large:
        monkeypatch.setattr("core.planning.week_days._SMALL_CELLS", 0)
    week = planned(pinned_week(DATES[2:4], [800, 800, 1, 1]))
    assert [(work.date, work.team) for work in week.overtime] == [(date, "Stay on") for date in DATES[2:4]]


def test_pins_that_need_more_overtime_than_the_week_has_are_refused_with_a_date():
    with pytest.raises(InputError, match=r"On 2026-0\d-\d\d, too little overtime is left.*These pins need"):
        planned(pinned_week(DATES[:3], [400] * 3))


@pytest.mark.parametrize(("earlier", "hours"), [({}, [4, 4]), ({"Ann": 20}, [0, 8])])
def test_overtime_is_shared_fairly_with_earlier_weeks_counted(earlier, hours):
    workbook = small_week(TWINS, [400, 400])
    given = hours_of(SevenDays(workbook.centre, MONDAY), planned(workbook, earlier.items()).overtime, {})
    assert [given["Ann"], given["Bob"]] == hours


def test_the_overtime_list_has_each_persons_times_by_day():
    workbook = small_week({"Ann": "EEEEE--"}, [400, 400])
    report = WeekReport(workbook, REQUEST, planned(workbook), {"Ann": 3})
    assert report.overtime().values.tolist() == [["Ann", "14:00–18:00", "14:00–18:00", 8, 100, 3]]
    assert report.rota_in_short().values.tolist()[0][:4] == ["Ann", *["Early + 14:00–18:00"] * 2, "Early"]


@pytest.mark.parametrize(
    ("bound", "said"), [(160, "No such week costs under 160."), (100, "The rota alone costs 100.")]
)
def test_a_bound_that_is_only_the_rotas_cost_is_called_that(bound, said):
    workbook = small_week({"Ann": "EEEEE--"}, [400])
    assert WeekReport(workbook, REQUEST, replace(planned(workbook), bound=bound)).headline().endswith(said)


def test_duties_that_adjoin_are_listed_as_one_stretch():
    sheets = week_sheets({"Ann": "EEEEE--"}, [400])
    sheets["Teams"].append(["Stay later", "18:00", "20:00", None, 30, None, "Early"])
    week = Week(MONDAY, (), (Work("Ann", MONDAY, "Stay later"), Work("Ann", MONDAY, "Stay on")))
    report = WeekReport(read_workbook(as_xlsx(sheets)), REQUEST, week)
    assert report.overtime().values.tolist() == [["Ann", "14:00–20:00", 6, 100, 0]]


def test_a_day_that_cannot_be_covered_says_which_limit_stopped_the_overtime():
    workbook = small_week({"Ann": "EEEEEE-"}, [400], agency=0)
    (trouble,) = WeekReport(workbook, REQUEST, planned(workbook)).troubles()
    assert "It delays 400 items." in trouble
    assert "weekly hours" in trouble.lower()


def test_planning_again_keeps_what_is_agreed_and_replaces_whoever_said_no():
    workbook = small_week(TWINS | {"Cy": "EEEEE--"}, [400, 400])
    history = History(Database(home()))
    job, week = weeks.week_job(history, "", workbook, MONDAY, 60, None), planned(workbook)
    agreed, refused = week.overtime
    changed = weeks.again(job, week, workbook, [agreed], declined=[PersonDay(refused.name, refused.date)])
    again = planned(changed.workbook, before=week)
    (instead,) = again.overtime
    assert agreed in changed.workbook.centre.rota.duties
    assert (instead[1:], again.cost) == (refused[1:], week.cost)
    assert instead.name not in (agreed.name, refused.name)
    assert [day.plan.units for day in again.days] == [day.plan.units for day in week.days]
    assert list(WeekReport(changed.workbook, REQUEST, again).changes_since(week)) == [
        f"Tue 30 Jun: ask {instead.name} to work 14:00–18:00.",
        f"Tue 30 Jun: {refused.name} no longer works 14:00–18:00.",
    ]


def test_only_the_day_on_which_someone_is_away_is_planned_again():
    workbook = small_week({"Cy": "LLLLL--"}, [800, 800])
    week, rota = planned(workbook), workbook.centre.rota.with_away([PersonDay("Cy", DATES[1])])
    changed = replace(workbook, centre=replace(workbook.centre, rota=rota))
    again = planned(changed, before=week)
    assert again.days[0].plan.mail is week.days[0].plan.mail
    assert [day.plan.cost for day in again.days] == [110, 200]
    assert list(WeekReport(changed, REQUEST, again).changes_since(week)) == [
        "Tue 30 Jun: order 1 from Agency, in place of 0."
    ]


@pytest.mark.parametrize(("busy", "asked"), [("Ann", "Bob"), ("Bob", "Ann")])
def test_overtime_that_a_new_forecast_needs_goes_to_whoever_has_had_least(busy, asked):
    week = planned(small_week(TWINS | {"Cy": "LLLLL--"}, [800]))
    again = planned(small_week(TWINS | {"Cy": "LLLLL--"}, [1200]), [(busy, 20)], before=week)
    assert (week.overtime, [work.name for work in again.overtime]) == ((), [asked])


def test_days_that_a_new_forecast_leaves_out_keep_their_mail_and_their_overtime():
    """Ann has eight hours to give, and half of them stay with Monday."""
    workbook, busier = small_week({"Ann": "EEEEE--"}, [400, 400]), small_week({}, [0, 400, 400])
    job, week = weeks.week_job(History(Database(home())), "", workbook, MONDAY, 60, None), planned(workbook)
    later_days = replace(workbook, deliveries=tuple(d for d in busier.deliveries if d.date != MONDAY))
    again = planned(weeks.again(job, week, later_days).workbook, before=week)
    assert (again.overtime, [day.plan.cost for day in again.days]) == (week.overtime, [160, 160, 300])


def with_its_order_placed(workbook):
    job, week = weeks.week_job(History(Database(home())), "", workbook, MONDAY, 60, None), planned(workbook)
    return weeks.with_order(job, week, is_placed=True), week


def test_an_order_that_is_placed_is_added_to_and_never_cancelled():
    """Each day has two from the agency. Monday's mail then halves, and Tuesday's grows."""
    job, week = with_its_order_placed(small_week({"Cy": "LLLLL--"}, [2400] * 3))
    changed, placed = small_week({"Cy": "LLLLL--"}, [1200, 3200, 2400]), job.week.placed
    again, free = planned(changed, before=week, placed=placed), planned(changed, before=week)
    assert [day.plan.people_by_team["Agency"] for day in (*again.days, *free.days)] == [2, 3, 2, 1, 3, 2]
    assert again.days[2].plan.mail is week.days[2].plan.mail
    assert planned(changed, placed=placed).cost == again.cost == 3 * 110 + 7 * 200
    report = WeekReport(changed, REQUEST, again, placed=placed)
    assert report.agency()[["People", "Ordered already"]].values.tolist() == [[2, 2], [3, 2], [2, 2]]
    assert report.headline().startswith(
        "The agency has an order for 6 duties already. "
        "Add 0 hours of overtime and 1 agency duty to the rota, for 200. The week: 1,730 in all"
    )
    assert list(report.changes_since(week)) == ["Tue 30 Jun: order 3 from Agency, in place of 2."]


def test_people_who_are_ordered_already_are_used_before_overtime():
    job, week = with_its_order_placed(small_week({"Ann": "EEEEE--"}, [800], limits=[("Weekly hours", 44)]))
    quieter = small_week({"Ann": "EEEEE--"}, [400], limits=[("Weekly hours", 44)])
    assert (planned(quieter).cost, len(planned(quieter).overtime)) == (160, 1)
    again = planned(quieter, before=week, placed=job.week.placed)
    assert (again.cost, again.overtime) == (300, ())
    opened = weeks.day_job(replace(job, workbook=quieter), again, MONDAY)
    assert performed(opened, None).plans[0].cost == 300


def test_a_placed_order_is_stored_and_can_be_let_go():
    job, week = with_its_order_placed(small_week({"Cy": "LLLLL--"}, [2400]))
    history = History(Database(home()))
    assert history.job(history.add(job, "The week", "")).week.placed == ((MONDAY, "Agency", 2),)
    assert weeks.with_order(job, Week(MONDAY), is_placed=True) == job  # stopped before any day was planned
    assert weeks.with_order(job, week, is_placed=False).week.placed == ()


def test_a_stopped_week_claims_no_false_bound_and_its_drafts_are_planned_again():
    workbook, deadline = small_week({"Ann": "EEEEE--"}, [400, 400, 400]), Deadline.after(REQUEST.seconds)

    def stop_once_there_are_plans(_, week):
        if week.days:
            deadline.stop.set()

    stopped = plan_week(workbook, REQUEST, WeekRequest(MONDAY), deadline, stop_once_there_are_plans)
    (_, cost), rest = best_week(workbook), planned(workbook, before=stopped)
    assert [day.is_finished(Approach.LEX1) for day in stopped.days] == [False] * 3
    assert [day.plan.stages[1].bound for day in stopped.days] == [160] * 3  # as if each had Ann's overtime
    assert stopped.bound <= cost == rest.cost
    assert all(day.is_finished(Approach.LEX1) for day in rest.days)


def test_a_stored_week_opens_whole_from_a_backup_and_counts_towards_the_next(tmp_path):
    workbook, history = small_week(TWINS, [400, 400]), History(Database(home()))
    job, week = weeks.week_job(history, "Here", workbook, MONDAY, 60, None), planned(workbook)
    run_id = history.add(job, "The week", "Here")
    history.claim(run_id, "")
    history.report(run_id, "", Outcome(week=week), State.FINISHED)
    (tmp_path / "backup.zip").write_bytes(backup_bytes(history.database))
    history = History(Database(tmp_path / "elsewhere"))
    restore(history.database, tmp_path / "backup.zip")
    stored = history.job(run_id)
    opened = WeekReport(stored.workbook, stored.request, history.outcome(run_id, stored).week)
    assert (stored, opened.as_json()) == (job, WeekReport(workbook, job.request, week).as_json())
    later = weeks.week_job(history, "Here", workbook, DATES[1], 60, None)
    assert [hours for _, hours in later.week.earlier_hours] == [4]


def test_a_single_day_takes_its_people_from_the_rota_and_keeps_the_rules():
    workbook = small_week({"Ann": "EEEEEE-", "Bob": "EEEEE--", "Cy": "LLLLL--"}, [1600])
    (plan, *_) = plan_day(workbook, "lex1", period_minutes=60, time_limit=float(AMPLE_SECONDS)).plans
    booked = {team: people for team, people in plan.people_by_team.items() if people}
    assert booked == {"Early": 2, "Late": 1, "Agency": 1}  # only Bob may stay on, which is not enough


def test_a_rota_that_misses_the_forecasts_dates_is_refused():
    sheets = week_sheets(TWINS, [400, 400])
    sheets["Rota"] = [row[:2] for row in sheets["Rota"]]
    with pytest.raises(InputError, match="no column for 2026-06-30"):
        planned(read_workbook(as_xlsx(sheets)))


def test_the_exported_rota_reads_back_with_its_overtime():
    workbook = small_week(TWINS, [400, 400])
    week = planned(workbook)
    exported = Upload("week.xlsx", week_excel_bytes(WeekReport(workbook, REQUEST, week), ""))
    duties = read_rota(exported, workbook.centre, workbook.dates).rota.duties
    assert set(duties) == {*workbook.centre.rota.duties, *week.overtime}


def test_names_stay_text_in_the_export():
    workbook = small_week({"=Ann()": "EEEEE--"}, [400])
    book = openpyxl.load_workbook(
        io.BytesIO(week_excel_bytes(WeekReport(workbook, REQUEST, planned(workbook)), ""))
    )
    kinds = [cell.data_type for sheet in book for row in sheet for cell in row if cell.value == "=Ann()"]
    assert kinds == ["s", "s"]


@pytest.mark.parametrize("protect", [[], ["--protect", "90"]])
def test_the_command_prints_the_week(tmp_path, capsys, protect):
    (tmp_path / "week.xlsx").write_bytes(as_xlsx(week_sheets(TWINS, [400, 400])).data)
    options = ["--period", "60", "--time-limit", "40" if protect else AMPLE_SECONDS, "--json", *protect]
    assert main(["week", str(tmp_path / "week.xlsx"), *options]) == 0
    week = json.loads(capsys.readouterr().out)
    costs = [day["plans"][0]["cost"] for day in week["days"]]
    assert (week["from"], week["cost"], week["extra_cost"]) == (
        "2026-06-29",
        math.fsum(costs),
        sum(costs) - 400,
    )
    assert len(week["overtime"]) == (4 if protect else 2)
