import pytest

from tests.support.shelf import Shelf


@pytest.fixture
def shelf(library):
    return Shelf(library)
