"""The R class against R 4.2: values, the state they leave, seeds and streams."""

import shutil

import numpy as np
import pytest
import r_boundaries
import running_r
from compat_reference import TOLERANCE, assert_same_fingerprint, digest, fingerprint, load
from r_cases import CALLS, EDGE_SEEDS, KINDS, SEEDS, SETTINGS, STEPS, STREAMS, is_exact, walk

from randlab.compat import R

VALUES, STATES, BOUNDARIES = load("r"), load("r_seeds"), load("r_boundaries")


def ours(call, setting):
    sessions = [R(seed, *setting) for seed in SEEDS]
    values = np.concatenate([call(r) for r in sessions]).astype(float)
    return values, np.concatenate([r.random_seed for r in sessions])


@pytest.mark.parametrize("call", CALLS, ids=lambda call: str(call)[:70])
def test_values_and_following_state_equal_rs(call):
    for setting, expected in zip(SETTINGS, VALUES[str(call)], strict=True):
        assert_same_fingerprint(fingerprint(*ours(call, setting), exact=is_exact(call)), expected)


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R 4.2")
@pytest.mark.parametrize("setting", SETTINGS, ids="/".join)
def test_every_value_equals_the_installed_rs(setting):
    for call, expected in zip(CALLS, running_r.evaluate_calls(CALLS, setting, SEEDS), strict=True):
        values, states = ours(call, setting)
        tolerance = 0 if is_exact(call) else TOLERANCE
        np.testing.assert_allclose(values, expected[0], rtol=tolerance, err_msg=str(call))
        np.testing.assert_array_equal(states, expected[1], err_msg=str(call))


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
