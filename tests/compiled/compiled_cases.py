"""Calls of every univariate method, and the engines on which compiled code must repeat them."""

from functools import partial

import numpy as np
from law_table import CASES, all_arguments

import randlab
from randlab.sampler import UNIVARIATE


def as_tuples(value):
    return tuple(map(as_tuples, value)) if isinstance(value, list) else value


def serves(case, method):
    try:
        case.draw(randlab.default_rng(0), 0, method)
    except ValueError:
        return False
    return True


def arguments_for_every_algorithm(name):
    cases = [case for case in CASES if case.name == name]
    case = next(
        case for case in cases if all(map(partial(serves, case), UNIVARIATE[name].algorithms))
    )
    given = all_arguments(name, case.arguments, case.keywords)
    return tuple(map(as_tuples, given[: len(UNIVARIATE[name].parameters)]))


ARGUMENTS = {name: arguments_for_every_algorithm(name) for name in UNIVARIATE}


def user_engine(seed):
    source = np.random.SFC64(seed)
    return randlab.UserBitGenerator(source.random_raw)


NUMPY_ENGINES = ("MT19937", "PCG64", "PCG64DXSM", "Philox", "SFC64")
ENGINES = (
    dict(randlab.ENGINES)
    | {f"numpy.{name}": getattr(np.random, name) for name in NUMPY_ENGINES}
    | {"user": user_engine}
)


def twins(make=randlab.Xoshiro256x8):
    return randlab.Sampler(make(7)), randlab.Sampler(make(7))


def assert_same(got, expected, label=""):
    """The same shape and the same bits. A scalar may come back in a narrower type."""
    if isinstance(expected, (tuple, list)):
        assert len(got) == len(expected), label
        for k, pair in enumerate(zip(got, expected, strict=True)):
            assert_same(*pair, f"{label}[{k}]")
    elif isinstance(expected, np.ndarray):
        assert (got.dtype, got.shape) == (expected.dtype, expected.shape), label
        assert got.tobytes() == expected.tobytes(), label
    else:
        assert repr(np.asarray(got).item()) == repr(np.asarray(expected).item()), label


def assert_same_state(first, second):
    np.testing.assert_equal(first.bit_generator.state, second.bit_generator.state)
