import pytest

from tests.engine.climate.years import IN_PVLIB


@pytest.fixture
def folder(request, place):
    """Where the recorded year of `place` is kept. Those that ship with pvlib need no outside files."""
    return None if place in IN_PVLIB else request.getfixturevalue("shared")
