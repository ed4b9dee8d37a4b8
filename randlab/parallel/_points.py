"""The points of a chunk's trials, a few coordinates at a time, and an engine that replays them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cache, lru_cache
from importlib import resources
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from randlab._native.points import sobol
from randlab._types import Floats
from randlab.engines.user import UserBitGenerator
from randlab.sampler import Sampler

# A coordinate lies from this to 1 less this, so it and its mirror image have finite quantiles.
_LEAST_COORDINATE = 2.0**-53
# A loop over time asks for the same dimensions in every chunk. These take at most 128 bytes each.
_DIRECTIONS_KEPT = 2**12


class Points(ABC):
    """One point for each of `count` trials. Its `state` says which coordinates come next."""

    sampling: str
    count: int
    state: Any

    @abstractmethod
    def take(self, width: int) -> Floats:
        """The next `width` coordinates of each point, in the shape (count, width)."""

    @abstractmethod
    def with_another_count(self) -> Points:
        """A few points of this kind, for a trial run of `f`."""

    def __call__(self, n: int) -> NoReturn:
        """As the source of a `Replay`, it is called only for a uniform that was not loaded."""
        raise ValueError(
            f"with sampling={self.sampling!r}, f cannot draw from rng.bit_generator, as "
            "np.random.Generator, compiled code, AliasTable and Mixture do: a number from it "
            "belongs to no trial. Draw arrays with rng's own methods and pass those on, or use "
            "sampling='random'"
        )


class AntitheticPoints(Points):
    """Random points in the first half, and 1 less each of them in the second."""

    sampling = "antithetic"

    def __init__(self, stream: Sampler, count: int) -> None:
        self._stream, self.count = stream, count

    @property
    def state(self) -> Any:
        return self._stream.bit_generator.state

    @state.setter
    def state(self, state: Any) -> None:
        self._stream.bit_generator.state = state

    def take(self, width: int) -> Floats:
        halves = np.empty((2, self.count // 2, width))
        first, second = halves
        self._stream.random(out=first)
        np.subtract(1, np.maximum(first, _LEAST_COORDINATE, out=first), out=second)
        return halves.reshape(self.count, width)

    def with_another_count(self) -> Points:
        return AntitheticPoints(self._stream, 4 if self.count == 2 else 2)


class SobolPoints(Points):
    """One block of Sobol's sequence, once for the scrambling of each key."""

    sampling = "sobol"

    def __init__(self, keys: NDArray[np.uint64], block: range) -> None:
        self._keys, self._block = keys, block
        self.count = len(keys) * len(block)
        self.state = 0  # the next dimension

    def take(self, width: int) -> Floats:
        coordinates = np.empty((len(self._keys), len(self._block), width))
        directions = _directions(self.state, self.state + width)
        sobol.fill(coordinates, self._keys, self._block.start, directions, self.state)
        self.state += width
        return coordinates.reshape(self.count, width)

    def with_another_count(self) -> Points:
        return SobolPoints(self._keys[:1], range(4 if self.count == 2 else 2))


@lru_cache(maxsize=_DIRECTIONS_KEPT)
def _directions(start: int, stop: int) -> NDArray[np.uint32]:
    polynomials, initial = _joe_and_kuo()
    if stop > len(polynomials):
        raise ValueError(
            f"Sobol points have {len(polynomials):,} dimensions, so a trial cannot draw {stop:,} "
            "values; sampling='antithetic' and 'random' have no such limit"
        )
    rows = zip(polynomials[start:stop].tolist(), initial[start:stop].tolist(), strict=True)
    numbers = [sobol.direction_numbers(*row) for row in rows]
    return np.array(numbers, np.uint32).reshape(-1, sobol.POINT_DIGITS)


@cache
def _joe_and_kuo() -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The polynomials and initial numbers of Joe and Kuo (2008), from SciPy's copy.

    SciPy's own generator must know the dimension beforehand, and takes long to scramble and to
    reach a later block. Importing it also takes longer than most runs.
    """
    path = resources.files("scipy") / "stats" / "_sobol_direction_numbers.npz"
    with path.open("rb") as file, np.load(file) as table:
        return table["poly"], table["vinit"]


class Replay(UserBitGenerator):
    """An engine that gives the uniforms that were loaded into it, and refuses to give more."""

    def __init__(self, points: Points) -> None:
        if not isinstance(points, Points):  # SciPy and Dask make children by type(engine)(seed)
            _refuse_children()
        super().__init__(points, uniforms=True)

    @property
    def points(self) -> Points:
        points: Points = self._source
        return points

    def load(self, uniforms: Floats) -> None:
        """Replace the uniforms that are left by these, in C order."""
        self._feed.unread = uniforms.ravel().view(np.uint64)

    def spawn(self, n_children: int) -> NoReturn:
        _refuse_children()


def _refuse_children() -> NoReturn:
    raise ValueError(
        "spawn needs sampling='random': a child would not follow the trial's point. "
        "Draw from rng itself, which gives each call coordinates of its own"
    )
