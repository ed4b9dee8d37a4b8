"""Each example checks itself against a known value, and exits with an error if it misses."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("example", "needs", "known_value"),
    [
        ("option_price", "distributed", "7.12806"),
        ("common_random_numbers", "numpy", "0.4286"),
        ("numba_walk", "numba", "0.3051"),
    ],
)
def test_example(example, needs, known_value):
    pytest.importorskip(needs)
    printed = subprocess.check_output(
        [sys.executable, ROOT / "examples" / f"{example}.py"],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        text=True,
        timeout=140,
    )
    assert known_value in printed.splitlines()[0]
