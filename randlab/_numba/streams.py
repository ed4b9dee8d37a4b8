"""streams[i]: a Sampler in memory of its own, with no Python object."""

import operator
from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils, rewrites
from numba.core import ir as numba_ir
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, lower_builtin, lower_getattr, type_callable

from randlab._numba.handles import INDEX, POINTER, WORD, Handle
from randlab._numba.kinds import LAYOUT, SAMPLER, STREAMS, StreamsType
from randlab._numba.labels import At
from randlab.sampler import UNIVARIATE

START_STREAM = ir.FunctionType(POINTER, (WORD, WORD, POINTER)).as_pointer()


@type_callable(operator.getitem)
def type_stream(context: Any) -> Any:
    def typer(streams, index):  # type: ignore[no-untyped-def]
        is_ours = isinstance(streams, StreamsType) and isinstance(index, types.Integer)
        return SAMPLER if is_ours else None

    return typer


def start_stream(context: Any, builder: Any, signature: Any, arguments: Any, on_stack: bool) -> Any:
    (kind, index_kind), (value, index) = signature.args, arguments
    streams = Handle(context, builder, kind, value)
    if index_kind.signed:
        with cgutils.if_unlikely(builder, cgutils.is_neg_int(builder, index)):
            streams.throw(IndexError, "the stream's number must be from 0 to 2**64 - 1")
    table, size = streams.load(streams.address, "randlab_streams.table"), LAYOUT["randlab_stream"]
    rng = context.make_helper(builder, SAMPLER)
    rng.loan = streams.loan
    if on_stack:
        with builder.goto_entry_block():  # Numba's own `alloca_once` would fill it with zeros.
            memory = streams.bytes_of(builder.alloca(ir.ArrayType(WORD, size // 8)))
    else:
        end = streams.load(table, "randlab_table.end_stream")
        rng.stream_reference = context.nrt.meminfo_alloc_dtor(builder, INDEX(size), end)
        memory = context.nrt.meminfo_data(builder, rng.stream_reference)
        context.nrt.incref(builder, kind, value)
        rng.loan_reference = streams.members.loan_reference
    start = streams.load(table, "randlab_table.start_stream", START_STREAM)
    index = context.cast(builder, index, index_kind, types.uint64)
    rng.handle = builder.call(start, (streams.members.key, index, memory))
    return rng._getvalue()


lower_builtin(operator.getitem, StreamsType, types.Integer)(partial(start_stream, on_stack=False))


@intrinsic
def stream_on_stack(typing_context: Any, streams: Any, index: Any) -> Any:
    return SAMPLER(streams, index), partial(start_stream, on_stack=True)


@rewrites.register_rewrite("after-inference")
class IndexingAsCall(rewrites.Rewrite):
    """Turns streams[k] into a call, since `prange` would move it out of a loop that keeps k fixed.

    All rounds would then share one Sampler, where Python gives each a new one.
    """

    def __init__(self, pipeline: Any) -> None:
        self.pipeline = pipeline

    def match(self, function: Any, block: Any, typemap: Any, calltypes: Any) -> bool:
        self.function = function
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

    def stays_here(self, statement: Any) -> bool:
        """Whether the Sampler only draws, and its family is an argument, which outlives it."""
        statements = [each for block in self.function.blocks.values() for each in block.body]
        values: dict[str, list[Any]] = {}
        for each in statements:
            if isinstance(each, numba_ir.Assign):
                values.setdefault(each.target.name, []).append(each.value)
        origin = statement.value
        while not isinstance(origin, numba_ir.Arg):
            operation = getattr(origin, "op", None)
            if operation == "call":
                origin = origin.func
            elif origin is statement.value or (operation == "getattr" and origin.attr == "at"):
                origin = origin.value
            if not isinstance(origin, numba_ir.Var) or len(values.get(origin.name, ())) != 1:
                return False
            (origin,) = values[origin.name]
        return not self.function.is_generator and all(
            getattr(each.value, "op", None) == "getattr"
            and each.value.attr in UNIVARIATE
            and each.target.is_temp
            and self.is_only_called(each.target, statements)
            if isinstance(each, numba_ir.Assign)
            else isinstance(each, numba_ir.Del)
            for each in statements
            if each is not statement and statement.target in each.list_vars()
        )

    @staticmethod
    def is_only_called(method: Any, statements: list[Any]) -> bool:
        users = [each for each in statements if method in each.list_vars()]
        return len(users) == 2 and any(
            isinstance(each, numba_ir.Assign)
            and getattr(each.value, "op", None) == "call"
            and each.value.func == method
            for each in users
        )

    def make_call(self, statement: Any) -> Any:
        """Change the statement, and return the one that must come before it."""
        indexing, place = statement.value, statement.loc
        index = indexing.index if indexing.op == "getitem" else indexing.index_var
        function = self.block.scope.redefine("$getitem_of_streams", place)
        context = self.pipeline.typingctx
        getitem = stream_on_stack if self.stays_here(statement) else operator.getitem
        kind = self.typemap[function.name] = context.resolve_value_type(getitem)
        statement.value = numba_ir.Expr.call(function, [indexing.value, index], (), place)
        self.calltypes[statement.value] = context.resolve_function_type(
            kind, (STREAMS, types.unliteral(self.typemap[index.name])), {}
        )
        return numba_ir.Assign(numba_ir.Global("getitem", getitem, place), function, place)


@infer_getattr
class StreamsAttributes(AttributeTemplate):
    key = StreamsType

    def resolve_at(self, streams: StreamsType) -> types.Type:
        return types.BoundFunction(At, streams)

    def resolve_key(self, streams: StreamsType) -> types.Type:
        return types.uint64


@lower_getattr(StreamsType, "key")
def lower_key(context: Any, builder: Any, kind: StreamsType, value: Any) -> Any:
    return context.make_helper(builder, kind, value).key
