"""`randlab.trial`."""

import functools
import inspect
import pickle
from collections.abc import Callable
from importlib.util import find_spec
from types import FunctionType
from typing import Any, overload

from numpy.typing import NDArray

from randlab._checks import integer
from randlab._late import late_import
from randlab.sampler import default_rng


class Trial:
    """What `trial` returns."""

    def __init__(self, function: Callable[..., Any], cache: bool) -> None:
        function = getattr(function, "py_func", function)
        if not isinstance(function, FunctionType) or not function.__code__.co_argcount:
            raise TypeError(f"a trial is a function whose first parameter is rng, not {function!r}")
        if find_spec("numba") is None:
            raise ImportError("randlab.trial needs Numba: pip install 'randlab[numba]'")
        functools.update_wrapper(self, function, updated=())
        self.py_func, self._cache = function, cache
        self._signature = inspect.signature(function, follow_wrapped=False)
        self._compiled = late_import("randlab._trial.compiling").Compiled(function, cache)

    def __call__(self, rng: Any, count: int, /, *arguments: Any, **keywords: Any) -> NDArray[Any]:
        """The outcomes of `count` trials. The other arguments are the same for all."""
        given = self._signature.bind(rng, *arguments, **keywords)
        given.apply_defaults()
        count = integer("count", count, 0)
        outcomes: NDArray[Any] = self._compiled.run(default_rng(rng), count, given.arguments)
        return outcomes

    def __repr__(self) -> str:
        return f"<trial {self.py_func.__qualname__}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """By value, so that a worker needs neither the script nor the notebook."""
        return _rebuild, (late_import("numba.cloudpickle").dumps(self.py_func), self._cache)


def _rebuild(stored: bytes, cache: bool) -> Trial:
    return Trial(pickle.loads(stored), cache)


@overload
def trial(function: Callable[..., Any], /, *, cache: bool = False) -> Trial: ...
@overload
def trial(*, cache: bool = False) -> Callable[[Callable[..., Any]], Trial]: ...
def trial(function: Callable[..., Any] | None = None, /, *, cache: bool = False) -> Any:
    """Compile a function that runs one trial, so that it runs many side by side. It needs Numba.

    Parameters
    ----------
    function : callable
        ``function(rng, ...)`` draws single values from `rng`, and returns a number or a tuple of
        them. It may branch, loop and call helpers.
    cache : bool
        Whether to keep the compiled code on disk for later processes.

    Returns
    -------
    callable
        ``f(rng, count, ...)``, as `monte_carlo` takes it. It gives an array of `count` outcomes, of
        the shape ``(count, k)`` for tuples. Its attribute ``py_func`` is the function itself.

    Examples
    --------
    >>> import randlab
    >>> @randlab.trial
    ... def throws_until(rng, face):
    ...     throws = 1
    ...     while rng.integers(1, 7) != face:
    ...         throws += 1
    ...     return throws
    >>> print(throws_until(randlab.default_rng(1), 100_000, face=6).mean().round(1))
    6.0
    """
    return functools.partial(Trial, cache=cache) if function is None else Trial(function, cache)
