"""Deriving streams from the engines of other libraries, which do not tell how they have moved."""

import copy
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.random import BitGenerator, Generator, SeedSequence

from randlab.engines.base import Engine

# How far into its seed's stream an engine is looked for. The last step takes some 30 ms.
_SEARCHED_OUTPUTS = (2**8, 2**15, 2**22)
# So many outputs tell a place in a stream. Every run of them holds one whole landmark.
_TELLING_OUTPUTS = 128
_LANDMARK_OUTPUTS, _LANDMARK_SPACING = 8, 120
_STREAMS_KEPT = 4

# The landmarks of recent streams, by their first outputs and their length.
_landmarks: dict[tuple[bytes, int], set[bytes]] = {}


def parameters_of(engine: BitGenerator) -> dict[str, Any]:
    """The keywords with which the engine's class makes another of its kind from a seed."""
    if isinstance(engine, Engine):
        recipe = getattr(engine.seed_seq, "parameters", {})
        return dict(recipe) if "factory" in recipe else engine.parameters
    kind: Any = type(engine)
    stated = getattr(engine, "parameters", {})
    keywords = {name: value for name, value in stated.items() if isinstance(name, str)}
    usual, actual = _settings(lambda seed: kind(seed, **keywords)), dict(_scalars(engine.state))
    changed = {name: actual.get(name) for name in usual if actual.get(name) != usual[name]}
    if changed:
        try:
            made = dict(_scalars(kind(SeedSequence(0), **keywords | changed).state))
        except (TypeError, ValueError):
            made = {}
        if any(made.get(name) != actual.get(name) for name in usual):
            raise ValueError(
                f"the engine is a {kind.__name__} with {changed}, which its constructor cannot "
                "give to new streams; pass an integer, or an engine with its default parameters"
            )
    return keywords | changed


def _settings(make: Callable[[SeedSequence], BitGenerator]) -> dict[str, Any]:
    """The entries of the state that neither seeds nor draws change, such as a cipher's rounds."""
    engine = make(SeedSequence(0))
    states = [make(SeedSequence(1)).state, engine.state]
    for draws in (1, 2, 34):
        Generator(engine).integers(2**32, size=draws, dtype=np.uint32)
        states.append(engine.state)
    first, *others = (dict(_scalars(state)) for state in states)
    return {name: value for name, value in first.items() if all(o[name] == value for o in others)}


def _scalars(state: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in state.items():
        if isinstance(value, Mapping):
            yield from _scalars(value)
        elif np.isscalar(value):
            yield name, value


def place_of(engine: BitGenerator) -> list[int]:
    """The entropy of the streams that are derived from an engine.

    It is empty, which stands for the seed's, if drawing may have brought the engine from its seed
    to where it is.
    """
    seed: Any = engine.seed_seq
    if not isinstance(seed, SeedSequence):
        return []
    make, kind = _maker(engine), type(engine)
    origin = SeedSequence(seed.entropy, spawn_key=seed.spawn_key, pool_size=seed.pool_size)
    try:
        coming = copy.deepcopy(engine).random_raw(_TELLING_OUTPUTS)
    except (AttributeError, NotImplementedError, TypeError):  # Nobody can have set its state.
        return []
    first = make(origin).random_raw(_TELLING_OUTPUTS).tobytes()
    if coming.tobytes() == first:
        return []
    # Philox fills its buffer when it draws, but not when it is advanced or given a counter.
    if kind is not np.random.Philox or engine.state["buffer"].any():
        wanted = _runs(coming, 1)
        for length in _SEARCHED_OUTPUTS:
            if (known := _landmarks.get((first, length))) is None:
                outputs = make(origin).random_raw(length + _TELLING_OUTPUTS)
                if len(_landmarks) >= _STREAMS_KEPT * len(_SEARCHED_OUTPUTS):
                    _landmarks.clear()
                known = _landmarks[first, length] = _runs(outputs, _LANDMARK_SPACING)
            if not known.isdisjoint(wanted):
                return []
    return [*map(int, coming)]


def _runs(outputs: Any, spacing: int) -> set[bytes]:
    runs = np.lib.stride_tricks.sliding_window_view(outputs, _LANDMARK_OUTPUTS)[::spacing]
    return {*np.ascontiguousarray(runs).view(f"V{8 * _LANDMARK_OUTPUTS}").ravel().tolist()}


def _maker(engine: BitGenerator) -> Callable[[SeedSequence], BitGenerator]:
    kind: Any = type(engine)
    return partial(kind, **({} if kind.__module__.startswith("numpy.") else parameters_of(engine)))


def children_of(engine: BitGenerator, place: list[int], count: int) -> list[BitGenerator]:
    """As ``engine.spawn``, but with the engine's parameters, and the entropy of `place`."""
    parent: Any = engine.seed_seq
    if not isinstance(parent, SeedSequence):
        return engine.spawn(count)
    make = _maker(engine)
    with engine.lock:  # NumPy's own spawn can give two threads the same child.
        seeds = parent.spawn(count)
    if place:
        seeds = [SeedSequence(place, spawn_key=s.spawn_key, pool_size=s.pool_size) for s in seeds]
    return [*map(make, seeds)]
