"""Passing the three classes into and out of compiled code."""

from typing import Any, NoReturn

import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.errors import NumbaNotImplementedError, TypingError
from numba.core.imputils import lower_constant
from numba.extending import (
    NativeValue,
    box,
    overload,
    typeof_impl,
    unbox,
)
from numba.np.numpy_support import from_dtype

from randlab._native.api import table
from randlab._native.draws.sequence import Draws
from randlab._numba.handles import POINTER, WORD, Handle, call_loan
from randlab._numba.kinds import (
    SAMPLER,
    STREAMS,
    DrawsType,
    LanesType,
    SamplerType,
    StreamsType,
)
from randlab._numba.loans import loan_of
from randlab.sampler import Sampler, default_rng
from randlab.streams import Streams


@typeof_impl.register(Sampler)
def type_of_sampler(sampler: Sampler, context: Any) -> SamplerType:
    return SAMPLER


@typeof_impl.register(Streams)
def type_of_streams(streams: Streams, context: Any) -> StreamsType:
    return STREAMS


@typeof_impl.register(Draws)
def type_of_draws(draws: Draws, context: Any) -> DrawsType | None:
    try:
        dtype = from_dtype(draws.dtype)
    except NumbaNotImplementedError:
        return None
    if draws.dtype.kind not in "biufcU" or draws.dtype == np.float16:
        return None
    return DrawsType(dtype, draws.shape, table.gives_numbers(draws))


@unbox(SamplerType)
@unbox(LanesType)
@unbox(StreamsType)
@unbox(DrawsType)
def borrow(kind: types.Type, lent: Any, c: Any) -> NativeValue:
    api, builder = c.pyapi, c.builder
    members = c.context.make_helper(builder, kind)
    constructor = api.unserialize(api.serialize_object(loan_of))
    loan = api.call_function_objargs(constructor, (lent,))
    api.decref(constructor)
    with cgutils.if_likely(builder, cgutils.is_not_null(builder, loan)):
        address = api.object_getattr_string(loan, "address")
        members.handle, members.loan = api.long_as_voidptr(address), loan
        members.loan_reference = api.nrt_meminfo_new_from_pyobject(POINTER(None), loan)
        if kind == STREAMS:
            handle = Handle(c.context, builder, kind, members._getvalue())
            members.key = handle.load(handle.address, "randlab_streams.key", WORD)
        api.decref(address)
        api.decref(loan)
    return NativeValue(members._getvalue(), is_error=cgutils.is_null(builder, loan))


@box(SamplerType)
@box(StreamsType)
@box(DrawsType)
def give_back(kind: types.Type, value: Any, c: Any) -> Any:
    handle = Handle(c.context, c.builder, kind, value)
    if kind == STREAMS:
        key = c.builder.inttoptr(handle.members.key, POINTER)
        result = call_loan(c.pyapi, handle.loan, "family", key)
    else:
        result = call_loan(c.pyapi, handle.loan, "as_object", handle.address)
    c.context.nrt.decref(c.builder, kind, value)
    return result


@lower_constant(SamplerType)
@lower_constant(StreamsType)
@lower_constant(DrawsType)
def refuse_constant(context: Any, builder: Any, kind: types.Type, value: Any) -> NoReturn:
    raise TypingError(f"pass the {type(value).__name__} as an argument: it cannot be a global")


def refuse_maker(maker: Any) -> None:
    @overload(maker)
    def refusal(*arguments):  # type: ignore[no-untyped-def]
        raise TypingError(
            f"call {maker.__name__} in Python, and pass its result as an argument. For a new "
            "stream inside compiled code, pass a randlab.Streams and take streams[i]"
        )


for _maker in (default_rng, Sampler, Streams, Draws):
    refuse_maker(_maker)
