import pytest


@pytest.fixture(scope="session")
def _compiled():
    """The reader's tests have no need of the search."""
