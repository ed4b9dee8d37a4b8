"""`randlab.Random`."""

import random
from typing import Any, Self

import numpy as np

from randlab._checks import integer
from randlab._native import sampling
from randlab._native.older.standard import serve
from randlab.engines.xoshiro import Xoshiro256x8, XoshiroLanes

STATE_FORMAT = 101  # far from the versions of the original's states
_DERIVED = (
    *("uniform", "randint", "randrange", "choice", "gauss", "normalvariate", "expovariate"),
    *("gammavariate", "betavariate", "shuffle", "sample"),
)
_UNSEEDED = XoshiroLanes.spread([1] * 8)


class Random(random.Random):
    """A `random.Random` on randlab's default engine. The values differ from the original's.

    Parameters
    ----------
    x : int, float, str, bytes or bytearray, optional
        The seed. By default, fresh entropy from the operating system.

    Examples
    --------
    >>> import randlab
    >>> rng = randlab.Random(42)
    >>> state, roll = rng.getstate(), rng.randint(1, 6)
    >>> rng.setstate(state)
    >>> rng.randint(1, 6) == roll
    True
    """

    __slots__ = ("_driver", "_engine")
    _driver: sampling.Driver
    _engine: Xoshiro256x8

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        self = random.Random.__new__(cls)
        self._engine = Xoshiro256x8._from_words(Xoshiro256x8._recurrence_for(), _UNSEEDED)
        self._driver = sampling.Driver(self._engine)
        return self

    def __init_subclass__(cls, **keywords: Any) -> None:
        """As in the original, a subclass's own `random` or `getrandbits` feeds all else."""
        super().__init_subclass__(**keywords)
        own = [vars(base) for base in cls.__mro__[: cls.__mro__.index(Random)]]
        if any({"random", "getrandbits", "_randbelow"} & names.keys() for names in own):
            for name in _DERIVED:
                if not any(name in names for names in own):
                    setattr(cls, name, getattr(random.Random, name))

    def seed(self, a: Any = None, version: int = 2) -> None:
        """Start again from a seed, as `random.Random.seed` does."""
        random.Random.seed(self, a, version)  # It knows every kind of seed, and mixes it well.
        halves = np.frombuffer(random.Random.getrandbits(self, 256).to_bytes(32, "little"), "<u4")
        self._restart(XoshiroLanes.spread(halves), None)

    def _restart(self, words: Any, spare: int | None) -> None:
        self._engine._start(XoshiroLanes.stepper, words, spare, None)

    def getstate(self) -> tuple[Any, ...]:
        """A tuple for `setstate`, of the same form as the original's."""
        _, words, spare = self._engine._position()
        return STATE_FORMAT, (*words.tolist(), -1 if spare is None else spare), self.gauss_next

    def setstate(self, state: tuple[Any, ...]) -> None:
        """Go back to what `getstate` of this class gave."""
        if state[0] != STATE_FORMAT:
            raise ValueError(
                f"state has version {state[0]!r}, but randlab.Random reads version {STATE_FORMAT}; "
                "a state of random.Random belongs to another generator"
            )
        _, (*words, spare), gauss_next = state
        checked = self._engine._recurrence.checked("state", words)
        self._restart(checked, None if integer("state", spare, -1, 2**32 - 1) < 0 else spare)
        self.gauss_next = gauss_next


serve(Random)
Random.normalvariate = Random.gauss  # type: ignore[method-assign]
