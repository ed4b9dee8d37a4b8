import json

import pins
import pytest
from law_table import FAMILIES
from levels import LEVELS, run_at_level


@pytest.mark.parametrize("level", LEVELS)
def test_pinned_hashes_at_each_level(level):
    found = json.loads(run_at_level(level, pins.__file__))
    assert found.pop("isa") == level
    assert found == {family: json.loads(pins.path_of(family).read_text()) for family in FAMILIES}
