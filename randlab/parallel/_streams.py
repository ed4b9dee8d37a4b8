"""Numbered streams: each is a function of the seed and its number, wherever it is made."""

import json
import os
import warnings
from typing import Any

import numpy as np
from numpy.random import BitGenerator, Generator, RandomState, SeedSequence

from randlab._cached import cached_property
from randlab._native.engines.buffered import descendant, next_salt
from randlab.engines.base import Engine, ShortPeriodWarning
from randlab.engines.foreign import parameters_of, place_of
from randlab.sampler import Sampler, default_rng

_TOLERATED_OVERLAP = 2**-10


class Streams:
    """The streams of one seed.

    `purpose` is a large number that goes first in the spawn key. It keeps these streams apart from
    those of other purposes, and from children that the user spawns from the same seed.
    """

    def __init__(self, seed: Any, purpose: int) -> None:
        parent = default_rng(seed)
        engine = parent.bit_generator
        # These have a state, so whoever passes one twice expects different draws.
        has_state = isinstance(seed, BitGenerator | Generator)
        child = parent._child_engines(1)[0] if has_state else engine
        root = child.seed_seq
        if not isinstance(root, SeedSequence):
            raise TypeError(f"seed must be or rest on a SeedSequence, not {root!r}")
        self._purpose = purpose
        self._engine: Any = type(engine)
        self._parameters = parameters_of(engine)
        self._period: int | None = getattr(child, "period", None)
        entropy = root.entropy
        if isinstance(seed, RandomState) and not isinstance(engine, Engine):
            entropy = place_of(engine) or entropy
        self.root = SeedSequence(entropy, spawn_key=root.spawn_key, pool_size=root.pool_size)

    def __getstate__(self) -> dict[str, Any]:
        """A stored ParallelSampler holds this, so what can be derived stays out of its format."""
        return {name: value for name, value in vars(self).items() if name != "_parent"}

    def describe(self) -> dict[str, Any]:
        """For JSON."""
        entropy = np.asarray(self.root.entropy, object).tolist()
        seed = json.loads(
            json.dumps([entropy, self.root.spawn_key, self.root.pool_size], default=int)
        )
        return {"seed": seed, "engine": self.sampler(0).bit_generator.random_raw(2).tolist()}

    def _engine_at(self, seed: SeedSequence) -> Any:
        if "factory" in self._parameters:
            return self._engine.from_factory(seed=seed, **self._parameters)
        return self._engine(seed, **self._parameters)

    def sampler(self, *number: int) -> Sampler:
        return Sampler(self._engine_at(descendant(*self._parent, number)))

    @cached_property
    def _parent(self) -> tuple[SeedSequence, int]:
        key = (*self.root.spawn_key, self._purpose)
        parent = SeedSequence(self.root.entropy, spawn_key=key, pool_size=self.root.pool_size)
        return parent, next_salt(parent)

    def warn_of_overlap(self, streams: int, length: int, stacklevel: int) -> None:
        if self._period and streams * (streams - 1) * length / self._period > _TOLERATED_OVERLAP:
            warnings.warn(
                f"{streams} streams of {self._engine.__name__} may well overlap; "
                "use an engine with a longer period",
                ShortPeriodWarning,
                stacklevel=stacklevel + 1,
            )


def usable_cores() -> int:
    """How many cores this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
