"""The contract that every engine shares: seeding, state, pickle, spawn and jumps."""

import copyreg
import hashlib
import warnings
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, ClassVar, Self

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence, ISpawnableSeedSequence

from randlab._checks import integer
from randlab._native.engines.buffered import BufferedEngine
from randlab.engines.recurrence import Recurrence, Words
from randlab.engines.seeding import EngineSeed, seed_sequence_from
from randlab.engines.seeding import Seed as Seed

STATE_FORMAT = 1
SHORT_PERIOD = 2**24
# n streams of L outputs overlap with a chance of about n**2 L / period. With L = 2**30, spawn
# warns when that passes 2**-10.
OVERLAP_MARGIN = 2**40
# The default of an argument that has two names. None is refused, like any other non-integer.
_OMITTED: Any = ...


class ShortPeriodWarning(UserWarning):
    """An engine's period is too short for what is asked of it.

    Examples
    --------
    >>> import warnings, randlab
    >>> with warnings.catch_warnings(action="ignore", category=randlab.ShortPeriodWarning):
    ...     toy = randlab.LCG(1, a=5, c=3, m=16)
    >>> toy.period
    16
    """


def _is_plain(value: Any) -> bool:
    """Whether a cache cannot mistake it for an equal value that is refused, such as 2.0 for 2."""
    return all(map(_is_plain, value)) if type(value) is tuple else type(value) in (int, str)


@lru_cache(maxsize=64)
def _shared(family: Callable[..., Recurrence], **parameters: Any) -> Recurrence:
    return family(**parameters)


def _seed_sequence_of(words: Words) -> SeedSequence:
    """For an engine that had no seed, so that its children are reproducible too."""
    return SeedSequence(int.from_bytes(hashlib.sha256(words.astype("<u8").tobytes()).digest()))


class Engine(BufferedEngine):
    """The base class of randlab's bit generators."""

    _family: ClassVar[Callable[..., Recurrence]]
    _recurrence: Recurrence
    _first_words: Words  # of an engine that had no seed
    _seeded_by_system = False
    _moved_to: Words | None = None  # by `advance` or an assigned state, until a seed is needed
    _may_surprise = False  # whether the next spawn may not be the replay that the user expects

    def __init__(self, seed: Seed = None) -> None:
        self._seed(seed)

    @classmethod
    def _recurrence_for(cls, **parameters: Any) -> Recurrence:
        """A parameter of None takes its default."""
        if not parameters:
            return _shared(cls._family)
        given = {name: value for name, value in parameters.items() if value is not None}
        if all(map(_is_plain, given.values())):
            return _shared(cls._family, **given)
        return cls._family(**given)

    def _seed(self, seed: Seed, **parameters: Any) -> None:
        if seed is None or self._seeded_by_system:
            self._seeded_by_system = seed is None
        seed = seed_sequence_from(seed)
        if (
            isinstance(seed, EngineSeed)
            and seed.engine is type(self)
            and all(value is None for value in parameters.values())
        ):
            parameters = seed.parameters
        recurrence = self._recurrence_for(**parameters)
        words = recurrence.seeded(seed)
        if recurrence.is_short(words, SHORT_PERIOD):
            warnings.warn(
                f"this {type(self).__name__} may repeat within 2**24 outputs, "
                "and NumPy's rejection loops may never end on it",
                ShortPeriodWarning,
                stacklevel=3,
            )
        self._install(recurrence, words, None, seed)
        if self._moved_to is not None:
            self._moved_to, self._may_surprise = None, False

    @classmethod
    def _from_words(cls, recurrence: Recurrence, words: Words, spare: int | None = None) -> Self:
        engine = cls.__new__(cls)
        engine._first_words = words
        engine._install(recurrence, words, spare, None)
        return engine

    @classmethod
    def _from_checked(cls, name: str, start: Any, **parameters: Any) -> Self:
        """Start from the state words that the caller's argument `name` holds."""
        recurrence = cls._recurrence_for(**parameters)
        words = recurrence.checked(name, start)
        return cls._from_words(recurrence, recurrence.refuse_absorbing(name, words))

    def _install(self, recurrence: Recurrence, words: Words, spare: int | None, seed: Any) -> None:
        if recurrence.parameters or type(seed) is not SeedSequence:
            seed = self._with_parameters(seed, recurrence)
        self._start(recurrence.stepper, words, spare, seed)
        self._recurrence = recurrence

    @classmethod
    def _with_parameters(cls, seed: Any, recurrence: Recurrence) -> Any:
        if isinstance(seed, EngineSeed):
            seed = seed.origin
        if recurrence.parameters and isinstance(seed, SeedSequence):
            return EngineSeed(seed, cls, recurrence.parameters)
        return seed

    def _position(self) -> tuple[Recurrence, Words, int | None]:
        if self.lock is None:
            raise ValueError(f"this {type(self).__name__} was never initialised")
        with self.lock:
            return self._recurrence, *self._snapshot()

    @classmethod
    def _state_name(cls) -> str:
        # RandomState mistakes the bare name MT19937 for its own class.
        return f"randlab.{cls.__name__}"

    @property
    def seed_seq(self) -> ISeedSequence:
        """The source of the children's seeds.

        Without a seed, it is a hash of the first state. After `advance` or an assigned `state`, it
        is a hash of that state.
        """
        if self._moved_to is not None:
            with self.lock:
                self._settle_move()
        return self._last_seed()

    def _settle_move(self) -> None:
        """Not done at once, since programs restore states far more often than they spawn."""
        if (place := self._moved_to) is None:
            return
        recurrence, words, spare = self._position()
        seed: Any = self._last_seed()
        is_sequence = isinstance(seed, SeedSequence)
        if is_sequence and np.array_equal(recurrence.seeded(seed), place):
            self._may_surprise &= seed.n_children_spawned > 0
            seed = SeedSequence(seed.entropy, spawn_key=seed.spawn_key, pool_size=seed.pool_size)
        else:
            seed = _seed_sequence_of(place)
        self._install(recurrence, words, spare, seed)
        self._moved_to = None

    def _last_seed(self) -> ISeedSequence:
        seed: Any = super().seed_seq
        if seed is None and hasattr(self, "_first_words"):
            # Made on demand, as it costs more than all the rest of `Streams(seed)[i]`.
            seed = vars(self).get("_hashed_seed") or vars(self).setdefault(
                "_hashed_seed",
                self._with_parameters(_seed_sequence_of(self._first_words), self._recurrence),
            )
        return seed  # type: ignore[no-any-return]

    _seed_seq = seed_seq  # SciPy and Dask read this name

    @property
    def parameters(self) -> dict[str, Any]:
        """The keywords that make another engine with this recurrence."""
        return dict(self._recurrence.parameters)

    @property
    def period(self) -> int | None:
        """The number of native outputs after which the stream repeats, or None if unknown."""
        recurrence, words, _ = self._position()
        return recurrence.period(words)

    @property
    def state(self) -> dict[str, Any]:
        """Everything that decides the coming draws, the parameters included.

        Assign it to an engine of the same class to continue from there.
        """
        recurrence, words, spare = self._position()
        return {
            "bit_generator": self._state_name(),
            "version": STATE_FORMAT,
            "parameters": dict(recurrence.parameters),
            "state": {"words": words},
            "has_uint32": int(spare is not None),
            "uinteger": spare or 0,
        }

    @state.setter
    def state(self, state: Mapping[str, Any]) -> None:
        if self.lock is None:
            self._restore(state, None)
            return
        with self.lock:
            _, before, _ = self._position()
            self._restore(state, seed := self._last_seed())
            _, words, _ = self._position()
            has_spawned = getattr(seed, "n_children_spawned", 0) > 0
            if has_spawned or not np.array_equal(before, words):
                self._moved_to = words
                self._may_surprise = has_spawned or not self._seeded_by_system

    def _restore(self, state: Mapping[str, Any], seed: Any) -> None:
        if not isinstance(state, Mapping):
            raise TypeError(f"state must be a dict, not {type(state).__name__}")
        name = self._state_name()
        if state.get("bit_generator") != name:
            raise ValueError(f"state must be for {name}, not {state.get('bit_generator')!r}")
        if state.get("version") != STATE_FORMAT:
            raise ValueError(
                f"state has format version {state.get('version')!r}, "
                f"but this release of randlab reads version {STATE_FORMAT}"
            )
        try:
            parameters, stored = dict(state["parameters"]), state["state"]["words"]
            has_spare, spare = state["has_uint32"], state["uinteger"]
        except (LookupError, TypeError) as error:
            raise ValueError(f"state lacks a part that {name} needs: {error}") from None
        recurrence = self._recurrence_for(**parameters)
        words = recurrence.checked("state words", stored)
        spare = integer("state uinteger", spare, 0, 2**32 - 1)
        has_spare = integer("state has_uint32", has_spare, 0, int(recurrence.stepper.keeps_spare))
        if seed is None:
            seed = _seed_sequence_of(words)
        # np.random.set_state passes a RandomState's own keys along, and is taken at its word.
        if self is np.random.mtrand.get_bit_generator() and "has_gauss" not in state:
            self._refuse_global_seeding(recurrence)
        self._install(recurrence, words, spare if has_spare else None, seed)

    def _refuse_global_seeding(self, recurrence: Recurrence) -> None:
        """`np.random.seed` assigns the state of ``type(self)(seed)``, with default parameters."""
        if self.parameters != recurrence.parameters == self._recurrence_for().parameters:
            raise ValueError(
                f"np.random.seed would drop the parameters of {self!r}: "
                "seed a new engine, and pass it to np.random.set_bit_generator"
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return copyreg.__newobj__, (type(self),), self.__getstate__()  # type: ignore[attr-defined]

    def __getstate__(self) -> tuple[dict[str, Any], ISeedSequence]:
        return self.state, self.seed_seq

    def __setstate__(self, stored: Any) -> None:
        """Like NumPy's engines, take a bare `state` too."""
        if isinstance(stored, Mapping):
            self.state = stored
        else:
            self._restore(*stored)
            if self._moved_to is not None:
                self._moved_to, self._may_surprise = None, False

    def __repr__(self) -> str:
        if self.lock is None:
            return f"<uninitialised {type(self).__name__}>"
        parameters = ", ".join(f"{name}={value!r}" for name, value in self.parameters.items())
        return f"{type(self).__name__}({parameters})"

    def spawn(self, n_children: int) -> list[Self]:
        """Engines with the same parameters, seeded independently of this one and of each other.

        They follow from the seed, or from where the engine was last advanced or restored to.
        Warns with `ShortPeriodWarning` if the period is so short that they may well overlap.

        Parameters
        ----------
        n_children : int
            How many. Each call gives new ones.

        Examples
        --------
        >>> import randlab
        >>> first, second = randlab.Xoshiro256x8(1).spawn(2)
        >>> first.random_raw() == second.random_raw()
        False
        """
        n_children = integer("n_children", n_children, 0, 2**32 - 1)
        recurrence, words, _ = self._position()
        seed = self.seed_seq
        if not isinstance(seed, (SeedSequence, ISpawnableSeedSequence)):
            raise TypeError("this engine's seed sequence cannot spawn")
        if self._may_surprise:
            self._may_surprise = False
            warnings.warn(
                "streams that are spawned after `state` was assigned, as for a Draws, follow from "
                "that state alone. They need not be those that came next when it was saved: to "
                "replay those too, keep a copy or a pickle of the engine or the Sampler",
                RuntimeWarning,
                stacklevel=2,
            )
        family_size = n_children + getattr(seed, "n_children_spawned", 0)
        if recurrence.is_short(words, family_size**2 * OVERLAP_MARGIN):
            warnings.warn(
                f"the period of this {type(self).__name__} is so short that its children may "
                "overlap; use an engine with a longer period, or advance() by known distances",
                ShortPeriodWarning,
                stacklevel=2,
            )
        with self.lock:
            seeds = seed.spawn(n_children)
        children = []
        for child_seed in seeds:
            child = type(self).__new__(type(self))
            child._install(recurrence, recurrence.seeded(child_seed), None, child_seed)
            children.append(child)
        return children


def _distance(name: str, value: Any, alias: str, alias_value: Any) -> int:
    """The one of two spellings that was given. NumPy's is the alias."""
    if alias_value is _OMITTED:
        return integer(name, value, 0)
    if value is not _OMITTED:
        raise TypeError(f"give {name} or {alias}, not both")
    return integer(alias, alias_value, 0)


class LinearEngine(Engine):
    """An engine that can jump ahead."""

    def advance(self, n: int = _OMITTED, *, delta: int = _OMITTED) -> Self:
        """Skip native outputs in O(log n) time, in place, and return the engine.

        Parameters
        ----------
        n : int
            How many, at least 0.
        delta : int
            NumPy's name for `n`.

        Examples
        --------
        >>> import randlab
        >>> randlab.MINSTD.classic(1).advance(9999).random_raw()
        1043618065
        """
        if n is delta is _OMITTED:
            raise TypeError("advance needs n, the number of outputs to skip")
        n = _distance("n", n, "delta", delta)
        with self.lock:
            recurrence, words, spare = self._position()
            words, spare = recurrence.skipped(words, spare, n)
            self._start(recurrence.stepper, words, spare, self._last_seed())
            if n:
                self._moved_to, self._may_surprise = words, False
        return self

    def _catch_up(self, n: int, spare: int | None) -> None:
        """Skip outputs that were drawn elsewhere. Unlike `advance`, it keeps the children."""
        recurrence, words, _ = self._position()
        words, _ = recurrence.skipped(words, None, n)
        self._start(recurrence.stepper, words, spare, self._last_seed())

    def jumped(self, k: int = _OMITTED, *, jumps: int = _OMITTED) -> Self:
        """A new engine, some long jumps ahead of this one.

        Parameters
        ----------
        k : int, default 1
            How many jumps, at least 0.
        jumps : int
            NumPy's name for `k`.

        Examples
        --------
        >>> import randlab
        >>> engine = randlab.Xoshiro256x8(1)
        >>> engine.jumped(2).random_raw() == engine.jumped().jumped().random_raw()
        True
        """
        k = 1 if k is jumps is _OMITTED else _distance("k", k, "jumps", jumps)
        recurrence, words, spare = self._position()
        if not recurrence.spare_is_output:
            spare = None
        distance = k * recurrence.jump_distance(words)
        return self._from_words(recurrence, *recurrence.skipped(words, spare, distance))
