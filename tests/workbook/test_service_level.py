from dataclasses import replace

import pytest

from core import read_workbook
from core.editing.draft import brought_up_to_date, draft_of
from core.workbook.typed import DraftTable
from tests.books import CLEAN, as_xlsx, problems, small_sheets


def with_level(*row):
    return as_xlsx(small_sheets() | {"Service level": [["Hold on", "Forecast error"], row]})


@pytest.mark.parametrize(("typed", "level"), [(95, 95), ("95%", 95), (0.95, 95), (None, 90)])
def test_a_level_is_read_as_a_percentage(typed, level):
    assert read_workbook(with_level(typed, 12)).centre.service.percent == pytest.approx(level)


def test_a_level_that_cannot_be_is_refused():
    assert "Hold on" in problems(with_level(150, 10))[0]


def test_an_earlier_releases_draft_gains_the_new_tables_and_columns():
    draft = draft_of(CLEAN)
    tables = {name: table for name, table in draft.tables.items() if name != "Service level"}
    tables["Teams"] = DraftTable(
        ("Team", "Start", "End", "Date"), (("Late", "14:00", "22:00", "2026-06-29"),)
    )
    updated = brought_up_to_date(replace(draft, tables=tables)).tables
    (team,) = updated["Teams"].rows
    assert list(updated) == list(draft.tables)
    assert {c: text for c, text in zip(updated["Teams"].columns, team, strict=True) if text} == {
        "Team": "Late",
        "Start": "14:00",
        "End": "22:00",
        "Date": "2026-06-29",
    }
