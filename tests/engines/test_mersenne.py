import random

import numpy as np
import pytest

from randlab import MT19937, Sampler


def words_of(engine):
    return engine.state["state"]["words"].tolist()


def numpy_words(engine):
    state = engine.state["state"]
    return [*state["key"].tolist(), state["pos"]]


def numpy_engine_at(position):
    engine = np.random.MT19937(3)
    engine.state = {**engine.state, "state": {**engine.state["state"], "pos": position}}
    return engine


def with_words(words):
    engine = MT19937(0)
    engine.state = {**engine.state, "state": {"words": words}}
    return engine


@pytest.mark.parametrize("seed", [0, 42, 2**200, [1, 2, 3]])
def test_a_seed_gives_numpys_stream_and_state(seed):
    ours, theirs = (np.random.Generator(cls(seed)) for cls in (MT19937, np.random.MT19937))
    assert words_of(ours.bit_generator) == numpy_words(theirs.bit_generator)
    for draw in (
        lambda rng: rng.bit_generator.random_raw(10_001),
        lambda rng: rng.random(1000),
        lambda rng: rng.integers(2**32, size=7, dtype=np.uint32),
        lambda rng: rng.integers(2**64, size=1000, dtype=np.uint64),
        lambda rng: rng.normal(size=1000),
        lambda rng: rng.spawn(2)[1].random(3),
    ):
        assert np.array_equal(draw(ours), draw(theirs))
        assert words_of(ours.bit_generator) == numpy_words(theirs.bit_generator)


@pytest.mark.parametrize("position", [0, 1, 622, 623, 624])
@pytest.mark.parametrize("size", [312, 313, 624, 5000])
def test_bulk_uniforms_equal_numpys_across_a_twist(position, size):
    theirs = numpy_engine_at(position)
    ours = with_words(numpy_words(theirs))
    assert np.array_equal(Sampler(ours).random(size), np.random.Generator(theirs).random(size))
    assert words_of(ours) == numpy_words(theirs)


def test_the_value_that_the_cpp_standard_requires():
    assert MT19937.classic(5489).random_raw(10_000)[-1] == 4123659995


@pytest.mark.parametrize("key", [[0], [42], [0x123, 0x234, 0x345, 0x456], list(range(1, 701))])
@pytest.mark.parametrize("container", [list, np.array])
def test_a_sequence_seeds_as_in_python(key, container):
    python = random.Random(sum(word << 32 * i for i, word in enumerate(key)))
    ours = np.random.Generator(MT19937.classic(container(key))).random(5000)
    assert ours.tolist() == [python.random() for _ in range(5000)]


def test_random_state_gives_the_legacy_stream():
    ours, theirs = np.random.RandomState(MT19937.classic(np.array(7))), np.random.RandomState(7)
    assert np.array_equal(ours.normal(size=1001), theirs.normal(size=1001))


@pytest.mark.parametrize("position", [0, 1, 623, 624])
def test_a_long_advance_equals_numpys_stepping(position):
    theirs = numpy_engine_at(position)
    ours = with_words(numpy_words(theirs)).advance(624 * 2000)
    theirs.random_raw(624 * 2000, output=False)
    assert words_of(ours) == numpy_words(theirs)


def test_a_jump_reaches_the_words_of_numpys_jump():
    """NumPy leaves them in a ring that starts at its position, but then reads them as a block."""
    theirs = np.random.MT19937(3)
    theirs.random_raw(625)  # to the end of a block, where the two readings agree
    *ring, start = numpy_words(theirs.jumped())
    ours = with_words(numpy_words(theirs)).jumped()
    unrolled = with_words([*ring[start:], *ring[:start], 624])
    assert np.array_equal(ours.random_raw(2000), unrolled.random_raw(2000))


@pytest.mark.parametrize("seed", [-1, 2**32, [], [1, 2**32]])
def test_a_bad_classic_seed_is_refused(seed):
    with pytest.raises(ValueError, match="seed"):
        MT19937.classic(seed)


@pytest.mark.parametrize("words", [[1] * 624 + [625], [2**31 - 1] + [0] * 623 + [5]])
def test_an_impossible_state_is_refused(words):
    with pytest.raises(ValueError, match="state words"):
        with_words(words)
