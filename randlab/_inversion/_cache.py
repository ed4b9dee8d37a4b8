"""The tables that were used most recently, within a fixed amount of memory."""

from collections.abc import Callable, Hashable
from typing import Any, Protocol

from numpy.typing import NDArray

from randlab._types import Floats

# Stands in for a uniform of 0, as in the kernels: below every other of a 64-bit engine.
LEAST_UNIFORM = 2.0**-65
# Two generations are kept, so the cache holds at most twice this, and one table more in each.
GENERATION_BYTES = 2**24
# What a table counts for at least, so that a generation has at most 256 to free at once.
LEAST_BYTES = 2**16


class Table(Protocol):
    @property
    def nbytes(self) -> int: ...

    def invert(self, u: Floats, least: float, /) -> NDArray[Any]: ...


class Cache:
    """When the young generation is full it becomes the old one, whose unused tables are dropped.

    There is no lock, so a fork or a signal handler cannot find one held. Threads that race may
    build a table twice or drop it early, which changes no value.
    """

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._young: dict[Hashable, Table] = {}
        self._old: dict[Hashable, Table] = {}
        self._young_bytes = 0

    @property
    def nbytes(self) -> int:
        return sum(table.nbytes for table in {**self._old, **self._young}.values())

    def invert(
        self, key: Hashable, make: Callable[[], Table], u: Floats, least: float
    ) -> NDArray[Any]:
        """Replace `u` by quantiles from the table for `key`, which `make` builds if need be."""
        table = self._young.get(key)
        if table is None:
            kept = self._old.pop(key, None)
            table = self._young[key] = make() if kept is None else kept
            self._young_bytes += LEAST_BYTES + table.nbytes
        before = table.nbytes
        try:
            return table.invert(u, least)
        finally:
            growth = table.nbytes - before
            self._young_bytes += growth
            if self._young_bytes > GENERATION_BYTES:
                self._old, self._young, self._young_bytes = self._young, {}, 0


CACHE = Cache()
