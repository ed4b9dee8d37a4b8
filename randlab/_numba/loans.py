"""The Python side of an argument while compiled code has it."""

import threading
from typing import Any

import numpy as np

from randlab._native.api import table
from randlab._native.draws.sequence import Draws
from randlab.engines.philox import Philox4x32
from randlab.sampler import Sampler
from randlab.streams import Streams

# The latest failure of each thread. Those of `prange` have no lasting Python state to keep it in.
_latest: dict[int, BaseException] = {}
# For each thread that is in a parallel loop, the failures that have ended one of its rounds.
OPEN: dict[int, list[BaseException]] = {}


class Failure(ValueError):
    """What compiled code raises. Its instance is the exception that the draw really had.

    Numba fixes the class and the arguments of an exception when it compiles, and makes the instance
    only if no compiled code catches it. The arguments, if any, are another class and its message.
    """

    def __new__(cls, kind: Any = None, message: str = "a draw failed") -> Any:
        thread = threading.get_ident()
        error = kind(message) if kind else _latest.get(thread) or RuntimeError(message)
        # A worker does not know whose loop it serves, but two are seldom open at once.
        for errors in [OPEN[thread]] if thread in OPEN else list(OPEN.values()):
            errors.append(error)
        return error


class Loan:
    """Keeps an argument and its handle alive, and runs what compiled code leaves to Python.

    A method that fails returns None, and compiled code then raises `Failure`.
    """

    def __init__(self, lent: Sampler | Draws | Streams) -> None:
        self.lent = lent
        is_native = not isinstance(lent, Draws) or table.gives_numbers(lent)
        self.handle = table.Handle(lent) if is_native else None
        self.address = self.handle.address if self.handle else 0

    def fail(self, error: BaseException) -> None:
        _latest[threading.get_ident()] = error

    def claim_failure(self, address: int) -> None:
        try:
            table.raise_failure(address)
        except BaseException as error:
            self.fail(error.with_traceback(None))

    def call(self, address: int, recipe: tuple[str, Any, Any], *values: Any) -> Any:
        """The recipe holds a method's name, the keywords of `values`, and constant arguments."""
        name, keywords, constants = recipe
        try:
            result = self.method(address, name)(
                **dict([*zip(keywords, values, strict=True), *constants])
            )
            return np.require(result, requirements="C") if type(result) is np.ndarray else result
        except BaseException as error:
            return self.fail(error)

    def method(self, address: int, name: str) -> Any:
        return getattr(
            self.lent if isinstance(self.lent, Draws) else table.sampler_at(address), name
        )

    def as_object(self, address: int) -> Sampler | Draws | Streams:
        if address == self.address:
            return self.lent
        if (known := table.sampler_of_stream(address)) is not None:
            return known
        key, index, words, spare = table.stream_position(address)
        engine = Philox4x32.classic(key, index << 64)
        engine._catch_up(2 * words, spare)
        sampler = Sampler(engine)
        table.redirect(address, sampler)  # so that the two remain one stream
        return sampler

    def family(self, key: int) -> Streams:
        assert isinstance(self.lent, Streams)
        return self.lent if key == self.lent.key else Streams._from_key(key)

    def engine(self, address: int) -> np.random.BitGenerator:
        sampler = self.as_object(address)
        assert isinstance(sampler, Sampler)
        return sampler.bit_generator


def loan_of(lent: Any) -> Loan:
    return lent if isinstance(lent, Loan) else Loan(lent)
