import ctypes
import itertools
import json
import signal
import threading
from operator import methodcaller as call

import numpy as np
import pins
import pytest
import sequence_calls
from processes import LEVELS, run_python
from scripted import ALL_ONES, Scripted, sound_words, stuck_at
from sequence_calls import CALLS

import randlab


@pytest.mark.parametrize("level", LEVELS)
def test_pinned_hashes_at_each_level(level):
    found = json.loads(run_python(sequence_calls.__file__, level=level))
    assert found == json.loads(pins.path_of("sequences").read_text())


@pytest.mark.parametrize("draw", CALLS.values(), ids=CALLS)
def test_restoring_the_state_replays(draw):
    rng = randlab.default_rng(1)
    draw(rng)
    state = rng.bit_generator.state
    first = draw(rng)
    rng.bit_generator.state = state
    np.testing.assert_array_equal(draw(rng), first)


@pytest.mark.parametrize("word", [0, ALL_ONES])
@pytest.mark.parametrize("name", [name for name in CALLS if name != "bytes"])
def test_a_stuck_engine_gives_its_own_values_or_is_called_degenerate(name, word):
    """The stand-in takes over after 2**21 draws in vain, and its values must never be returned."""
    try:
        values = CALLS[name](randlab.Sampler(stuck_at(word)))
    except RuntimeError as error:
        values, message = None, str(error)
    if values is None:
        assert "degenerate" in message
        return
    counted = Scripted(itertools.repeat(word))
    np.testing.assert_array_equal(CALLS[name](randlab.Sampler(counted)), values)
    assert counted.used < 2**21
    assert np.isfinite(values).all()


@pytest.mark.parametrize("keywords", [{}, {"weights": np.ones(4096)}])
def test_an_engine_that_only_repeats_itself_is_an_error(keywords):
    with pytest.raises(RuntimeError, match="degenerate"):
        randlab.Sampler(stuck_at(ALL_ONES)).choice(4096, 100, False, **keywords)


@pytest.mark.parametrize(
    ("draw", "total"),
    [
        (call("dirichlet", [0, 1]), 1),
        (call("dirichlet", [0.25]), 1),
        (call("dirichlet", [0, 1e-9, 1e-3]), 1),
        (call("probability_vector", 1), 1),
        (call("probability_vector", 1, method="normalized_uniforms"), 1),
        (call("multinomial", 5, [0.2, 0.3, 0.5]), 5),
        (call("multinomial", 500, [0.01, 0.49, 0.5]), 500),
        (call("multivariate_hypergeometric", [900, 3, 800], 400), 400),
        (call("multivariate_hypergeometric", [9, 3, 8], 4), 4),
        (call("permutation", 9), 36),
    ],
)
def test_an_extreme_output_at_any_one_step(draw, total):
    sound = list(itertools.islice(sound_words(), 8))
    for step, word in itertools.product(range(8), (0, ALL_ONES, 1 << 63)):
        values = draw(randlab.Sampler(Scripted([*sound[:step], word])))
        assert values.min() >= 0
        assert values.sum() == pytest.approx(total)


def one_cell(*shape):
    return np.lib.stride_tricks.as_strided(np.zeros(1), shape, [0] * len(shape))


MANY = np.full(1000, 0.001)
LONG_CALLS = {
    "bytes": call("bytes", 2**30),
    "integers": call("integers", 3, size=2**30, dtype=np.int8),
    "permutation": call("permutation", 2**27),
    "shuffle": call("shuffle", one_cell(10**11)),
    "shuffle of wide rows": call("shuffle", one_cell(2**27, 10**7)),
    "choice": call("choice", 1000, 2**27, p=MANY, method="table"),
    "distinct": call("choice", 2**29, 2**27, False),
    "multinomial": call("multinomial", 7000, MANY, 2**17),
    "urn": call("multivariate_hypergeometric", [10**5] * 2, 10**5, 10**6, "count"),
    "dirichlet": call("dirichlet", MANY, 2**17),
    "multivariate_normal": call("multivariate_normal", [0, 0], np.eye(2), 2**26),
}


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
@pytest.mark.parametrize("draw", LONG_CALLS.values(), ids=LONG_CALLS)
def test_long_calls_let_other_threads_run_and_answer_ctrl_c(draw):
    """The signal comes from a thread that waits for the first draws."""
    engine, caller, done = np.random.SFC64(1), threading.get_ident(), threading.Event()

    # SFC64's fourth word is a counter. Reading its `state` may wait for the lock.
    words = (ctypes.c_uint64 * 4).from_address(engine.ctypes.state_address)

    def words_drawn():
        return words[3]

    def interrupt(start):
        while words_drawn() == start and not done.wait(0.001):
            pass
        if not done.is_set():  # A late signal would end the whole test run.
            signal.pthread_kill(caller, signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = threading.Thread(target=interrupt, args=(words_drawn(),))
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            draw(randlab.Sampler(engine))
    finally:
        done.set()
        thread.join()
        signal.signal(signal.SIGINT, previous)
    assert words_drawn() < 2**26  # a whole call takes at least this many
