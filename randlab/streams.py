"""A numbered family of streams, one for each path or task of a simulation."""

from typing import Any, NoReturn, Self, SupportsIndex, cast, final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab import engines
from randlab._checks import integer
from randlab._late import late_import
from randlab._native.engines.recurrences import derived_key
from randlab._numba import register_if_loaded
from randlab.engines.seeding import Seed, key_from, seed_sequence_from
from randlab.sampler import Sampler

PICKLE_FORMAT = 1
# The kinds of value that a key is derived from.
NATURAL, NEGATIVE, TEXT, CHARACTER = range(4)


@final
class Streams:
    """An immutable family of 2**64 streams that cannot overlap.

    ``streams[i]`` is a new `Sampler` at the start of stream i, for i from 0 to 2**64 - 1. Give
    each path or task the stream of its own number, and the results do not depend on the order of
    the tasks, nor on how many threads or processes share them.

    ``streams[ids]``, for an array of such numbers, is a `Sampler` with one row for each id in every
    result. Row j is what ``streams[ids[j]]`` gives with ``method="inversion"``.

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

    def at(self, *labels: str | SupportsIndex) -> "Streams":
        """Another family, which depends only on this one and on the labels, in their order.

        Parameters
        ----------
        *labels : str or int
            Such as the name of a purpose, and a day. Integers run from -2**63 to 2**64 - 1.

        Examples
        --------
        >>> import randlab
        >>> streams = randlab.Streams(42)
        >>> streams.at("infection", 7) == streams.at("infection").at(7) != streams.at("stay", 7)
        True
        """
        key = self._key
        for label in labels:
            if isinstance(label, str):
                key = derived_key(key, TEXT, text_digest(label))
            elif isinstance(label, bool | np.bool_) or not hasattr(label, "__index__"):
                raise TypeError(f"a label must be a string or an integer, not {label!r}")
            else:
                number = integer("a label", label, -(2**63), 2**64 - 1)
                key = derived_key(key, NEGATIVE if number < 0 else NATURAL, number % 2**64)
        return Streams._from_key(key)

    def __getitem__(self, i: SupportsIndex | ArrayLike) -> Sampler:
        if type(i) is not int and (isinstance(i, list) or np.ndim(cast(ArrayLike, i))):
            rows = late_import("randlab._rows.sampler")
            sampler: Sampler = rows.keyed_sampler(self._key, _checked_ids(i))
            return sampler
        return Sampler(engines.Philox4x32.classic(self._key, _stream_number(i) << 64))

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


def text_digest(text: str) -> int:
    digest = 0
    for character in text:
        digest = derived_key(digest, CHARACTER, ord(character))
    return digest


def _checked_ids(given: Any) -> NDArray[np.uint64]:
    """A copy, so that a later change to the caller's array changes nothing."""
    ids = np.asarray(given)
    if isinstance(given, list | tuple) and ids.dtype.kind in "fO":  # as with both 1 and 2**63
        ids = np.array(given, object)
    elif isinstance(given, list | tuple) and not {bool, np.bool_}.isdisjoint(map(type, given)):
        ids = ids.astype(bool)
    if ids.dtype.kind == "b":
        raise TypeError("ids must be integers, not booleans: for a mask, pass np.flatnonzero(mask)")
    if ids.ndim != 1 or np.ma.is_masked(given):
        raise ValueError(f"ids must be one column of integers, not an array of shape {ids.shape}")
    if ids.dtype.kind == "O":
        return np.array([_stream_number(each) for each in ids.tolist()], np.uint64)
    if ids.dtype.kind not in "iu":
        raise TypeError(f"ids must be integers, not {ids.dtype}")
    wide = np.require(ids, np.int64 if ids.dtype.kind == "i" else np.uint64, ["C", "A"])
    copy, has_top_bit = late_import("randlab._native.points.rows").copied_ids(wide.view(np.uint64))
    if has_top_bit:
        _stream_number(ids.min())
    return np.asarray(copy)


def _stream_number(i: Any) -> int:
    if isinstance(i, bool | np.bool_):
        raise TypeError(f"an id must be an integer, not {i}")
    try:
        return integer("the stream's number", i, 0, 2**64 - 1)
    except ValueError as error:
        raise IndexError(*error.args) from None


def _rebuild(version: int, *stored: Any) -> Streams:
    if version != PICKLE_FORMAT:
        raise ValueError(
            f"this Streams has format version {version!r}, "
            f"but this release of randlab reads version {PICKLE_FORMAT}"
        )
    (key,) = stored
    return Streams._from_key(integer("key", key, 0, 2**64 - 1))
