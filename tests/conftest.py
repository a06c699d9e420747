import logging.handlers
import os
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

from tests.waiting import Laptop

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

QUICK = ("editing", "evaluate", "explain", "learn", "model", "report", "runs", "stored", "system", "workbook")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only the tests with no browser and little search")


def pytest_ignore_collect(collection_path, config):
    is_slow = collection_path.parent == Path(__file__).parent and collection_path.name not in QUICK
    return True if config.getoption("quick") and is_slow else None


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    """So that no test's time limit goes on compiling."""
    from core.solve.warm_up import warm_up

    warm_up()


@pytest.fixture(autouse=True)
def logged_faults():
    """A fault that the product only logs, such as a wrong bound, fails the test."""
    handler = logging.handlers.BufferingHandler(capacity=10**6)
    handler.setLevel(logging.ERROR)
    logging.getLogger("sortplan").addHandler(handler)
    yield handler.buffer
    logging.getLogger("sortplan").removeHandler(handler)
    assert [record.getMessage() for record in handler.buffer] == []


@pytest.fixture(autouse=True)
def _own_environment(tmp_path):
    """With a data folder of its own, and no sign-in left over from another test."""
    with mock.patch.dict(os.environ, SORTPLAN_HOME=str(tmp_path / "home")):
        for name in ("SORTPLAN_BEHIND_PROXY", "SORTPLAN_REQUIRE_SIGN_IN"):
            os.environ.pop(name, None)
        yield


@pytest.fixture
def laptop(monkeypatch):
    """Sortplan's clocks move only when the test moves them."""
    fake = Laptop()
    monkeypatch.setattr("core.system.clocks.time", fake)
    monkeypatch.setattr("core.runs.history.time", fake)
    monkeypatch.setattr("core.system.deadline._read_clock", fake.monotonic)
    monkeypatch.setattr("core.system.deadline.keep_doing", fake.readers.append)
    return fake
