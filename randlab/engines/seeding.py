"""Drawing from seed sequences, and sequences that keep an engine's parameters."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from randlab._native.engines.buffered import seed_halves

Seed: TypeAlias = int | Sequence[int] | NDArray[np.integer[Any]] | ISeedSequence | None


def seed_sequence_from(seed: Seed) -> ISeedSequence:
    # The abstract class is slow to ask.
    if type(seed) is not int and isinstance(seed, (SeedSequence, ISeedSequence)):
        return seed
    try:
        return SeedSequence(seed)
    except (TypeError, ValueError) as error:
        raise type(error)(
            "seed must be None, an integer >= 0, a sequence of those or a SeedSequence, "
            f"not {seed!r}"
        ) from None


def key_from(seed_sequence: ISeedSequence) -> int:
    """A 64-bit key."""
    low, high = seed_halves(seed_sequence, 2)
    return int(high) << 32 | int(low)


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
