"""Where derived streams come from: the place where the engine was last put."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.random import MT19937, PCG64, PCG64DXSM, SFC64, Philox

import randlab
from randlab import MRG32k3a, Philox4x32, Sampler, Xoshiro256x8
from randlab.distributions import Gamma
from randlab.parallel import ParallelSampler, monte_carlo

DERIVED = {
    "draws": lambda rng: rng.draws("random")(),
    "law": lambda rng: Gamma(2).draws(rng)(),
    "spawn": lambda rng: rng.spawn(2)[1].random(),
    "array": lambda rng: ParallelSampler(rng).random(),
    "mean": lambda rng: monte_carlo(lambda r, n: r.random(n), 9, seed=rng).mean,
}
every_way = pytest.mark.parametrize("derive", DERIVED.values(), ids=DERIVED)


def restored(engine, source, drawn=0):
    source.random_raw(drawn)
    engine.state = source.state
    return engine


@every_way
@pytest.mark.parametrize(
    "make",
    [
        lambda k: MRG32k3a(1).advance(k * 10**9),
        lambda k: Xoshiro256x8(1).advance(k),
        lambda k: Xoshiro256x8(1).jumped(k),
        lambda k: Philox4x32.classic(1, k),
        lambda k: restored(randlab.MT19937(), randlab.MT19937(1), k),
        lambda k: PCG64(1).advance(k * 10**9),
        lambda k: PCG64DXSM(2**127 + 5).advance(k * 2**64),
        lambda k: PCG64(1).jumped(k),
        lambda k: MT19937(1).jumped(k),
        lambda k: Philox(1, counter=k),
        lambda k: Philox(1).advance(k),
        lambda k: restored(SFC64(0), SFC64(1), k),
    ],
)
def test_each_place_has_streams_of_its_own(make, derive):
    first, again = ([derive(Sampler(make(k))) for k in range(3)] for _ in range(2))
    assert first == again
    assert len(set(first)) == 3


@every_way
@pytest.mark.parametrize("kind", [Xoshiro256x8, MRG32k3a, PCG64, Philox, MT19937, SFC64])
@pytest.mark.parametrize("drawn", [1, 119, 40_000])
def test_drawing_changes_nothing(kind, drawn, derive):
    used = Sampler(kind(1))
    used.random(drawn)
    assert derive(used) == derive(Sampler(kind(1)))


@pytest.mark.parametrize("kind", [PCG64, Philox, MT19937])
def test_a_seeded_engine_of_numpys_has_numpys_children(kind):
    ours, theirs = (cls(kind(1)).spawn(2)[1] for cls in (Sampler, np.random.Generator))
    assert ours.random() == theirs.random()


@every_way
def test_one_state_has_one_family_however_it_was_reached(derive):
    jumped = MRG32k3a(1).jumped()
    engines = [jumped, MRG32k3a(1).advance(2**127), restored(MRG32k3a(), copy.copy(jumped))]
    assert len({derive(Sampler(engine)) for engine in engines}) == 1


@pytest.mark.parametrize("make", [lambda: MRG32k3a(1).advance(7), lambda: PCG64(1).jumped()])
def test_later_draws_and_copies_keep_the_family(make):
    rng, twin = Sampler(make()), Sampler(make())
    firsts = [each.spawn(1)[0].random() for each in (rng, twin)]
    rng.random(5)
    seconds = {each.spawn(1)[0].random() for each in (pickle.loads(pickle.dumps(rng)), rng, twin)}
    assert len(seconds) == 1
    assert seconds != set(firsts)


def test_restoring_a_state_says_that_it_may_not_replay():
    rng = randlab.default_rng(1)
    start = rng.bit_generator.state
    rng.random(3)
    rng.bit_generator.state = start
    first = rng.draws("random")()  # Nothing was derived before, so this is a plain rewind.
    assert first == randlab.default_rng(1).draws("random")()
    rng.bit_generator.state = start
    with pytest.warns(RuntimeWarning, match="keep a copy or a pickle"):
        assert rng.draws("random")() == first
    resumed = Sampler(restored(Xoshiro256x8(1), Xoshiro256x8(1), 3))
    with pytest.warns(RuntimeWarning, match="keep a copy or a pickle"):
        assert resumed.draws("random")() != first


def test_threads_get_distinct_children_of_numpys_engine():
    rng = Sampler(PCG64(1))
    with ThreadPoolExecutor(4) as pool:
        broods = list(pool.map(rng.spawn, [50] * 16))
    assert len({child.random() for brood in broods for child in brood}) == 800
