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
