"""Each example checks itself against a known value, and exits with an error if it misses."""

from pathlib import Path

import pytest
from processes import run_python

FOLDER = Path(__file__).parents[1] / "examples"
# The optional package that each needs, and the known value that it prints.
EXAMPLES = {
    "agents": (None, "theory says 268"),
    "call_centre": (None, "gives 21.6%"),
    "common_random_numbers": (None, "0.4286"),
    "coxian_queue": (None, "4.819"),
    "epidemic": ("numba", "52.671"),
    "heston": ("numba", "9.2425"),
    "insurer": (None, "gives 5,073"),
    "option_price": ("distributed", "7.12806"),
    "particle_filter": (None, "gives -166.42"),
    "simpy_queue": ("simpy", "1.050"),
}


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("*.py")))
def test_example(name):
    needs, known_value = EXAMPLES[name]
    if needs:
        pytest.importorskip(needs)
    assert known_value in run_python(FOLDER / f"{name}.py")
