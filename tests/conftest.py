import logging.handlers

import pytest
from hypothesis import HealthCheck, settings

from core.solve.warm_up import warm_up

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    """So that no test's time limit goes on compiling."""
    warm_up()


@pytest.fixture(autouse=True)
def _own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("SORTPLAN_HOME", str(tmp_path / "home"))


@pytest.fixture(autouse=True)
def logged_faults():
    """A fault that the product only logs, such as a wrong bound, fails the test."""
    handler = logging.handlers.BufferingHandler(capacity=10**6)
    handler.setLevel(logging.ERROR)
    logging.getLogger("sortplan").addHandler(handler)
    yield handler.buffer
    logging.getLogger("sortplan").removeHandler(handler)
    assert [record.getMessage() for record in handler.buffer] == []
