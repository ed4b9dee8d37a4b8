"""The Sampler's shuffle and permutation."""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload_method

from randlab._numba.handles import INT, Handle
from randlab._numba.kinds import SamplerType
from randlab._numba.loans import Failure


@intrinsic
def shuffle_slices(typing_context: Any, rng: Any, x: Any, axis: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        handle = Handle(context, builder, rng, arguments[0])
        array = context.make_array(x)(context, builder, arguments[1])
        shape, strides = (
            handle.on_stack(cgutils.unpack_tuple(builder, each, x.ndim))
            for each in (array.shape, array.strides)
        )
        data = handle.bytes_of(array.data)
        handle.call("shuffle", INT, data, INT(x.ndim), shape, strides, array.itemsize, arguments[2])
        handle.check()

    return types.void(rng, x, types.intc), generate


@overload_method(SamplerType, "shuffle")
def shuffle(rng, x, axis=0):  # type: ignore[no-untyped-def]
    def of_array(rng, x, axis=0):  # type: ignore[no-untyped-def]
        if not -x.ndim <= axis < x.ndim:
            raise Failure(IndexError, "axis is out of bounds for x")
        shuffle_slices(rng, x, axis + x.ndim if axis < 0 else axis)

    def of_list(rng, x, axis=0):  # type: ignore[no-untyped-def]
        if axis != 0:
            raise Failure(NotImplementedError, "axis must be 0 unless x is an array")
        items = x.copy()
        for i, source in enumerate(rng.permutation(len(x))):
            x[i] = items[source]

    if isinstance(x, types.Array):
        return of_array if x.mutable and x.ndim else None
    return of_list if isinstance(x, (types.List, types.ListType)) else None


@overload_method(SamplerType, "permutation")
def permutation(rng, x, axis=0):  # type: ignore[no-untyped-def]
    def of_range(rng, x, axis=0):  # type: ignore[no-untyped-def]
        order = np.arange(np.int64(x))
        shuffle_slices(rng, order, 0)
        return order

    def of_array(rng, x, axis=0):  # type: ignore[no-untyped-def]
        result = np.asarray(x).copy()
        rng.shuffle(result, axis)
        if result.size == 0:  # Python draws an order all the same
            rng.permutation(result.shape[axis])
        return result

    return of_range if isinstance(x, types.Integer) else of_array
