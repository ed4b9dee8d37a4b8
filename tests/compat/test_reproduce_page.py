"""Every row of the tables in docs/reproduce.md, against the program that it names."""

import random
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from compat_reference import digest, load

import randlab

N = 10_000
PAGE = (Path(__file__).parents[2] / "docs" / "reproduce.md").read_text(encoding="utf-8")
ROWS = dict(re.findall(r"^\| `(.+)` \| `(.+\.classic\(.+)` \|$", PAGE, re.MULTILINE))
C_LIBRARIES = load("c")
PYTHON_ROWS = [call for call in ROWS if call not in C_LIBRARIES]


def ours(call, seed):
    names = {"Generator": np.random.Generator, "RandomState": np.random.RandomState}
    return eval(ROWS[call], {**randlab.ENGINES, **names, "seed": seed, "n": N}).astype(float)


@pytest.mark.parametrize("call", C_LIBRARIES)
def test_row_equals_the_c_library(call):
    for seed, expected in C_LIBRARIES[call].items():
        assert digest(ours(call, int(seed))) == expected


@pytest.mark.parametrize("seed", [1, 12345, 2**31 - 2])
@pytest.mark.parametrize("call", PYTHON_ROWS)
def test_row_equals_python(call, seed):
    # Private instances stand in for the modules, whose state is global.
    names = {"random": random.Random(), "np": SimpleNamespace(random=np.random.RandomState())}
    start, draw = call.split("; ")
    eval(start, {**names, "seed": seed})
    expected = eval(f"[{draw} for _ in range({N})]", names)
    assert ours(call, seed).tolist() == expected
