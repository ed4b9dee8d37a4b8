"""A stream of its own, one sequence however it is cut, copies, and threads."""

import copy
import functools
import json
import multiprocessing
import os
import pickle
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import draws_table
import numpy as np
import pytest
from draws_table import KINDS, UNPINNED
from hypothesis import given, settings
from hypothesis import strategies as st
from processes import LEVELS, run_python

import randlab
from randlab.methods import AliasTable

EVERY_KIND = KINDS | UNPINNED
LONG = 75_000
COUNTS = st.integers(0, 40) | st.sampled_from([255, 1023, 1024, 1025, 4000, 8200])
STEPS = st.tuples(
    st.sampled_from(["scalars", "next", "array", "matrix", "out", "strided", "copy", "pickle"]),
    COUNTS,
)


@functools.cache
def whole_sequence(kind):
    return EVERY_KIND[kind](randlab.default_rng(5))(LONG + 12 * 8200)


def take(draws, how, count):
    if how in ("scalars", "next"):
        values = [draws() if how == "scalars" else next(draws) for _ in range(min(count, 300))]
        return np.array(values, draws.dtype).reshape(len(values), *draws.shape)
    if how == "matrix":
        return draws((count // 2, 2)).reshape(count // 2 * 2, *draws.shape)
    if how == "out":
        return draws(out=np.empty((count, *draws.shape), draws.dtype))
    if how == "strided":
        return draws(out=np.empty((2 * count, *draws.shape), draws.dtype)[::2])
    return draws(count)


@pytest.mark.parametrize("kind", EVERY_KIND)
@settings(max_examples=15)
@given(start=st.sampled_from([0, 0, 250, 4090, 65_530, LONG]), steps=st.lists(STEPS, max_size=12))
def test_any_mix_of_calls_copies_and_pickles_gives_one_sequence(kind, start, steps):
    draws = EVERY_KIND[kind](randlab.default_rng(5))
    parts = [draws(start)]
    for how, count in steps:
        if how in ("copy", "pickle"):
            original = draws
            draws = copy.copy(draws) if how == "copy" else pickle.loads(pickle.dumps(draws))
            original(100)  # must not move the copy
        parts.append(take(draws, how, count))
    found = np.concatenate(parts)
    np.testing.assert_array_equal(found, whole_sequence(kind)[: len(found)], strict=True)


@pytest.mark.parametrize("kind", EVERY_KIND)
def test_it_spawns_one_child_and_leaves_the_parent_alone(kind):
    rng, twin = randlab.default_rng(5), randlab.default_rng(5)
    EVERY_KIND[kind](rng)(5000)
    twin.spawn(1)
    assert rng.random(3).tolist() == twin.random(3).tolist()
    assert rng.spawn(1)[0].random() == twin.spawn(1)[0].random()


@pytest.mark.parametrize("engine", [randlab.MRG32k3a, randlab.Philox4x32, np.random.PCG64])
def test_uniforms_are_those_of_the_child(engine):
    expected = np.random.Generator(engine(8).spawn(1)[0]).random(3000)
    np.testing.assert_array_equal(randlab.Sampler(engine(8)).draws("random")(3000), expected)


@pytest.mark.parametrize("kind", ["kernel", "layers", "slow", "quantiles"])
def test_threads_lose_and_repeat_nothing(kind):
    draws = EVERY_KIND[kind](randlab.default_rng(5))

    def work(size):
        return np.hstack([draws(size) for _ in range(20_000 // (size or 1))])

    with ThreadPoolExecutor(4) as pool:
        found = np.concatenate(list(pool.map(work, [None, 10, 10_000, None, 20_000, 10_000])))
    np.testing.assert_array_equal(np.sort(found), np.sort(whole_sequence(kind)[:120_000]))


class Stalling:
    def __init__(self):
        self.entered, self.go_on, self.process = threading.Event(), threading.Event(), os.getpid()

    def __call__(self, size, rng):
        if size and os.getpid() == self.process:
            self.entered.set()
            self.go_on.wait()
        return rng.random(size)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_does_not_wait_for_a_thread_of_its_parent():
    source = Stalling()
    draws = randlab.Draws(source, 1)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(draws)
        source.entered.wait()
        child = multiprocessing.get_context("fork").Process(target=draws)
        child.start()
        child.join(20)
        status = child.exitcode
        child.kill()
        source.go_on.set()
    assert status == 0


@pytest.mark.parametrize("level", LEVELS)
def test_pinned_hashes_at_each_level(level):
    found = json.loads(run_python(draws_table.__file__, "print", level=level))
    assert found == json.loads(draws_table.PINNED.read_text())


def test_pickles_of_format_1_go_on_where_they_stopped():
    stored = pickle.loads((Path(__file__).parent / "reference" / "format_1.pickle").read_bytes())
    assert len(stored) > 20
    for name, (data, following) in stored.items():
        assert pickle.loads(data)(100).tolist() == following, name


def test_a_newer_format_is_refused():
    rebuild, (_, *parts) = randlab.default_rng(1).draws("normal").__reduce__()
    with pytest.raises(ValueError, match="format version 2, but this release"):
        rebuild(2, *parts)


@pytest.mark.parametrize(("made", "pending"), [(17, 0), (16, 17), (2048, 1025)])
def test_an_impossible_point_is_refused(made, pending):
    rebuild, (*parts, _, _, spares) = randlab.default_rng(1).draws("normal").__reduce__()
    with pytest.raises(ValueError, match="no Draws of this law"):
        rebuild(*parts, made, np.zeros(pending), spares)


@pytest.mark.parametrize("size", [None, 3])
def test_threads_repeat_no_row_of_strings(size):
    draws = randlab.Draws(lambda n, rng: rng.choice(list("ACGT"), (n, 5000)), 1)

    def work(_):
        return [row.tobytes() for _ in range(800) for row in np.atleast_2d(draws(size))]

    with ThreadPoolExecutor(4) as pool:
        rows = [row for part in pool.map(work, range(4)) for row in part]
    assert len(set(rows)) == len(rows)


def test_a_library_that_copies_shares_a_draws_behind_a_function():
    service = randlab.default_rng(1).draws("random")
    copies = [copy.deepcopy({"sample": lambda: service()})["sample"] for _ in range(2)]
    assert copies[0]() != copies[1]()


@pytest.mark.parametrize("values", [["gold member", "basic"], [None, "a" * 500]])
def test_a_draws_of_labels_is_small(values):
    table, rng = AliasTable([1, 2], values=values), randlab.default_rng(1)
    table.draws(rng)()
    tracemalloc.start()
    kept = [table.draws(rng) for _ in range(100)]
    assert {draws() for draws in kept} == set(values)
    size, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert size / len(kept) < 12_000


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize(
    "call", ["rng.gamma(2.5, method='inversion')", "randlab.MINSTD(1)", "randlab.parallel"]
)
def test_a_fork_during_a_late_import(call):
    script = f"""
import os, signal, sys, threading, time, warnings, randlab
warnings.simplefilter("ignore")
rng, entered, parent = randlab.default_rng(1), threading.Event(), os.getpid()
def slow(event, arguments):
    if event == "exec" and os.getpid() == parent and not entered.is_set():
        entered.set()
        time.sleep(0.3)
sys.addaudithook(slow)
threading.Thread(target=lambda: {call}).start()
entered.wait()
if not (child := os.fork()):
    signal.alarm(20)
    {call}
    os._exit(0)
print(os.waitpid(child, 0)[1])
"""
    assert run_python("-c", script).strip() == "0"
