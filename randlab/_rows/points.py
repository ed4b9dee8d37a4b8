"""Where each row's uniforms come from, and an engine that replays them."""

from __future__ import annotations

import zlib
from functools import cache
from importlib import resources
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from randlab._native.points import sobol
from randlab._native.points.rows import Rows
from randlab._types import Floats
from randlab.engines.user import UserBitGenerator
from randlab.sampler import Sampler

# A coordinate lies from this to 1 less this, so it and its mirror image have finite quantiles.
_LEAST_COORDINATE = 2.0**-53
# The CRC-32 of the numbers of Joe and Kuo, as little-endian rows of 32-bit words.
_JOE_AND_KUO = 0x2802A834


class Points:
    """A sequence of uniforms, its point, for each of `count` rows.

    `state` says which come next. Unless a subclass says otherwise, it is their place.
    """

    sampling: str
    count: int
    state: Any = 0
    # Whether a row's values must not depend on the other rows, nor on calls that failed.
    are_keyed = False

    @property
    def name(self) -> str:
        """How the user asked for them."""
        return f"sampling={self.sampling!r}"

    @property
    def plain_way(self) -> str:
        return "use sampling='random'"

    def rows(self) -> Rows:
        """For reading any place of any row."""
        raise NotImplementedError

    def take(self, width: int) -> Floats:
        """The next `width` coordinates of each point, in the shape (count, width)."""
        self.state += width
        return self.rows().take(self.state - width, width)

    def take_except(self, skipped: NDArray[np.bool_]) -> Floats:
        """For values with a NaN parameter, of the shape (count, width), which use no uniform."""
        return self.take(skipped.shape[1])

    def places(self) -> NDArray[np.int64]:
        """The next place of each row, for a `trial`, whose rows each go at their own pace."""
        return np.full(self.count, self.state, np.int64)

    def resume(self, places: NDArray[np.int64]) -> None:
        """Go on after the trial."""
        self.state = int(places.max(initial=self.state))

    def with_another_count(self) -> Points:
        """A few points of this kind, for a test run of `f`."""
        raise NotImplementedError

    def __call__(self, n: int) -> NoReturn:
        """As the source of a `Replay`, it is called only for a uniform that was not loaded."""
        raise ValueError(
            f"with {self.name}, nothing can draw from rng.bit_generator, as np.random.Generator, "
            "compiled code, AliasTable and Mixture do: a number from it belongs to no row. Draw "
            "arrays with rng's own methods and pass those on, write a randlab.trial, or "
            f"{self.plain_way}"
        )


class KeyedPoints(Points):
    """The streams of a `Streams`, by their ids. Where rows have parted, `state` is an array."""

    sampling, name, plain_way = "keys", "streams[ids]", "take streams[i] for each id"
    are_keyed = True

    def __init__(self, key: int, ids: NDArray[np.uint64]) -> None:
        self._key, self._ids, self.count = key, ids, len(ids)

    def rows(self) -> Rows:
        return Rows(self.sampling, self.count, self._key, self._ids)

    def take(self, width: int) -> Floats:
        if np.ndim(self.state):
            return self.take_except(np.zeros((self.count, width), bool))
        return super().take(width)

    def take_except(self, skipped: NDArray[np.bool_]) -> Floats:
        ends = self.places()[:, None] + np.cumsum(~skipped, axis=1, dtype=np.int64)
        self.resume(self.places() + (~skipped).sum(axis=1))
        return self.rows().at(np.ascontiguousarray(ends - ~skipped))

    def resume(self, places: NDArray[np.int64]) -> None:
        if places.size:
            self.state = int(places[0]) if (places == places[0]).all() else places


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

    def rows(self) -> Rows:
        """The stream cannot be read out of order, so it gives the key of one that can."""
        key = int(self._stream.integers(2**64, dtype=np.uint64))
        return Rows(self.sampling, self.count, key, np.empty(0, np.uint64))

    def places(self) -> NDArray[np.int64]:
        return np.zeros(self.count, np.int64)

    def resume(self, places: NDArray[np.int64]) -> None:
        pass

    def with_another_count(self) -> Points:
        return AntitheticPoints(self._stream, 4 if self.count == 2 else 2)


class LatinPoints(Points):
    """Latin hypercubes (McKay, Beckman and Conover 1979), between evenly spaced `edges`."""

    sampling = "lhs"

    def __init__(self, key: int, edges: NDArray[np.int64]) -> None:
        self._key, self._edges, self.count = key, edges.astype(np.uint64), int(edges[-1])

    def rows(self) -> Rows:
        return Rows(self.sampling, self.count, self._key, self._edges)

    def with_another_count(self) -> Points:
        return LatinPoints(self._key, np.array([0, 4 if self.count == 2 else 2]))


class SobolPoints(Points):
    """One block of Sobol's sequence, once for the scrambling of each key."""

    sampling = "sobol"

    def __init__(self, keys: NDArray[np.uint64], block: range) -> None:
        self._keys, self._block = keys, block
        self.count = len(keys) * len(block)

    def take(self, width: int) -> Floats:
        coordinates = np.empty((len(self._keys), len(self._block), width))
        directions = _directions(self.state, self.state + width)
        sobol.fill(coordinates, self._keys, self._block.start, directions, self.state)
        self.state += width
        return coordinates.reshape(self.count, width)

    def rows(self) -> Rows:
        return Rows(self.sampling, self.count, 0, self._keys, self._block, _joe_and_kuo())

    def with_another_count(self) -> Points:
        return SobolPoints(self._keys[:1], range(4 if self.count == 2 else 2))


def _directions(start: int, stop: int) -> NDArray[np.uint32]:
    if stop > (most := len(_joe_and_kuo())):
        raise ValueError(
            f"Sobol points have {most:,} dimensions, so a trial cannot draw {stop:,} "
            "values; sampling='antithetic', 'lhs' and 'random' have no such limit"
        )
    return _joe_and_kuo()[start:stop]


@cache
def _joe_and_kuo() -> NDArray[np.uint32]:
    """The direction numbers of Joe and Kuo (2008), from SciPy's copy of their table.

    SciPy's own generator must know the dimension beforehand, and takes long to scramble and to
    reach a later block. Importing it also takes longer than most runs.
    """
    try:
        path = resources.files("scipy") / "stats" / "_sobol_direction_numbers.npz"
        with path.open("rb") as file, np.load(file) as stored:
            table = np.column_stack([stored["poly"], stored["vinit"]]).astype("<u4", order="C")
        if zlib.crc32(table.data) != _JOE_AND_KUO:
            raise ValueError("its numbers have changed")
    except Exception as error:
        raise RuntimeError(
            "Sobol points need the table that SciPy keeps in stats/_sobol_direction_numbers.npz, "
            f"which this SciPy has moved or changed ({error}). Upgrade randlab, install an "
            "earlier SciPy, or use sampling='lhs'"
        ) from error
    return sobol.direction_numbers(table.astype(np.uint32, copy=False))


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
        "spawn needs sampling='random', or one id's stream: a child would belong to no row. "
        "Draw from rng itself, which gives each call coordinates of its own"
    )
