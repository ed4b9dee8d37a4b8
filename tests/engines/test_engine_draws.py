"""How every engine's outputs become uniforms and integers, for NumPy, SciPy, Numba and us."""

import numpy as np
import pytest
from engine_table import CASES, DEFAULTS, TABLE
from numpy.random import Generator, RandomState
from scipy import stats

from randlab import Sampler

SOUND = {label: case for label, case in CASES.items() if TABLE[case.name].sound}

every_case = pytest.mark.parametrize("case", CASES.values(), ids=CASES)
every_default = pytest.mark.parametrize("case", DEFAULTS.values(), ids=DEFAULTS)


def words(rng, size):
    return rng.integers(2**64, size=size, dtype=np.uint64)


def halves(rng, size):
    return rng.integers(2**32, size=size, dtype=np.uint32)


def uniforms(rng, size):
    return rng.random(size)


@pytest.mark.parametrize("name", [name for name, row in TABLE.items() if row.modulus])
def test_the_uniform_is_the_output_over_the_modulus(name):
    outputs = DEFAULTS[name]().random_raw(5000).tolist()
    expected = [x / TABLE[name].modulus for x in outputs]
    assert Generator(DEFAULTS[name]()).random(5000).tolist() == expected


@every_default
def test_integers_join_the_leading_bits_of_outputs(case):
    row = TABLE[case.name]
    if row.width:
        pieces = case().random_raw(1200) >> row.width - row.bits
    else:
        pieces = np.floor(Generator(case()).random(1200) * 2**row.bits)
    stream = pieces.astype(f">u{row.bits // 8}").tobytes()
    assert words(Generator(case()), 300).tolist() == np.frombuffer(stream, ">u8")[:300].tolist()
    assert halves(Generator(case()), 300).tolist() == np.frombuffer(stream, ">u4")[:300].tolist()


@pytest.mark.parametrize("case", SOUND.values(), ids=SOUND)
def test_every_bit_is_balanced(case):
    size = 2**16
    bits = np.unpackbits(words(Sampler(case()), size).view(np.uint8)).reshape(size, 64)
    # Over all engines and bits, a fair coin passes 5.5 sigma with probability 1e-4.
    assert np.abs(bits.sum(axis=0) - size / 2).max() < 5.5 * np.sqrt(size / 4)


@every_case
def test_bulk_draws_equal_single_draws_at_every_length_and_offset(case):
    bulk, single = Sampler(case()), Generator(case())
    lengths = [*range(70), 127, 128, 129, 255, 256, 257, 511, 513, 1023, 1025, 2500]
    plan = [(draw, size) for draw in (uniforms, words, halves) for size in lengths]
    for i in np.random.default_rng(0).permutation(len(plan)):
        draw, size = plan[i]
        assert np.array_equal(draw(bulk, size), draw(single, size))
        if i % 3 == 0:  # empty the block, so that the next draw may go past it
            bulk.bit_generator.state = bulk.bit_generator.state
        elif i % 7 == 0:
            assert bulk.bit_generator.random_raw() == single.bit_generator.random_raw()
    np.testing.assert_equal(bulk.bit_generator.state, single.bit_generator.state)


@every_case
def test_state_is_right_after_any_number_of_draws(case):
    outputs, engine, restored = case().random_raw(300).tolist(), case(), case()
    for drawn in range(140):
        restored.state = engine.state
        assert restored.random_raw(9).tolist() == outputs[drawn : drawn + 9]
        engine.random_raw()


@every_case
def test_random_state(case):
    legacy = RandomState(case())
    assert legacy.random_sample(5).tolist() == Generator(case()).random(5).tolist()
    legacy.standard_normal()  # leaves its partner in the state
    other = RandomState(DEFAULTS[case.name](1))
    other.set_state(legacy.get_state(legacy=False))
    assert other.standard_normal(4).tolist() == legacy.standard_normal(4).tolist()


@every_default
def test_scipy_draws_the_engines_uniforms(case):
    drawn = stats.uniform.rvs(size=10, random_state=Generator(case()))
    assert drawn.tolist() == Generator(case()).random(10).tolist()


@every_case
@pytest.mark.filterwarnings("ignore::randlab.ShortPeriodWarning")
def test_qmc_keeps_the_parameters(case):
    design = stats.qmc.LatinHypercube(2, rng=Generator(case()))
    assert repr(design.rng.bit_generator) == repr(case())
    assert np.sort(np.floor(design.random(8) * 8), axis=0).T.tolist() == [list(range(8))] * 2


def test_numba_shares_the_stream():
    numba = pytest.importorskip("numba")

    def draw(rng):
        return rng.random(), rng.standard_normal(), rng.random()

    compiled = numba.njit(draw)
    for label, case in CASES.items():
        ours, theirs = Generator(case()), Generator(case())
        for _ in range(100):
            assert compiled(ours) == pytest.approx(draw(theirs), rel=1e-14), label
        assert ours.random() == theirs.random(), label
