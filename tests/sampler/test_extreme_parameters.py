"""Any parameters give values in the support, or a ValueError that leaves the state alone."""

import itertools
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from law_table import SUPPORTS

import randlab
from randlab._native.sampling import LAWS
from randlab.sampler import UNIVARIATE

LARGEST = sys.float_info.max
SIZES = [5e-324, 1e-310, 1e-200, 1e-20, 1e-3, 0.5, 1.0, 3.0, 1e20, 1e200, LARGEST, np.inf]
REALS = [0.0, -0.0, np.nan, -1.0, -LARGEST, -np.inf, *SIZES]
FEWER_REALS = [0.0, np.nan, -1.0, -LARGEST, -np.inf, 5e-324, 1e-20, 1.0, 1e200, LARGEST, np.inf]
INTEGERS = [-1, 0, 1, 7, 10**9 - 1, 2**53 + 1, 2**63 - 1]
ALGORITHMS = [
    (name, method)
    for name, law in UNIVARIATE.items()
    if law.broadcast
    for method in (None, *law.algorithms)
]


def check(rng, name, method, arguments, size):
    """Whether the arguments were accepted."""
    keywords = dict(zip(UNIVARIATE[name].broadcast, arguments, strict=True))
    before = rng.bit_generator.state["state"]["words"]
    try:
        values = getattr(rng, name)(**keywords, size=size, method=method)
    except (ValueError, OverflowError):
        assert (rng.bit_generator.state["state"]["words"] == before).all(), arguments
        return False
    if any(np.isnan(argument).all() for argument in arguments):
        assert np.isnan(values).all(), arguments
    else:
        assert SUPPORTS[name](np.asarray(values), *arguments).all(), (arguments, values)
    return True


def is_whole(name, parameter):
    law = LAWS[name]
    return name == "integers" or law.ranges[law.parameters.index(parameter)].integer


@pytest.mark.parametrize(("name", "method"), ALGORITHMS)
def test_every_combination_of_extremes(name, method):
    parameters = UNIVARIATE[name].broadcast
    reals = REALS if len(parameters) < 3 else FEWER_REALS
    grid = itertools.product(*(INTEGERS if is_whole(name, p) else reals for p in parameters))
    rng = randlab.default_rng(1)
    accepted = [point for point in grid if check(rng, name, method, point, 40)]
    clean = [point for point in accepted if not np.isnan(point).any()]
    assert clean
    assert check(rng, name, method, [np.array(column) for column in zip(*clean, strict=True)], None)


@pytest.mark.parametrize(("name", "method"), ALGORITHMS)
@given(data=st.data())
def test_any_parameters(name, method, data):
    real = st.floats() | st.floats(0, allow_infinity=False) | st.floats(0, 1)
    whole = st.integers(-1, 2**63 - 1) | st.integers(0, 100)
    arguments = [
        data.draw(whole if is_whole(name, parameter) else real, label=parameter)
        for parameter in UNIVARIATE[name].broadcast
    ]
    check(randlab.default_rng(2), name, method, arguments, data.draw(st.sampled_from([None, 9])))
