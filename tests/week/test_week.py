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
from core.domain.people import Duty, Person
from core.domain.plan import Approach, delay_slack
from core.domain.timetable import lay_out_day
from core.domain.week import Week, one_day
from core.domain.working_time import SevenDays
from core.model.network import build_network
from core.model.overtime import Bid
from core.model.program import Program
from core.planning.request import WeekRequest
from core.planning.week.overtime import best_bids, hours_of
from core.planning.week.plan import plan_week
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
from tests.waiting import AMPLE_SECONDS
from tests.weeks import DATES, MONDAY, REQUEST, names, planned, random_week, small_week, week_sheets

TWINS = {"Ann": "EEEEE--", "Bob": "EEEEE--"}


def best_week(workbook):
    """Every choice of overtime that keeps the rules, with each day solved by the Pyomo model."""
    days = SevenDays(workbook.centre, MONDAY)
    options = days.options(workbook.dates)

    def choices(name):
        own = [work for work in options if work.person == name]
        subsets = (subset for size in range(len(own) + 1) for subset in combinations(own, size))
        return [subset for subset in subsets if not (subset and days.faults(name, subset))]

    @cache
    def day(date, teams):
        offers = [
            work
            for team, count in Counter(teams).items()
            for work in [w for w in options if (w.date, w.team) == (date, team)][:count]
        ]
        program = Program(build_network(lay_out_day(one_day(workbook, date, tuple(offers), ()), date, 60)))
        least = max(0.0, exact(program, "delayed")[0])
        return round(least), round(exact(program, "cost", delayed=least + delay_slack(least))[0])

    def week(choice):
        works = [work for own in choice for work in own]
        figures = [day(d, tuple(sorted(w.team for w in works if w.date == d))) for d in workbook.dates]
        return tuple(map(sum, zip(*figures, strict=True)))

    return min(map(week, product(*map(choices, days.rota.people))))


@pytest.mark.parametrize("seed", range(8))
def test_a_small_week_is_the_best_of_all_that_keep_the_rules(seed):
    workbook = random_week(seed)
    (delayed, cost), week = best_week(workbook), planned(workbook)
    assert week.delayed == pytest.approx(delayed, abs=3 * delay_slack(delayed) + 0.1)
    assert week.bound <= cost == week.cost


@pytest.mark.parametrize("seed", range(3))
def test_a_week_that_is_dealt_in_fractions_has_a_true_bound_above_its_rotas_cost(seed, monkeypatch):
    monkeypatch.setattr("core.planning.week.days._SMALL_CELLS", 0)
    workbook = small_week(TWINS, [400 * (seed + 1), 800])
    (_, cost), week = best_week(workbook), planned(workbook)
    assert 400 < week.bound <= cost == week.cost


def test_the_search_is_loaded_before_any_day_has_its_turn(monkeypatch):
    events, workbook = [], small_week(TWINS, [400])
    monkeypatch.setattr("core.planning.week.plan.warm_up", lambda: events.append("Loaded"))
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
        monkeypatch.setattr("core.planning.week.days._SMALL_CELLS", 0)
    week = planned(pinned_week(DATES[2:4], [800, 800, 1, 1]))
    assert [(work.date, work.team) for work in week.overtime] == [(date, "Stay on") for date in DATES[2:4]]


def test_pins_that_need_more_overtime_than_the_week_has_are_refused_with_a_date():
    with pytest.raises(InputError, match=r"On 2026-0\d-\d\d, too little overtime is left.*These pins need"):
        planned(pinned_week(DATES[:3], [400] * 3))


@pytest.mark.parametrize(("earlier", "hours"), [({}, [4, 4]), ({"Ann": 20}, [0, 8])])
def test_overtime_is_shared_fairly_with_earlier_weeks_counted(earlier, hours):
    workbook = small_week(TWINS, [400, 400])
    given = hours_of(SevenDays(workbook.centre, MONDAY), planned(workbook, earlier.items()).overtime, {})
    assert [given[Person("Ann", "")], given[Person("Bob", "")]] == hours


def test_the_overtime_list_has_each_persons_times_by_day():
    workbook = small_week({"Ann": "EEEEE--"}, [400, 400])
    report = WeekReport(workbook, REQUEST, planned(workbook), {"Ann": 3})
    assert report.overtime().values.tolist() == [["Ann", "14:00–18:00", "14:00–18:00", 8, 100, 3]]
    assert report.rota(in_short=True).values.tolist()[0][:4] == ["Ann", *["Early + 14:00–18:00"] * 2, "Early"]


@pytest.mark.parametrize(
    ("bound", "said"), [(160, "No such week costs under 160."), (100, "The rota alone costs 100.")]
)
def test_a_bound_that_is_only_the_rotas_cost_is_called_that(bound, said):
    workbook = small_week({"Ann": "EEEEE--"}, [400])
    assert WeekReport(workbook, REQUEST, replace(planned(workbook), bound=bound)).headline().endswith(said)


def test_duties_that_adjoin_are_listed_as_one_stretch():
    sheets = week_sheets({"Ann": "EEEEE--"}, [400])
    sheets["Teams"].append(["Stay later", "18:00", "20:00", None, 30, None, "Early"])
    week = Week(
        MONDAY,
        (),
        (Duty(Person("Ann", ""), MONDAY, "Stay later"), Duty(Person("Ann", ""), MONDAY, "Stay on")),
    )
    report = WeekReport(read_workbook(as_xlsx(sheets)), REQUEST, week)
    assert report.overtime().values.tolist() == [["Ann", "14:00–20:00", 6, 100, 0]]


def test_a_day_that_cannot_be_covered_says_which_limit_stopped_the_overtime():
    workbook = small_week({"Ann": "EEEEEE-"}, [400], agency=0)
    (trouble,) = WeekReport(workbook, REQUEST, planned(workbook)).troubles()
    assert "It delays 400 items." in trouble
    assert "weekly hours" in trouble.lower()


def test_only_the_day_on_which_someone_is_away_is_planned_again():
    workbook = small_week({"Cy": "LLLLL--"}, [800, 800])
    week, rota = planned(workbook), workbook.centre.rota.with_away([Duty(Person("Cy", ""), DATES[1])])
    changed = replace(workbook, centre=replace(workbook.centre, rota=rota))
    again = planned(changed, before=week)
    assert again.days[0].plan.mail is week.days[0].plan.mail
    assert [day.plan.cost for day in again.days] == [110, 200]


@pytest.mark.parametrize(("busy", "asked"), [("Ann", "Bob"), ("Bob", "Ann")])
def test_overtime_that_a_new_forecast_needs_goes_to_whoever_has_had_least(busy, asked):
    week = planned(small_week(TWINS | {"Cy": "LLLLL--"}, [800]))
    again = planned(small_week(TWINS | {"Cy": "LLLLL--"}, [1200]), [(busy, 20)], before=week)
    assert (week.overtime, names(again.overtime)) == ((), [asked])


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


def test_a_stored_week_opens_whole_from_a_backup(tmp_path):
    workbook, history = small_week(TWINS, [400, 400]), History(Database(home()))
    job, week = weeks.week_job(workbook, MONDAY, 60, None), planned(workbook)
    run_id = history.add(job, "The week", "Here")
    history.claim(run_id, "")
    history.report(run_id, "", Outcome(week=week), State.FINISHED)
    (tmp_path / "backup.zip").write_bytes(backup_bytes(history.database))
    history = History(Database(tmp_path / "elsewhere"))
    restore(history.database, tmp_path / "backup.zip")
    stored = history.job(run_id)
    opened = WeekReport(stored.workbook, stored.request, history.outcome(run_id, stored).week)
    assert (stored, opened.as_json()) == (job, WeekReport(workbook, job.request, week).as_json())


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
    duties = read_rota(exported, workbook.centre, workbook.dates).checked().duties
    assert set(duties) == {*workbook.centre.rota.duties, *week.overtime}


def test_names_stay_text_in_the_export():
    workbook = small_week({"=Ann()": "EEEEE--"}, [400])
    book = openpyxl.load_workbook(
        io.BytesIO(week_excel_bytes(WeekReport(workbook, REQUEST, planned(workbook)), ""))
    )
    kinds = [cell.data_type for sheet in book for row in sheet for cell in row if cell.value == "=Ann()"]
    assert set(kinds) == {"s"}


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
