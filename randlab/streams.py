"""A numbered family of streams, one for each path or task of a simulation."""

from typing import Any, NoReturn, Self, SupportsIndex, final

from randlab import engines
from randlab._checks import integer
from randlab._numba import register_if_loaded
from randlab.engines.seeding import Seed, key_from, seed_sequence_from
from randlab.sampler import Sampler

PICKLE_FORMAT = 1


@final
class Streams:
    """An immutable family of 2**64 streams that cannot overlap.

    ``streams[i]`` is a new `Sampler` at the start of stream i, for i from 0 to 2**64 - 1. Give
    each path or task the stream of its own number, and the results do not depend on the order of
    the tasks, nor on how many threads or processes share them.

    Stream i runs on `Philox4x32`, with the family's `key`, and with i as the upper half of the
    counter. It holds 2**65 words of 64 bits.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> streams = randlab.Streams(42)
    >>> ends = [streams[i].standard_normal(250).sum() for i in range(100)]
    >>> bool(streams[73].standard_normal(250).sum() == ends[73])  # one path again, by itself
    True
    """

    __slots__ = ("_key",)
    _key: int

    def __new__(cls, seed: Seed = None) -> Self:
        return cls._from_key(key_from(seed_sequence_from(seed)))

    @classmethod
    def _from_key(cls, key: int) -> Self:
        streams = object.__new__(cls)
        object.__setattr__(streams, "_key", key)
        return streams

    @property  # type: ignore[misc]
    def __class__(self) -> type[Self]:
        register_if_loaded()
        return type(self)

    @property
    def key(self) -> int:
        """The 64-bit key. Stream i runs on ``Philox4x32.classic(key, i << 64)``."""
        return self._key

    def __getitem__(self, i: SupportsIndex) -> Sampler:
        try:
            number = integer("the stream's number", i, 0, 2**64 - 1)
        except ValueError as error:
            raise IndexError(*error.args) from None
        return Sampler(engines.Philox4x32.classic(self._key, number << 64))

    # Python would otherwise count through __getitem__, and `list(streams)` would never end.
    __iter__ = None

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Streams is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Streams is immutable")

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Streams) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"<Streams with key {self._key:#018x}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (PICKLE_FORMAT, self._key)


def _rebuild(version: int, *stored: Any) -> Streams:
    if version != PICKLE_FORMAT:
        raise ValueError(
            f"this Streams has format version {version!r}, "
            f"but this release of randlab reads version {PICKLE_FORMAT}"
        )
    (key,) = stored
    return Streams._from_key(integer("key", key, 0, 2**64 - 1))
