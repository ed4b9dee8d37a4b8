"""Reading a call of a univariate method, for the classes that answer it in the Sampler's place."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from randlab._checks import shape_of
from randlab.sampler import UNIVARIATE, Sampler


class Call(NamedTuple):
    """A call, with its arguments by name."""

    name: str
    arguments: dict[str, Any]  # all but size and out
    arrays: dict[str, NDArray[Any]]  # those of them that differ from one value to the next
    size: Any
    out: Any

    @property
    def method(self) -> Callable[..., Any]:
        method: Callable[..., Any] = getattr(Sampler, self.name)
        return method

    def shape(self) -> tuple[int, ...]:
        """The shape of the result."""
        size, out = self.size, self.out
        shape = None if size is None else shape_of(size)
        if out is None:
            return np.broadcast(0, *self.arrays.values()).shape if shape is None else shape
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
        if not (out.flags.forc and out.flags.behaved and out.dtype.isnative):
            raise ValueError("out must be contiguous, writable, aligned and in native byte order")
        if shape not in (None, out.shape):
            raise ValueError(f"size must be None or out's shape {out.shape}, not {size!r}")
        return tuple(out.shape)


def add_univariate_methods(cls: type, answer: Callable[[Any, Call], Any]) -> None:
    """Give `cls` each univariate method of the Sampler, which runs ``answer(self, call)``."""
    for name in UNIVARIATE:
        method = _answered_by(name, answer)
        method.__qualname__ = f"{cls.__name__}.{name}"
        setattr(cls, name, method)


def _answered_by(name: str, answer: Callable[[Any, Call], Any]) -> Callable[..., Any]:
    original, broadcast = getattr(Sampler, name), UNIVARIATE[name].broadcast
    signature = inspect.signature(original)
    positional = [
        key for key, value in signature.parameters.items() if value.kind != value.KEYWORD_ONLY
    ][1:]

    @functools.wraps(original, assigned=("__name__", "__doc__"))
    def method(self: Any, *values: Any, **keywords: Any) -> Any:
        arguments = dict(zip(positional, values), **keywords)  # noqa: B905
        if len(arguments) != len(values) + len(keywords):
            signature.bind(self, *values, **keywords)  # Raises the TypeError.
        size, out = arguments.pop("size", None), arguments.pop("out", None)
        arrays = {}
        for key in broadcast:
            if not isinstance(value := arguments.get(key, 0), (float, int)) and np.ndim(value):
                arguments[key] = arrays[key] = np.asarray(value)
        return answer(self, Call(name, arguments, arrays, size, out))

    return method
