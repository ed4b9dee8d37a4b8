"""The Sampler's methods that take or give a vector.

One weighted index is found in compiled code. All else, errors too, is left to the Python method.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import overload_method, register_jitable

from randlab._native.sequences.rows import SCALING
from randlab._numba.calls import axes_of_size, call_in_python, checked_out, constant
from randlab._numba.handles import Handle
from randlab._numba.kinds import SamplerType
from randlab._numba.methods import axes_of_parameter, register_method, signature_of
from randlab.math import exp

Kinds = dict[str, types.Type]
LEAST_TOTAL, MAGNIFIER = SCALING
P_TOLERANCE = 2.0**-27  # of a sum of chances; Python judges one that is further from 1


def is_absent(kind: Any) -> bool:
    return kind is None or constant(kind) is None


def item_of(kind: types.Type) -> types.Type:
    return item_of(kind.dtype) if axes_of_parameter(kind) else kind


def rows_of(dtype: types.Type, **own_axes: int) -> Callable[[Kinds], types.Type]:
    """For a method that gives a vector for each row of its parameters."""
    return lambda kinds: types.Array(dtype, leading_axes(kinds, **own_axes) + 1, "C")


def leading_axes(kinds: Kinds, **own_axes: int) -> int:
    if not is_absent(kinds["size"]):
        return axes_of_size(kinds["size"])
    return max([0, *(axes_of_parameter(kinds[name]) - own for name, own in own_axes.items())])


def shaped(dtype: types.Type, axes: int) -> types.Type:
    return types.Array(dtype, axes, "C") if axes else dtype


def type_of_choice(kinds: Kinds) -> types.Type:
    axes = axes_of_parameter(kinds["a"])
    dtype = item_of(kinds["a"]) if axes else types.int64
    return shaped(dtype, leading_axes(kinds) + max(axes - 1, 0))


def type_of_permuted(kinds: Kinds) -> types.Type:
    if is_absent(kinds["out"]):
        return types.Array(item_of(kinds["x"]), axes_of_parameter(kinds["x"]), "C")
    return checked_out(kinds["out"])


RESULTS: dict[str, Callable[[Kinds], types.Type]] = {
    "multinomial": rows_of(types.int64, n=0, pvals=1),
    "dirichlet": rows_of(types.float64, alpha=1),
    "multivariate_normal": rows_of(types.float64, mean=1, cov=2),
    "permuted": type_of_permuted,
    "_choice": type_of_choice,
    "_categorical": lambda kinds: shaped(types.int64, leading_axes(kinds, weights=1)),
}


def lower_in_python(name: str, context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    rng, names = Handle(context, builder, call.args[0], arguments[0]), signature_of(name).parameters
    kinds, values = (dict(zip(names, each[1:], strict=True)) for each in (call.args, arguments))
    return call_in_python(rng, name, kinds, values, call.return_type)


METHODS = {
    attribute: register_method(attribute, result, lower_in_python, literals_first=False)
    for attribute, result in RESULTS.items()
}


@infer_getattr
class VectorAttributes(AttributeTemplate):
    key = SamplerType

    def generic_resolve(self, sampler: SamplerType, name: str) -> Any:
        return types.BoundFunction(METHODS[name], sampler) if name in METHODS else None


@register_jitable
def weight(weights, j, top, scale):  # type: ignore[no-untyped-def]
    """`top` is the largest of logarithms, and NaN for plain weights."""
    return np.float64(weights[j]) * scale if top != top else exp(np.float64(weights[j]) - top)


@register_jitable
def summed(weights, log):  # type: ignore[no-untyped-def]
    """The total, which is 0 if the weights are unsound, and the `top` and `scale` that give it."""
    top, scale = -math.inf if log else math.nan, 1.0
    for j in range(len(weights) if log else 0):
        top = weights[j] if weights[j] > top else top
    while True:
        total = 0.0
        for j in range(len(weights)):
            each = weight(weights, j, top, scale)
            if not 0 <= each < math.inf:
                return 0.0, top, scale
            total += each
        if LEAST_TOTAL <= total < math.inf or scale != 1:
            return total, top, scale
        scale = MAGNIFIER if total < 1 else 1 / MAGNIFIER


@register_jitable
def index_beyond(weights, level, top, scale):  # type: ignore[no-untyped-def]
    total, index = 0.0, 0
    for j in range(len(weights) - 1):
        total += weight(weights, j, top, scale)
        index += total <= level
    return index


@register_jitable
def index_at(weights, u, log):  # type: ignore[no-untyped-def]
    """What `categorical` gives for the uniform u, in a trial."""
    total, top, scale = summed(weights, log)
    if total == 0:
        raise ValueError("weights must be finite, >= 0 and not all 0, or the logarithms of such")
    return index_beyond(weights, u * total, top, scale)


def is_row(kind: Any) -> bool:
    is_uniform = isinstance(kind, types.Type) and hasattr(kind, "dtype")
    return is_uniform and axes_of_parameter(kind) == 1


@overload_method(SamplerType, "categorical")
def categorical(rng, weights, size=None, log=False):  # type: ignore[no-untyped-def]
    def of_one(rng, weights, size=None, log=False):  # type: ignore[no-untyped-def]
        total, top, scale = summed(weights, log)
        if total == 0:
            return rng._categorical(weights, log=log)
        return index_beyond(weights, rng.random() * total, top, scale)

    if is_absent(size) and is_row(weights):
        return of_one
    return lambda rng, weights, size=None, log=False: rng._categorical(weights, size, log=log)


@register_jitable
def chosen_index(rng, population, weights, sums_to_1):  # type: ignore[no-untyped-def]
    """-1, with nothing drawn, for a call that Python must judge."""
    total, _, scale = summed(weights, False)
    if scale != 1 or total == 0 or len(weights) != population:
        return -1
    if sums_to_1 and abs(total - 1) > P_TOLERANCE:
        return -1
    u, running, index = rng.random(), 0.0, 0
    for j in range(population - 1):
        running += weights[j]
        index += running / total <= u
    return index


@overload_method(SamplerType, "choice")
def choice(  # type: ignore[no-untyped-def]
    rng, a, size=None, replace=True, p=None, axis=0, shuffle=True, weights=None, method=None
):
    has_p, has_weights, has_items = not is_absent(p), not is_absent(weights), is_row(a)
    is_quick = is_absent(size) and is_absent(method) and (has_items or isinstance(a, types.Integer))
    if has_p or has_weights:
        is_quick &= has_p != has_weights and is_row(p if has_p else weights)
    count = register_jitable((lambda a: len(a)) if has_items else (lambda a: np.int64(a)))
    item = register_jitable((lambda a, i: a[i]) if has_items else (lambda a, i: i))
    index_of = register_jitable(
        (lambda rng, n, p, weights: chosen_index(rng, n, p, True))
        if has_p
        else (lambda rng, n, p, weights: chosen_index(rng, n, weights, False))
        if has_weights
        else (lambda rng, n, p, weights: rng.integers(n) if n > 0 else -1)
    )

    def in_python(  # type: ignore[no-untyped-def]
        rng, a, size=None, replace=True, p=None, axis=0, shuffle=True, weights=None, method=None
    ):
        return rng._choice(a, size, replace, p, axis, weights=weights, method=method)

    def of_one(  # type: ignore[no-untyped-def]
        rng, a, size=None, replace=True, p=None, axis=0, shuffle=True, weights=None, method=None
    ):
        index = index_of(rng, count(a), p, weights) if replace and axis == 0 else -1
        if index >= 0:
            return item(a, index)
        return rng._choice(a, size, replace, p, axis, weights=weights, method=method)

    return of_one if is_quick else in_python
