"""The small centre as other systems export it and people mark it up."""

import json

import pytest

from core import InputError, read_workbook
from core.planning.checks.day import open_day
from tests.books import assert_same
from tests.stories import CASES, SMALL_CENTRE

FOLDER = CASES / "exports"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def examples(kind):
    return pytest.mark.parametrize("path", sorted(FOLDER.glob(f"{kind}_*")), ids=lambda path: path.stem)


def read(path):
    return read_workbook(SMALL_CENTRE, path) if "forecast_" in path.name else read_workbook(path)


def missing_words(path, said):
    return [word for word in EXPECTED[path.name] if word not in said]


@examples("same")
def test_read_like_the_clean_file(path):
    workbook = read(path)
    assert_same(workbook)
    assert workbook.warnings == ()


@examples("bad")
def test_refused(path):
    with pytest.raises(InputError) as raised:
        open_day(read(path), None, 10)
    assert missing_words(path, str(raised.value)) == []


@examples("warn")
def test_warned_of_or_refused(path):
    try:
        said = "\n".join(map(str, open_day(read(path), None, 10).warnings))
    except InputError as error:
        said = str(error)
    assert missing_words(path, said) == []
