"""A bit generator made of the user's own code."""

import copy
import copyreg
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from types import BuiltinFunctionType, FunctionType
from typing import Any, Self

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import SeedlessSeedSequence

from randlab._checks import integer
from randlab._native.engines.feed import Feed
from randlab.engines.base import Engine
from randlab.engines.recurrence import Recurrence, Words
from randlab.engines.seeding import EngineSeed
from randlab.engines.user_sources import CFunction, Supplied

NO_CHILDREN = "a UserBitGenerator can spawn only if it was made by UserBitGenerator.from_factory"


class UserBitGenerator(Engine):
    """A bit generator whose outputs come from a Python callable or a compiled function.

    An exception in the source, or an output out of range, is raised by the method that was
    drawing, be it a `Sampler`'s or NumPy's. The next call tries the source again.

    Parameters
    ----------
    source : callable
        Either a Python callable, where ``source(n)`` returns the next n outputs, or any other
        number of them but none. It is called only when an output is needed.
        Or a ctypes function, a CFFI function pointer or a Numba ``cfunc``, which takes `context`
        or nothing and returns one output: a 32-bit or 64-bit integer, or a double.
    bits : int, optional
        The width of an integer output, from 1 to 64. Its uniform is x / 2**bits, cut to 53 bits.
        By default 64, or the width of a compiled function's result. With `uniforms`, how many
        leading bits of each are fit to make integers from: at most, and by default, 32.
    uniforms : bool, optional
        Whether the outputs are floats in [0, 1). By default, whether a compiled function returns
        a double. The raw output is then floor(u * 2**32).
    context : ndarray, int or ctypes.c_void_p, optional
        The pointer that a compiled function takes. An array also serves as its `state`.

    Notes
    -----
    `state` needs a source, or the object whose method it is, with a ``state`` attribute that can
    be read and assigned, or else an array as the context. Pickling and copying need a Python
    object or its method, not a bare function. `spawn` needs `from_factory`.

    Examples
    --------
    >>> import numpy as np
    >>> from randlab import UserBitGenerator
    >>> engine = UserBitGenerator(lambda n: [0.25, 0.5], uniforms=True)
    >>> np.random.Generator(engine).uniform(0, 8, size=3)
    array([2., 4., 2.])
    """

    _family = Supplied
    _source: Any
    _context: Any
    _feed: Feed

    def __init__(
        self,
        source: Any,
        *,
        bits: int | None = None,
        uniforms: bool | None = None,
        context: Any = None,
    ) -> None:
        # SciPy and Dask make a child by type(engine)(child_seed).
        if isinstance(source, EngineSeed) and source.engine is UserBitGenerator:
            made = source.parameters["factory"](source.origin)
            made, context = made if isinstance(made, tuple) else (made, None)
            self._wrap(
                made, source.parameters["bits"], source.parameters["uniforms"], context, source
            )
        elif isinstance(source, SeedlessSeedSequence):
            raise TypeError(NO_CHILDREN)
        else:
            self._wrap(source, bits, uniforms, context, SeedlessSeedSequence())

    @classmethod
    def from_factory(
        cls,
        factory: Callable[[SeedSequence], Any],
        seed: int | Sequence[int] | SeedSequence | None = None,
        *,
        bits: int | None = None,
        uniforms: bool | None = None,
    ) -> Self:
        """An engine that can spawn, whose source is ``factory(seed_sequence)``.

        For a compiled function, the factory returns the pair ``(function, context)``.

        Parameters
        ----------
        factory : callable
            Makes a source from a `~numpy.random.SeedSequence`.
        seed : int, sequence of ints or SeedSequence, optional
            By default, fresh entropy from the operating system.
        bits, uniforms : optional
            As for `UserBitGenerator`.

        Examples
        --------
        >>> import numpy as np
        >>> import randlab
        >>> factory = lambda seed: np.random.SFC64(seed).random_raw
        >>> parent = randlab.UserBitGenerator.from_factory(factory, 42)
        >>> len({child.random_raw() for child in parent.spawn(3)})
        3
        """
        if not callable(factory):
            raise TypeError(f"factory must be callable, not {factory!r}")
        origin = seed if isinstance(seed, SeedSequence) else SeedSequence(seed)
        parameters = {"factory": factory, "bits": bits, "uniforms": uniforms}
        return cls(EngineSeed(origin, UserBitGenerator, parameters))

    def _wrap(
        self, source: Any, bits: int | None, uniforms: bool | None, context: Any, seed: Any
    ) -> None:
        if self.lock is not None:
            raise TypeError("a UserBitGenerator cannot change its source")
        if not callable(source):
            raise TypeError(f"source must be a callable or a function pointer, not {source!r}")
        function = CFunction.of(source)
        if uniforms is None:
            uniforms = function is not None and function.returns_double
        widest = 32 if uniforms else 8 * function.result_size if function else 64
        supplied = Supplied(widest if bits is None else integer("bits", bits, 1, widest), uniforms)
        feed = Feed(
            partial(supplied.read_block, source), supplied.refuse, supplied.uniforms, supplied.bits
        )
        if function:
            if uniforms != function.returns_double:
                raise ValueError("uniforms must be true if and only if source returns a double")
            context_address = function.context_address(context)
            feed.use_function(function.address, context_address, function.result_size)
        elif context is not None:
            raise ValueError("context is only for a compiled function")
        self._source, self._context, self._feed = source, context, feed
        self._recurrence = supplied
        self._start(supplied.stepper, feed.words, None, seed)
        feed.attach(self)

    def _position(self) -> tuple[Recurrence, Words, int | None]:
        recurrence, _, spare = super()._position()
        return recurrence, self._feed.unread, spare

    def _install(self, recurrence: Recurrence, words: Words, spare: int | None, seed: Any) -> None:
        if recurrence.parameters != self.parameters:
            raise ValueError(f"state must have the parameters {self.parameters}")
        self._start(self._recurrence.stepper, self._feed.words, spare, seed)
        self._feed.unread = words

    def _state_owner(self) -> Any:
        owner = getattr(self._source, "__self__", self._source)
        if not hasattr(owner, "state"):
            raise TypeError(
                "the state of this UserBitGenerator is out of reach: "
                "give the source a `state` attribute, or a compiled function an array as context"
            )
        return owner

    def _source_state(self) -> Any:
        if isinstance(self._context, np.ndarray):
            return self._context.copy()
        return copy.deepcopy(self._state_owner().state)

    def _set_source_state(self, state: Any) -> None:
        if not isinstance(self._context, np.ndarray):
            self._state_owner().state = copy.deepcopy(state)
        elif np.shape(state) == self._context.shape:
            self._context[...] = np.array(state, self._context.dtype)
        else:
            raise ValueError(f"state must hold a context of shape {self._context.shape}")

    @property
    def state(self) -> dict[str, Any]:
        """The source's own state, and the outputs that it gave but that are not yet used."""
        self._position()  # refuses an engine that was never initialised
        with self.lock:
            state = super().state
            state["state"]["source"] = self._source_state()
        return state

    @state.setter
    def state(self, state: Mapping[str, Any]) -> None:
        self._position()
        with self.lock:
            before = self.state
            self._restore(state, self.seed_seq)
            try:
                if "source" not in state["state"]:
                    raise ValueError("state lacks the state of the source")
                self._set_source_state(state["state"]["source"])
            except BaseException:
                self._restore(before, self.seed_seq)
                raise

    def __reduce__(self) -> tuple[Any, ...]:
        recurrence, words, spare = self._position()
        if isinstance(self._source, FunctionType | BuiltinFunctionType) or CFunction.of(
            self._source
        ):
            raise TypeError(
                "a copy of this UserBitGenerator would share its function's hidden state: "
                "make the source a Python object, or a method of one"
            )
        stored = self._source, dict(recurrence.parameters), words, spare, self.seed_seq
        return copyreg.__newobj__, (type(self),), stored  # type: ignore[attr-defined]

    def __setstate__(self, stored: Any) -> None:
        if isinstance(stored, Mapping):
            self.state = stored
            return
        source, parameters, words, spare, seed = stored
        self._wrap(source, **parameters, context=None, seed=seed)
        self._install(self._recurrence, self._recurrence.checked("words", words), spare, seed)

    def __copy__(self) -> Self:
        return copy.deepcopy(self)

    def spawn(self, n_children: int) -> list[Self]:
        """Engines with sources of their own, from the factory given to `from_factory`.

        Parameters
        ----------
        n_children : int
            How many, >= 0.
        """
        n_children = integer("n_children", n_children, 0, 2**32 - 1)
        if not isinstance(self.seed_seq, EngineSeed):
            raise TypeError(NO_CHILDREN)
        with self.lock:
            seeds = self.seed_seq.spawn(n_children)
        return [type(self)(seed) for seed in seeds]
