"""Keys, choices and vectors in compiled code give what they give in Python."""

import numpy as np
import pytest

import randlab

numba = pytest.importorskip("numba")

STREAMS = randlab.Streams(7)
W = np.array([[0.0, 3, 1, 0, 2], [1, 1, 0, 5, 0]])
CALLS = [
    "categorical(W[i % 2] + i)",
    "categorical(W[0] * 5e307)",
    "categorical(W[1] * 5e-324)",
    "categorical(W[0].astype(np.float32))",
    "categorical((1.0, 2.0 + i))",
    "categorical([1, 2, i])",
    "categorical(np.log(W[0] + 0.5) - 900, log=True)",
    "categorical(W)",
    "categorical(W, size=(3, 2))",
    "choice(5, p=W[0] / 6)",
    "choice(W[1], weights=W[0] + i)",
    "choice(5, weights=W[0] * 5e307)",
    "choice(7)",
    "choice(W[0])",
    "choice(W, axis=1)",
    "choice(5, 3, replace=False, p=W[0] / 6)",
    "choice(W[0], (2, 300), weights=W[1], method='alias')",
    "multinomial(i, W[0] / 6)",
    "multinomial(20, [0.5, 0.5], size=3)",
    "dirichlet(W[0] + i)",
    "dirichlet(W + 1)",
    "multivariate_normal(W[0, :2], np.eye(2) + i)",
    "multivariate_normal(W[0], np.eye(5), 4, method='eigh')",
    "permuted(W[0])",
    "permuted(W, axis=1)",
    "permuted(W.T)",
]


@pytest.mark.parametrize("call", CALLS)
def test_the_bits_of_python(call):
    f = eval(f"lambda rng, i: rng.{call}")
    compiled, ours, pythons = numba.njit(f), randlab.default_rng(1), randlab.default_rng(1)
    for i in range(40):
        np.testing.assert_array_equal(compiled(ours, i), f(pythons, i), strict=True)
    assert ours.random() == pythons.random()


def test_permuted_in_place():
    x, y = W.copy(), W.copy()
    numba.njit(lambda rng, x: rng.permuted(x, axis=1, out=x))(randlab.default_rng(1), x)
    assert (x == randlab.default_rng(1).permuted(y, axis=1)).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("categorical(-W[0])", "weights must be finite"),
        ("choice(5, p=W[0])", "p must sum to 1"),
        ("choice(4, weights=W[0])", "length of a"),
        ("choice(0)", "a must be positive"),
        ("dirichlet(-W[0])", "alpha must"),
    ],
)
def test_the_errors_of_python(call, message):
    rng = randlab.default_rng(1)
    with pytest.raises(ValueError, match=message):
        numba.njit(eval(f"lambda rng: rng.{call}"))(rng)
    assert rng.random() == randlab.default_rng(1).random()


def test_categorical_in_a_trial():
    @randlab.trial
    def chain(rng):
        state = 0
        for _ in range(5):
            state = rng.categorical(W[state % 2])
        return state, rng.categorical([0.0, -1.0 * state], log=True)

    expected = [chain.py_func(STREAMS[i]) for i in range(300)]
    np.testing.assert_array_equal(chain(STREAMS[np.arange(300)], 300), expected)
    with pytest.raises(ValueError, match="weights must be"):
        randlab.trial(lambda rng: rng.categorical(-W[0]))(1, 3)


def test_labels():
    @numba.njit
    def f(streams, text, number):
        return streams.at("day", number).at(text), streams.at(text, -3).key

    for number in (0, -(2**63), np.uint64(2**64 - 1), np.int8(-1)):
        assert f(STREAMS, "né😀", number) == f.py_func(STREAMS, "né😀", number)
    with pytest.raises(numba.TypingError, match="label must be"):
        numba.njit(lambda streams: streams.at(0.5))(STREAMS)


def test_streams_that_outlive_their_round_stay_apart():
    """One that only draws lives on the stack, where the next round would overwrite it."""

    @numba.njit
    def f(streams):
        last, kept, total = streams[99], [streams[98]], 0.0
        for i in range(5):
            rng, near = streams.at(1)[i], streams.at(2)[i]
            total += rng.random() + last.random() + near.gamma(2.0) + near.normal(0, 1, 99).sum()
            last = rng
            kept.append(streams[i])
        return total + sum([each.random() for each in kept])

    assert f(STREAMS) == pytest.approx(f.py_func(STREAMS), rel=1e-13)


def test_a_stream_on_the_stack_raises_and_reaches_python():
    @numba.njit(parallel=True)
    def f(streams, shapes):
        out = np.empty(len(shapes))
        for i in numba.prange(len(shapes)):
            out[i] = streams.at("stay", 3)[i].gamma(shapes[i], method="inversion")
        return out

    assert (f(STREAMS, np.full(50, 2.0)) == STREAMS.at("stay", 3)[np.arange(50)].gamma(2.0)).all()
    with pytest.raises(ValueError, match="shape must be"):
        f(STREAMS, np.arange(50.0)[::-1] - 1)
