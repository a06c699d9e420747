from core.cli.main import main
from core.studies.boxes import study_boxes
from core.studies.results import cost_of_caps, load_results, medians, read_results
from core.studies.rows import COLUMNS
from tests.stories import CASES
from tests.waiting import AMPLE_SECONDS


def test_a_study_with_teams_has_a_last_column_of_cost(tmp_path):
    options = ["--out", str(tmp_path), "--period", "60", "--approach", "mmwt", "--time-limit", AMPLE_SECONDS]
    assert main(["study", str(CASES / "teams" / "part_time.xlsx"), *options]) == 0
    header = (tmp_path / "results.csv").read_text(encoding="utf-8").splitlines()[0]
    assert header.split(",") == [*COLUMNS, "cost"]
    rows = load_results(tmp_path)
    assert medians(rows).set_index("plan").loc["MMWT", "cost"] == 68
    assert [boxes.title for boxes in study_boxes(rows, {})][:2] == ["Cost by approach", "Workers by approach"]


def test_with_teams_caps_set_cost_against_changes():
    points = [(100, 900), (110, 150), (200, 100)]
    curve = [f",100,,10,tradeoff,0,7,{changes},0,optimal,1,0,0,,{cost}" for cost, changes in points]
    rows = read_results("\n".join([",".join([*COLUMNS, "cost"]), *curve]).encode())
    costs = cost_of_caps(rows)
    assert costs["capped"].unique().tolist() == ["changes", "cost"]
    assert costs["cost_percent"].tolist() == [100, 10, 10, 10, 0, 50, 50, 0, 0, 0]
    assert "Rise in cost (%) under a cap on changes" in [boxes.title for boxes in study_boxes(rows, {})]
