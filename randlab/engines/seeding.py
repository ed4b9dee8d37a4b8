"""Drawing from seed sequences, and sequences that keep an engine's parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence


def residues(seed_sequence: ISeedSequence, count: int, m: int = 2**64) -> list[int]:
    """Numbers in [0, m), for m <= 2**64."""
    return [word % m for word in seed_sequence.generate_state(count, np.uint64).tolist()]


class EngineSeed(SeedSequence):
    """A seed sequence that carries the class and the parameters of its engine.

    SciPy and Dask make children by ``type(engine)(child_seed)``, which would drop the parameters.
    Spawning goes through the original sequence, so that the two never give the same child.
    """

    def __init__(self, origin: SeedSequence, engine: type, parameters: Mapping[str, Any]) -> None:
        super().__init__(origin.entropy, spawn_key=origin.spawn_key, pool_size=origin.pool_size)
        self.origin = origin
        self.engine = engine
        self.parameters = dict(parameters)

    @property
    def n_children_spawned(self) -> int:  # type: ignore[override]
        return self.origin.n_children_spawned

    def spawn(self, n_children: int) -> "list[EngineSeed]":
        children = self.origin.spawn(n_children)
        return [EngineSeed(child, self.engine, self.parameters) for child in children]

    def __reduce__(self) -> tuple[Any, ...]:
        return EngineSeed, (self.origin, self.engine, self.parameters)
