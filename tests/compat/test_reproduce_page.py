"""Every row of the tables in docs/reproduce.md, against the program that it names."""

import doctest
import random
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from compat_reference import digest, load
from r_cases import MCLAPPLY

import randlab

N = 10_000
PAGE = (Path(__file__).parents[2] / "docs" / "reproduce.md").read_text(encoding="utf-8")
ROWS = dict(re.findall(r"^\| `(.+)` \| `(.+\.classic\(.+)` \|$", PAGE, re.MULTILINE))
C_LIBRARIES = load("c")
# What MATLAB prints, as published by its makers and users: the seed, n and the first values.
MATLAB = {
    "rand(1, n)": (0, 7, [0.8147, 0.9058, 0.1270, 0.9134, 0.6324, 0.0975, 0.2785]),
    "rand(3, n)": (1, 3, [0.4170, 0.3023, 0.1863]),
    "randi(10, 1, n)": (0, 10, [9, 10, 2, 10, 7, 1, 3, 6, 10, 10]),
}
# The seed, n and the last values: the C++ standard's required ones, and what PyTorch prints.
PUBLISHED = {
    "std::mt19937_64(seed)": (5489, N, [9981545732273789042]),
    "std::philox4x32(seed)": (20111115, N, [1955073260]),
    "torch.manual_seed(seed); torch.rand(n)": (0, 2, [0.4963, 0.7682]),
}
PYTHON_ROWS = [call for call in ROWS if call not in C_LIBRARIES | MATLAB | PUBLISHED]


def ours(call, seed, n=N):
    names = {"Generator": np.random.Generator, "RandomState": np.random.RandomState}
    return eval(ROWS[call], {**randlab.ENGINES, **names, "seed": seed, "n": n}).astype(float)


@pytest.mark.parametrize("call", C_LIBRARIES)
def test_row_equals_the_c_library(call):
    for seed, expected in C_LIBRARIES[call].items():
        assert digest(ours(call, int(seed))) == expected


@pytest.mark.parametrize("call", MATLAB)
def test_row_equals_what_matlab_prints(call):
    seed, n, first_row = MATLAB[call]
    assert np.atleast_2d(ours(call, seed, n))[0].round(4).tolist() == first_row


@pytest.mark.parametrize("call", PUBLISHED)
def test_row_equals_published_values(call):
    seed, n, last = PUBLISHED[call]
    assert ours(call, seed, n)[-len(last) :] == pytest.approx(last, rel=1e-15, abs=5e-5)


@pytest.mark.parametrize("preschedule", MCLAPPLY)
def test_the_recipe_for_mclapply_equals_r(preschedule):
    (recipe,) = (e for e in doctest.DocTestParser().get_examples(PAGE) if "def mcl" in e.source)
    exec(recipe.source, names := {})
    session, cores = randlab.compat.R(7, "L'Ecuyer-CMRG"), 2 if preschedule else 5
    jobs = names["mclapply"](session, range(5), lambda r, _: r.runif(1), cores)
    found = np.concatenate([*jobs, session.runif(1)])
    assert found.tolist() == load("r_seeds")[MCLAPPLY[preschedule]]


@pytest.mark.parametrize("seed", [1, 12345, 2**31 - 2])
@pytest.mark.parametrize("call", PYTHON_ROWS)
def test_row_equals_python(call, seed):
    # Private instances stand in for the modules, whose state is global.
    names = {"random": random.Random(), "np": SimpleNamespace(random=np.random.RandomState())}
    start, draw = call.split("; ")
    eval(start, {**names, "seed": seed})
    expected = eval(f"[{draw} for _ in range({N})]", names)
    assert ours(call, seed).tolist() == expected
