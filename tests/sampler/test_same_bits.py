import json

import pins
import pytest
from law_table import FAMILIES
from processes import LEVELS, run_python


@pytest.mark.parametrize("level", LEVELS)
def test_pinned_hashes_at_each_level(level):
    found = json.loads(run_python(pins.__file__, level=level))
    assert found.pop("isa") == level
    assert found == {family: json.loads(pins.path_of(family).read_text()) for family in FAMILIES}
