"""The R class against R 4.2: values, the state they leave, seeds and streams."""

import shutil

import numpy as np
import pytest
import r_boundaries
import running_r
from compat_reference import TOLERANCE, assert_same_fingerprint, digest, fingerprint, load
from r_cases import CALLS, EDGE_SEEDS, KINDS, SEEDS, SETTINGS, STEPS, STREAMS, Call, is_exact, walk

from randlab.compat import R, _r_chances

VALUES, STATES, BOUNDARIES = load("r"), load("r_seeds"), load("r_boundaries")


def ours(call, setting):
    sessions = [R(seed, *setting) for seed in SEEDS]
    values = np.concatenate([call(r) for r in sessions]).astype(float)
    return values, np.concatenate([r.random_seed for r in sessions])


def assert_same_values(values, expected, call):
    tolerance = 0 if is_exact(call) else TOLERANCE
    # An entry of a Wishart matrix is a sum that may cancel.
    near_zero = tolerance * values.max() if "rWishart" in str(call) else 0
    np.testing.assert_allclose(values, expected, tolerance, near_zero, err_msg=str(call))


@pytest.mark.parametrize("call", CALLS, ids=lambda call: str(call)[:70])
def test_values_and_following_state_equal_rs(call):
    for setting, expected in zip(SETTINGS, VALUES[str(call)], strict=True):
        assert_same_fingerprint(fingerprint(*ours(call, setting), exact=is_exact(call)), expected)


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R 4.2")
@pytest.mark.parametrize("setting", SETTINGS, ids="/".join)
def test_every_value_equals_the_installed_rs(setting):
    # With a huge shape the last bit of log may decide, so only an R on this C library can agree.
    calls = [*CALLS, Call("rbeta", 1000, [0.3, 1e-320, 1e308], [0.5, 7, 1e200, 1e308])]
    for call, expected in zip(calls, running_r.evaluate_calls(calls, setting, SEEDS), strict=True):
        values, states = ours(call, setting)
        assert_same_values(values, expected[0], call)
        np.testing.assert_array_equal(states, expected[1], err_msg=str(call))


def random_calls(rng):
    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    largest = rng.choice([50, 2000, 1e6, 1e9])
    white, black = round(spread(1, largest)), round(spread(1, largest))
    few = round(spread(1, white + black))
    weights = rng.integers(4, size=rng.integers(1, 12)) / 10
    root = rng.normal(size=(rng.integers(1, 6),) * 2)
    sigma = root @ root.T + np.eye(len(root))
    return [
        Call("rhyper", 2000, white, black, few),
        Call("rhyper", 2000, white, black, white + black - few),
        Call("rhyper", 2000, white, black, int(rng.integers(white + black + 1))),
        Call("rnbinom", 500, spread(1e-2, 1e5), spread(1e-5, 1)),
        Call("rnbinom", 500, spread(1e-2, 1e5), mu=spread(1e-2, 1e7)),
        Call("rf", 500, spread(0.2, 1e4), spread(0.2, 1e4)),
        Call("rf", 500, spread(0.2, 1e4), spread(0.2, 1e4), spread(0.1, 1e3)),
        Call(
            "rmultinom", 100, round(spread(1, largest)), rng.permutation([*weights, 0.1]).tolist()
        ),
        Call("rWishart", 20, len(root) + spread(1e-2, 1e3), sigma.tolist()),
    ]


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R 4.2")
def test_random_parameters_and_seeds_give_the_installed_rs_values():
    rng = np.random.default_rng(1)
    cases = [(seed, call) for seed in range(500) for call in random_calls(rng)]
    results = running_r.evaluate([f"set.seed({seed}); c({call}, runif(1))" for seed, call in cases])
    for (seed, call), expected in zip(cases, results, strict=True):
        r = R(seed)
        assert_same_values(call(r), expected[:-1], call)
        assert r.runif(1) == expected[-1], str(call)


@pytest.mark.parametrize("classes", [1, 2, 7, 30, 200])
def test_chances_are_the_same_without_an_extended_type(classes, monkeypatch):
    if not _r_chances.HAS_EXTENDED:
        pytest.skip("R's stored values test the only path that this machine has")
    rng = np.random.default_rng(classes)
    for weights in np.ones(classes), rng.random(classes) ** 40, np.append(rng.random(classes), 0):
        p = weights / weights.sum()
        expected = _r_chances.chances_in_turn(p)
        with monkeypatch.context() as patched:
            patched.setattr(_r_chances, "HAS_EXTENDED", False)
            assert _r_chances.chances_in_turn(p).tolist() == expected.tolist()


@pytest.mark.parametrize("source", r_boundaries.CALLS)
def test_decisions_equal_rs_on_both_sides_of_a_boundary(source):
    r, (call, _) = R(1), r_boundaries.CALLS[source]
    for outputs, value, used in BOUNDARIES[source]:
        expected = (pytest.approx(value, rel=TOLERANCE, abs=0), used)
        assert r_boundaries.outcome(r, call, outputs) == expected


@pytest.mark.parametrize("moved", [False, True], ids=["read", "read and written"])
@pytest.mark.parametrize("kind", KINDS)
def test_random_seed_equals_rs_along_the_stream(kind, moved):
    for seed in EDGE_SEEDS:
        r, states = R(seed, kind), []
        for step in STEPS:
            r.runif(step)
            states.append(r.random_seed)
            if moved:
                r = R(0)
                r.random_seed = states[-1]
        assert digest(*states) == STATES[walk(kind, seed)], seed


@pytest.mark.parametrize("expression", STREAMS)
def test_streams_equal_those_of_parallel(expression):
    assert digest(STREAMS[expression](R(7, "L'Ecuyer-CMRG")).random_seed) == STATES[expression]
