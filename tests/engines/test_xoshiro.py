import json
from pathlib import Path

import numpy as np
import pytest

from randlab import Sampler, Xoshiro256x8
from randlab.engines import xoshiro
from randlab.engines.algebra import gf2

MASK = 2**64 - 1
RANDOMGEN = json.loads((Path(__file__).parent / "reference" / "xoshiro.json").read_text())


def rotated(x, k):
    return (x << k | x >> (64 - k)) & MASK


def step(s0, s1, s2, s3):
    return s0 ^ s1 ^ s3, s0 ^ s1 ^ s2, s0 ^ s2 ^ s1 << 17 & MASK, rotated(s1 ^ s3, 45)


def plain_outputs(state, count):
    for _ in range(count):
        yield (rotated((state[0] + state[3]) & MASK, 23) + state[0]) & MASK
        state = step(*state)


def lanes(engine):
    return engine.state["state"]["words"].reshape(4, 8).T.tolist()


@pytest.mark.parametrize("case", RANDOMGEN)
def test_lanes_start_and_step_as_in_randomgen(case):
    engine = Xoshiro256x8.classic(case["start"])
    assert lanes(engine) == case["jumped"]
    engine.random_raw(8 * 10_000)
    assert lanes(engine)[0] == case["after_10000"]


@pytest.mark.parametrize("case", RANDOMGEN)
def test_outputs_interleave_eight_plain_generators(case):
    outputs = Xoshiro256x8.classic(case["start"]).random_raw(8 * 1500).reshape(-1, 8)
    assert outputs.T.tolist() == [list(plain_outputs(lane, 1500)) for lane in case["jumped"]]


@pytest.mark.parametrize("case", RANDOMGEN)
def test_long_distances_agree_with_randomgen(case):
    assert lanes(Xoshiro256x8.classic(case["start"]).advance(8 << 128))[:7] == case["jumped"][1:]
    assert lanes(Xoshiro256x8.classic(case["start"]).advance(80_000))[0] == case["after_10000"]


def test_lane_0_takes_four_words_of_the_seed_sequence():
    assert lanes(Xoshiro256x8(9))[0] == np.random.SeedSequence(9).generate_state(4, "u8").tolist()


def test_a_seed_sequence_of_zeros_gives_a_valid_state():
    class Zeros(np.random.bit_generator.ISeedSequence):
        def generate_state(self, n_words, dtype=np.uint32):
            return np.zeros(n_words, dtype)

    assert lanes(Xoshiro256x8(Zeros()))[0] == [1, 0, 0, 0]


def test_a_jump_moves_each_lane_by_two_to_the_192():
    assert lanes(Xoshiro256x8(1).jumped(3)) == lanes(Xoshiro256x8(1).advance(3 * 8 << 192))


def test_the_period_returns_to_the_start():
    engine = Xoshiro256x8(1)
    assert lanes(engine.advance(engine.period)) == lanes(Xoshiro256x8(1))


def test_the_stored_polynomials_follow_from_the_step():
    def packed_step(bits):
        words = step(*(bits >> 64 * i & MASK for i in range(4)))
        return sum(word << 64 * i for i, word in enumerate(words))

    polynomial = gf2.minimal_polynomial(packed_step, 1)
    assert polynomial == xoshiro.CHARACTERISTIC
    assert tuple(gf2.power_of_x(j << 128, polynomial) for j in range(8)) == xoshiro.LANE_JUMPS


@pytest.mark.parametrize("front", [Sampler, np.random.Generator])
def test_the_uniform_is_the_leading_53_bits(front):
    expected = (Xoshiro256x8(2).random_raw(5000) >> 11) / 2**53
    assert np.array_equal(front(Xoshiro256x8(2)).random(5000), expected)


@pytest.mark.parametrize("words", [[0, 0, 0, 0], [1, 2, 3], [1, 2, 3, 2**64], [1, 2, 3, -1]])
def test_a_bad_start_is_refused(words):
    with pytest.raises(ValueError, match="words"):
        Xoshiro256x8.classic(words)
