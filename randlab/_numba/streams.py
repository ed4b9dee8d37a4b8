"""streams[i]: a Sampler in memory of its own, with no Python object."""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils, rewrites
from numba.core import ir as numba_ir
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import lower_builtin, lower_getattr, type_callable

from randlab._numba.handles import INDEX, POINTER, WORD, Handle
from randlab._numba.kinds import LAYOUT, SAMPLER, STREAMS, StreamsType

START_STREAM = ir.FunctionType(POINTER, (WORD, WORD, POINTER)).as_pointer()


@type_callable(operator.getitem)
def type_stream(context: Any) -> Any:
    def typer(streams, index):  # type: ignore[no-untyped-def]
        is_ours = isinstance(streams, StreamsType) and isinstance(index, types.Integer)
        return SAMPLER if is_ours else None

    return typer


@lower_builtin(operator.getitem, StreamsType, types.Integer)
def lower_stream(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (kind, index_kind), (value, index) = signature.args, arguments
    streams = Handle(context, builder, kind, value)
    if index_kind.signed:
        with cgutils.if_unlikely(builder, cgutils.is_neg_int(builder, index)):
            streams.throw(IndexError, "the stream's number must be from 0 to 2**64 - 1")
    table = streams.load(streams.address, "randlab_streams.table")
    end = streams.load(table, "randlab_table.end_stream")
    memory = context.nrt.meminfo_alloc_dtor(builder, INDEX(LAYOUT["randlab_stream"]), end)
    start = streams.load(table, "randlab_table.start_stream", START_STREAM)
    key = streams.load(streams.address, "randlab_streams.key", WORD)
    index = context.cast(builder, index, index_kind, types.uint64)
    rng = context.make_helper(builder, SAMPLER)
    rng.handle = builder.call(start, (key, index, context.nrt.meminfo_data(builder, memory)))
    context.nrt.incref(builder, kind, value)
    rng.loan, rng.loan_reference = streams.loan, streams.members.loan_reference
    rng.stream_reference = memory
    return rng._getvalue()


@rewrites.register_rewrite("after-inference")
class IndexingAsCall(rewrites.Rewrite):
    """Turns streams[k] into a call, since `prange` would move it out of a loop that keeps k fixed.

    All rounds would then share one Sampler, where Python gives each a new one.
    """

    def __init__(self, pipeline: Any) -> None:
        self.pipeline = pipeline

    def match(self, function: Any, block: Any, typemap: Any, calltypes: Any) -> bool:
        self.block, self.typemap, self.calltypes = block, typemap, calltypes
        return any(map(self.is_indexing, block.body))

    def is_indexing(self, statement: Any) -> bool:
        return (
            isinstance(statement, numba_ir.Assign)
            and getattr(statement.value, "op", None) in ("getitem", "static_getitem")
            and isinstance(self.typemap[statement.value.value.name], StreamsType)
        )

    def apply(self) -> Any:
        body = []
        for statement in self.block.body:
            if self.is_indexing(statement):
                body.append(self.make_call(statement))
            body.append(statement)
        self.block.body = body
        return self.block

    def make_call(self, statement: Any) -> Any:
        """Change the statement, and return the one that must come before it."""
        indexing, place = statement.value, statement.loc
        index = indexing.index if indexing.op == "getitem" else indexing.index_var
        function = self.block.scope.redefine("$getitem_of_streams", place)
        context = self.pipeline.typingctx
        kind = self.typemap[function.name] = context.resolve_value_type(operator.getitem)
        statement.value = numba_ir.Expr.call(function, [indexing.value, index], (), place)
        self.calltypes[statement.value] = context.resolve_function_type(
            kind, (STREAMS, types.unliteral(self.typemap[index.name])), {}
        )
        return numba_ir.Assign(numba_ir.Global("getitem", operator.getitem, place), function, place)


@infer_getattr
class StreamsAttributes(AttributeTemplate):
    key = StreamsType

    def resolve_key(self, streams: StreamsType) -> types.Type:
        return types.uint64


@lower_getattr(StreamsType, "key")
def lower_key(context: Any, builder: Any, kind: StreamsType, value: Any) -> Any:
    streams = Handle(context, builder, kind, value)
    return streams.load(streams.address, "randlab_streams.key", WORD)
