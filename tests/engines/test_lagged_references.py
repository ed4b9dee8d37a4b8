"""The lagged and shift-register engines against R, GSL, glibc and C++."""

import hashlib
import json
from pathlib import Path

import pytest

from randlab import ENGINES, KnuthTAOCP, KnuthTAOCP2002, Taus88, UnixRandom

CASES = json.loads((Path(__file__).parent / "reference" / "lagged.json").read_text())
DEPTH = 10_000


def digest(words):
    return hashlib.sha256(words.astype("<u8").tobytes()).hexdigest()[:16]


def started(case):
    engine = ENGINES[case["engine"]].classic(case["start"], **case["parameters"])
    return engine.advance(case.get("skip", 0))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["source"])
def test_outputs_equal_the_other_programs(case):
    engine = started(case)
    outputs = engine.random_raw(DEPTH)
    assert outputs[:3].tolist() == case["first"]
    assert digest(outputs) == case["digest"]
    assert started(case).advance(DEPTH - 1).random_raw() == outputs[-1]
    if "final_state" in case:
        assert digest(engine.state["state"]["words"]) == case["final_state"]


@pytest.mark.parametrize(("cls", "value"), [(KnuthTAOCP, 461390032), (KnuthTAOCP2002, 995235265)])
def test_knuths_own_check(cls, value):
    assert cls.classic(310952).random_raw(2009 * 100 + 1)[-1] == value
    assert cls.classic(310952).advance(2009 * 100).random_raw() == value


@pytest.mark.parametrize(
    ("cls", "start", "message"),
    [
        (KnuthTAOCP, -1, "seed"),
        (KnuthTAOCP2002, 2**30 - 2, "seed"),
        (UnixRandom, 2**32, "seed"),
        (Taus88, [1, 8, 16], r"seeds\[0\] .* from 2 "),
        (Taus88, [2, 7, 16], r"seeds\[1\] .* from 8 "),
        (Taus88, [2, 8, 15], r"seeds\[2\] .* from 16 "),
    ],
)
def test_a_start_out_of_range_is_refused(cls, start, message):
    with pytest.raises(ValueError, match=message):
        cls.classic(start)


@pytest.mark.parametrize("words", [[1] * 100 + [101], [0] * 100 + [5], [2**30] * 100 + [0]])
def test_an_impossible_knuth_state_is_refused(words):
    engine = KnuthTAOCP(0)
    with pytest.raises(ValueError, match="state words"):
        engine.state = {**engine.state, "state": {"words": words}}
