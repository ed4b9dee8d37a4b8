"""What a `Draws` is made from, and how it is stored."""

import sys
from collections.abc import Callable
from copy import deepcopy
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from randlab._checks import shape_of
from randlab._multivariate_normal import prepared_normals
from randlab._native.draws.sequence import Draws as Draws
from randlab._native.draws.sequence import use_recipes
from randlab._native.sampling import Plan, Planner
from randlab.sampler import UNIVARIATE, Sampler, default_rng

PICKLE_FORMAT = 1

Sample: TypeAlias = Callable[[int, Sampler], Any]

_MULTIVARIATE = (
    "dirichlet",
    "multinomial",
    "multivariate_hypergeometric",
    "multivariate_normal",
    "probability_vector",
    "wishart",
)
_IMMUTABLE = (float, int, str, bool, type, type(None))
_LONGEST_SHOWN = 60  # characters of one argument in a repr


class MethodCall:
    """A method of the `Sampler`, with all its arguments but the size."""

    def __init__(self, name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> None:
        self.name, self.arguments, self.keywords = name, arguments, keywords

    @classmethod
    def of(cls, name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> "MethodCall":
        """The arguments are copied, so that a later change to an array changes nothing."""
        if not isinstance(name, str):
            raise TypeError(f"name must be the name of a method, such as 'gamma', not {name!r}")
        if name not in UNIVARIATE and name not in (*_MULTIVARIATE, "choice"):
            names = ", ".join(sorted([*UNIVARIATE, *_MULTIVARIATE, "choice"]))
            raise ValueError(f"name must be one of {names}, not {name!r}")
        code = getattr(Sampler, name).__code__
        if len(arguments) >= code.co_varnames.index("size") or {"size", "out"} & keywords.keys():
            raise TypeError(
                f"draws takes the parameters of {name}, but no size or out: pass those to the Draws"
            )
        frozen = {key: _frozen(value) for key, value in keywords.items()}
        return cls(name, tuple(map(_frozen, arguments)), frozen)

    def __call__(self, size: Any, rng: Any) -> Any:
        return getattr(Sampler, self.name)(rng, *self.arguments, size=size, **self.keywords)

    def __repr__(self) -> str:
        words = [*map(_shown, self.arguments)]
        words += [f"{key}={_shown(value)}" for key, value in self.keywords.items()]
        return f"{self.name}({', '.join(words)})"


def _frozen(value: Any) -> Any:
    """Items that are objects stay the user's own."""
    if type(value) in _IMMUTABLE:
        return value
    if isinstance(value, list | tuple):
        has_rows = any(isinstance(item, list | np.ndarray) for item in value)
        return [*map(_frozen, value)] if has_rows else [*value]
    return value.copy() if hasattr(value, "copy") else deepcopy(value)


def _shown(value: Any) -> str:
    if isinstance(value, type):
        return value.__name__
    if isinstance(value, list | np.ndarray) and np.size(np.array(value, object)) > _LONGEST_SHOWN:
        return f"<{len(value)} items>"
    text = repr(value.tolist() if isinstance(value, np.ndarray | np.generic) else value)
    return text if len(text) <= _LONGEST_SHOWN else text[: _LONGEST_SHOWN - 3] + "..."


def set_up(source: Any) -> tuple[Plan | None, Sample | None, NDArray[Any] | None]:
    """Check a source. Returns a kernel's plan or else a function, and a choice's items."""
    if not callable(source):
        raise TypeError(f"source must be a function of a size and a generator, not {source!r}")
    if not isinstance(source, MethodCall):
        return None, source, None
    if source.name == "choice":
        return _set_up_choice(*source.arguments, **source.keywords)
    if source.name in _MULTIVARIATE:
        return None, _set_up_multivariate(source), None
    planner = Planner()
    source(None, planner)
    return planner.plan, source, None


def _set_up_choice(
    a: Any, *, replace: bool = True, axis: int = 0, **keywords: Any
) -> tuple[Plan | None, Sample | None, NDArray[Any] | None]:
    if not replace:
        raise ValueError("replace must be True: the values of a Draws are independent")
    planner: Any = Planner()
    Sampler.choice(planner, a, axis=axis, **keywords)
    items = np.asarray(a)
    return planner.plan, None, np.moveaxis(items, axis, 0) if items.ndim else None


def _set_up_multivariate(call: MethodCall) -> Sample:
    if call.name == "multivariate_normal":
        return prepared_normals(*call.arguments, **call.keywords)
    one = call(None, _prober())
    if one.ndim > (2 if call.name == "wishart" else 1):
        raise ValueError("the parameters of a Draws must describe one law, not a stack")
    return call


@cache
def _prober() -> Sampler:
    """For calls whose values are thrown away, so that they leave the user's stream alone."""
    return default_rng(0)


def empty_sample(sample: Sample) -> NDArray[Any]:
    empty = np.asarray(sample(0, _prober()))
    if empty.shape[:1] != (0,):
        raise ValueError(f"source must return an empty array for size 0, not shape {empty.shape}")
    return empty.astype(empty.dtype.newbyteorder("="))


def child_of(rng: Any) -> Sampler:
    parent = default_rng(rng)
    engine = parent.bit_generator
    try:
        (child,) = parent._child_engines(1)
    except (AttributeError, NotImplementedError, TypeError) as error:
        raise TypeError(
            f"a Draws spawns a stream of its own, which this {type(engine).__name__} cannot do: "
            f"make the engine from a seed, as in randlab.default_rng(42) ({error})"
        ) from None
    return Sampler(child)


def size_of_out(out: Any, size: Any, dtype: np.dtype[Any], row: tuple[int, ...]) -> tuple[int, ...]:
    """Check `out`, and return the size that it stands for."""
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    if out.dtype != dtype:
        raise TypeError(f"out must have the dtype {dtype}, not {out.dtype}")
    if not out.flags.writeable:
        raise ValueError("out must be writable")
    axes = out.ndim - len(row)
    if axes < 0 or out.shape[axes:] != row:
        raise ValueError(f"out must have a shape that ends in {row}, not {out.shape}")
    if size is not None and shape_of(size) != out.shape[:axes]:
        raise ValueError(f"size must be None or out's {out.shape[:axes]}, not {size!r}")
    return tuple(out.shape[:axes])


def stored(*parts: Any) -> tuple[Any, ...]:
    return _rebuild, (PICKLE_FORMAT, *parts)


def _rebuild(version: int, *parts: Any) -> Draws:
    if version != PICKLE_FORMAT:
        raise ValueError(
            f"this Draws has format version {version!r}, "
            f"but this release of randlab reads version {PICKLE_FORMAT}"
        )
    source, description, engine, *progress = parts
    return Draws(source, Sampler(engine), description, _stored=progress)


use_recipes(sys.modules[__name__])
