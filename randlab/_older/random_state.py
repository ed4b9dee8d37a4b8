"""`randlab.RandomState`.

Each method passes its call to the Sampler. What that refuses, before it draws, goes to NumPy's own
method, which then raises the original's error or serves an input that only it takes.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from randlab.engines.base import Engine
from randlab.engines.xoshiro import Xoshiro256x8
from randlab.sampler import Sampler

Original = np.random.RandomState
REFUSALS = (TypeError, ValueError, OverflowError)
LONG = np.dtype("long")  # of counts; it has 32 bits on Windows
_AS_LONG = {} if np.int64 == LONG else {"dtype": LONG}

# The methods whose arguments are those of the Sampler's, with the number that come before size.
_CONTINUOUS = {
    "beta": 2, "chisquare": 1, "exponential": 1, "f": 2, "gamma": 2, "gumbel": 2, "laplace": 2,
    "logistic": 2, "lognormal": 2, "noncentral_chisquare": 2, "noncentral_f": 3, "normal": 2,
    "pareto": 1, "power": 1, "rayleigh": 1, "standard_cauchy": 0, "standard_exponential": 0,
    "standard_gamma": 1, "standard_normal": 0, "standard_t": 1, "triangular": 3, "uniform": 2,
    "vonmises": 2, "wald": 2, "weibull": 1,
}  # fmt: skip
_COUNTS = {
    "binomial": 2, "geometric": 1, "logseries": 1, "negative_binomial": 2,
    "poisson": 1, "zipf": 1,
}  # fmt: skip


class RandomState(Original):
    """A `numpy.random.RandomState` on randlab's engine and kernels. The values differ from NumPy's.

    Parameters
    ----------
    seed : int, array_like or BitGenerator, optional
        One or more integers from 0 to 2**32 - 1, or any engine. By default, fresh entropy from the
        operating system.

    Examples
    --------
    >>> import randlab
    >>> randlab.RandomState(42).randn(3).round(3)
    array([ 0.27 ,  1.971, -1.434])
    """

    def __init__(self, seed: Any = None) -> None:
        self._use(seed if hasattr(seed, "capsule") else Xoshiro256x8(_checked_seed(seed)))
        self._is_lent = hasattr(seed, "capsule")

    def _use(self, engine: Any) -> None:
        Original.__init__(self, engine)
        self._sampler: Any = Sampler(engine)

    def __repr__(self) -> str:
        return f"randlab.{self} at {id(self):#X}"

    def __reduce__(self) -> tuple[Any, ...]:
        own = {name: value for name, value in vars(self).items() if name != "_sampler"}
        return _rebuild, (type(self), self._bit_generator, own), self.get_state(legacy=False)

    def __setstate__(self, state: Any) -> None:
        self.set_state(state)

    def seed(self, seed: Any = None) -> None:
        engine: Any = self._bit_generator
        if isinstance(engine, Engine):
            engine._seed(_checked_seed(seed), **engine.parameters)
            Original.__init__(self, engine)  # It forgets a spare normal.
        elif self._is_lent:
            super().seed(seed)
        else:
            self._use(Xoshiro256x8(_checked_seed(seed)))

    def get_state(self, legacy: bool = True) -> Any:
        if type(self._bit_generator) is np.random.MT19937:
            return super().get_state(legacy=legacy)  # type: ignore[call-overload]
        state: Any = super().get_state(legacy=False)
        if not legacy or type(self._bit_generator) is not Xoshiro256x8:
            return state
        keys = np.append(
            state["state"]["words"].astype("<u8").view("<u4"), np.uint32(state["uinteger"])
        )
        return state["bit_generator"], keys, state["has_uint32"], state["has_gauss"], state["gauss"]

    def set_state(self, state: Any) -> None:
        name = state.get("bit_generator") if isinstance(state, dict) else None
        if isinstance(state, tuple | list) and state:
            name = state[0]
            if name == Xoshiro256x8._state_name():
                state = _as_dict(*state)
        kinds: dict[Any, Any] = {
            "MT19937": np.random.MT19937,
            Xoshiro256x8._state_name(): Xoshiro256x8,
        }
        if not self._is_lent and not isinstance(self._bit_generator, kinds.get(name, object)):
            other = Original(kinds[name](0))  # So a state that NumPy's class saved opens too.
            other.set_state(state)
            self._use(other._bit_generator)
        super().set_state(state)

    def random_sample(self, size: Any = None) -> Any:
        try:
            return self._sampler.random(size)
        except REFUSALS:
            pass
        return super().random_sample(size)

    random = random_sample

    def rand(self, *shape: int) -> Any:
        return self.random_sample(shape) if shape else self._sampler.random()

    def randn(self, *shape: int) -> Any:
        return self.standard_normal(shape) if shape else self._sampler.standard_normal()

    def randint(self, low: Any, high: Any = None, size: Any = None, dtype: Any = int) -> Any:
        try:
            if dtype is not int:
                return self._sampler.integers(
                    low, high, size, np.dtype(dtype) if dtype is None else dtype
                )
            values = self._sampler.integers(low, high, size, **_AS_LONG)
            return values if type(values) is np.ndarray else operator.index(values)
        except REFUSALS:
            pass
        return super().randint(low, high, size, dtype)

    def hypergeometric(self, ngood: Any, nbad: Any, nsample: Any, size: Any = None) -> Any:
        takes_some = nsample > 0 if type(nsample) is int else bool(np.greater(nsample, 0).all())
        return _as_long(
            self._first(
                Sampler.hypergeometric,
                Original.hypergeometric,
                takes_some,
                ngood,
                nbad,
                nsample,
                size,
            )
        )

    def bytes(self, length: int) -> Any:
        return self._first(Sampler.bytes, Original.bytes, True, length)

    def choice(self, a: Any, size: Any = None, replace: bool = True, p: Any = None) -> Any:
        items: Any = a if type(a) is int else np.asarray(a)
        is_range = type(a) is int or not items.ndim
        values = self._first(
            Sampler.choice, Original.choice, is_range or items.ndim == 1, items, size, replace, p
        )
        return _as_long(values) if is_range else values

    def shuffle(self, x: Any) -> None:
        self._first(Sampler.shuffle, Original.shuffle, True, x)

    def permutation(self, x: Any) -> Any:
        is_count = isinstance(x, int | np.integer)
        x = x if is_count else np.asarray(x)
        values = self._first(Sampler.permutation, Original.permutation, is_count or x.ndim > 0, x)
        return _as_long(values) if is_count else values

    def multinomial(self, n: Any, pvals: Any, size: Any = None) -> Any:
        is_one = np.ndim(n) == 0 and np.ndim(pvals) == 1
        return _as_long(
            self._first(Sampler.multinomial, Original.multinomial, is_one, n, pvals, size)
        )

    def dirichlet(self, alpha: Any, size: Any = None) -> Any:
        is_one = np.ndim(alpha) == 1 and bool(np.greater(alpha, 0).all())
        return self._first(Sampler.dirichlet, Original.dirichlet, is_one, alpha, size)

    def multivariate_normal(
        self, mean: Any, cov: Any, size: Any = None, check_valid: str = "warn", tol: float = 1e-8
    ) -> Any:
        is_one, given = (np.ndim(mean), np.ndim(cov)) == (1, 2), (mean, cov, size, check_valid, tol)
        return self._first(
            Sampler.multivariate_normal, Original.multivariate_normal, is_one, *given
        )

    def _first(self, ours: Any, original: Any, is_usual: bool, *arguments: Any) -> Any:
        if is_usual:
            try:
                return ours(self._sampler, *arguments)
            except REFUSALS:
                pass
        return original(self, *arguments)


def _checked_seed(seed: Any) -> Any:
    """NumPy judges all but a plain seed, so that the errors are its own."""
    if seed is None or (type(seed) is int and 0 <= seed < 2**32):
        return seed
    Original(np.random.MT19937(0)).seed(seed)
    return np.asarray(seed).ravel().astype(np.uint32)


def _as_long(values: Any) -> Any:
    return values.astype(LONG) if _AS_LONG and isinstance(values, np.ndarray) else values


def _as_dict(name: str, keys: Any, has_spare: int, has_gauss: int = 0, gauss: float = 0.0) -> Any:
    halves = np.array(keys, "<u4")
    return {
        "bit_generator": name,
        "version": 1,
        "parameters": {},
        "state": {"words": halves[:-1].view("<u8")},
        "has_uint32": has_spare,
        "uinteger": halves[-1],
        "has_gauss": has_gauss,
        "gauss": gauss,
    }


def _rebuild(cls: type[RandomState], engine: Any, attributes: dict[str, Any]) -> RandomState:
    state = cls.__new__(cls)
    state._use(engine)
    vars(state).update(attributes)
    return state


def _passed_on(name: str, count: int) -> Callable[..., Any]:
    ours, original = getattr(Sampler, name), getattr(Original, name)
    known = frozenset(ours.__code__.co_varnames[1 : count + 2])
    extra = _AS_LONG if name in _COUNTS else {}

    def method(self: RandomState, *arguments: Any, **keywords: Any) -> Any:
        if len(arguments) <= count + 1 and (not keywords or known.issuperset(keywords)):
            try:
                if keywords or extra:
                    return ours(self._sampler, *arguments, **keywords, **extra)
                return ours(self._sampler, *arguments)
            except REFUSALS:
                pass
        return original(self, *arguments, **keywords)

    method.__name__, method.__qualname__ = name, f"RandomState.{name}"
    return method


for _name, _count in (_CONTINUOUS | _COUNTS).items():
    setattr(RandomState, _name, _passed_on(_name, _count))
for _name, _method in vars(RandomState).items():
    if not _name.startswith("_"):
        _method.__doc__ = f"As `numpy.random.RandomState.{_name}`."
