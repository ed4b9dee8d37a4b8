"""Generating code that reads a handle, calls its table, and raises its failures."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.np.numpy_support import as_dtype

from randlab._native.api.catalogue import DTYPES
from randlab._numba.kinds import LAYOUT
from randlab._numba.loans import Failure

POINTER, INT, INDEX = cgutils.voidptr_t, cgutils.int32_t, cgutils.intp_t
WORD, REAL = ir.IntType(64), ir.DoubleType()


def type_number(dtype: types.Type) -> ir.Value:
    """The constant of randlab.h for a dtype."""
    return INT(DTYPES.index(as_dtype(dtype)))


def call_loan(api: Any, loan: ir.Value, name: str, address: ir.Value, *objects: Any) -> ir.Value:
    """With the GIL. It passes the address first, and consumes the objects."""
    number = api.long_from_ulonglong(api.builder.ptrtoint(address, WORD))
    result = api.call_method(loan, name, (number, *objects))
    for each in (number, *objects):
        api.decref(each)
    return result


@cache
def _empty(dtype: Any) -> Any:
    return lambda shape: np.empty(shape, dtype)


class Handle:
    """A value of one of our types, at the place where the builder stands."""

    def __init__(self, context: Any, builder: ir.IRBuilder, kind: types.Type, value: Any) -> None:
        self.context, self.builder, self.kind = context, builder, kind
        self.members = context.make_helper(builder, kind, value)
        self.address, self.loan = self.members.handle, self.members.loan

    def field(self, struct: ir.Value, name: str, kind: ir.Type = POINTER) -> ir.Value:
        """The address of a field, named as in "randlab_cursor.next"."""
        place = self.builder.gep(struct, [INDEX(LAYOUT[name])])
        return self.builder.bitcast(place, kind.as_pointer())

    def load(self, struct: ir.Value, name: str, kind: ir.Type = POINTER) -> ir.Value:
        return self.builder.load(self.field(struct, name, kind))

    def load_fixed(self, struct: ir.Value, name: str, kind: ir.Type = POINTER) -> ir.Value:
        """A field that never changes, so that LLVM may load it once before a loop."""
        value = self.load(struct, name, kind)
        value.set_metadata("invariant.load", self.builder.module.add_metadata([]))
        return value

    def table(self) -> ir.Value:
        return self.load_fixed(self.address, "randlab_link.table")

    def call(self, name: str, result: ir.Type, *arguments: ir.Value) -> ir.Value:
        """A function of the table, whose first argument is this handle."""
        arguments = (self.address, *arguments)
        signature = ir.FunctionType(result, [argument.type for argument in arguments])
        function = self.load_fixed(self.table(), f"randlab_table.{name}", signature.as_pointer())
        return self.builder.call(function, arguments)

    def cast(self, value: ir.Value, kind: types.Type, wanted: types.Type) -> ir.Value:
        if isinstance(kind, types.Omitted):
            return self.context.get_constant(wanted, kind.value)
        return self.context.cast(self.builder, value, kind, wanted)

    def bytes_of(self, pointer: ir.Value) -> ir.Value:
        return self.builder.bitcast(pointer, POINTER)

    def on_stack(self, values: Sequence[ir.Value]) -> ir.Value:
        packed = cgutils.pack_array(self.builder, values)
        return self.bytes_of(cgutils.alloca_once_value(self.builder, packed))

    def throw(self, *kind_and_message: Any) -> None:
        """By default, the exception that the last call kept."""
        self.context.call_conv.return_user_exc(self.builder, Failure, kind_and_message)

    def check(self, *owned: tuple[types.Type, ir.Value]) -> None:
        """Raise if the last call failed, after letting go of values that were made for it."""
        failed = cgutils.is_true(self.builder, self.load(self.address, "randlab_link.failed", INT))
        with cgutils.if_unlikely(self.builder, failed):
            self.builder.call(self._claiming_function(), (self.loan, self.address))
            for kind, value in owned:
                self.context.nrt.decref(self.builder, kind, value)
            self.throw()

    def _claiming_function(self) -> ir.Function:
        """One for each module, so that a draw stays short."""
        signature = ir.FunctionType(ir.VoidType(), (POINTER, POINTER))
        function = cgutils.get_or_insert_function(self.builder.module, signature, "randlab_claim")
        if function.is_declaration:
            function.linkage = "internal"
            function.attributes.add("noinline")
            function.attributes.add("cold")
            builder = ir.IRBuilder(function.append_basic_block())
            api = self.context.get_python_api(builder)
            gil = api.gil_ensure()
            loan, address = function.args
            api.decref(call_loan(api, loan, "claim_failure", address))
            api.gil_release(gil)
            builder.ret_void()
        return function

    def lengths(self, kind: types.Type, size: ir.Value) -> list[ir.Value]:
        """Of a `size` that is an integer or a tuple of them."""
        if isinstance(kind, types.BaseTuple):
            given = list(
                zip(kind, cgutils.unpack_tuple(self.builder, size, len(kind)), strict=True)
            )
        else:
            given = [(kind, size)]
        lengths = [self.cast(x, each, types.intp) for each, x in given]
        for length in lengths:
            with cgutils.if_unlikely(self.builder, cgutils.is_neg_int(self.builder, length)):
                self.throw(ValueError, "size must hold integers from 0 to 2**63 - 1")
        return lengths

    def new_array(self, kind: types.Array, lengths: Sequence[ir.Value]) -> Any:
        shape_kind, dtype = types.UniTuple(types.intp, len(lengths)), kind.dtype
        shape = self.context.make_tuple(self.builder, shape_kind, lengths)
        array = self.context.compile_internal(
            self.builder, _empty(dtype), kind(shape_kind), [shape]
        )
        return self.context.make_array(kind)(self.context, self.builder, array)

    @contextmanager
    def fast_path(self, kind: ir.Type) -> Iterator["FastPath"]:
        path = FastPath(self.builder, kind)
        yield path
        path.join()


class FastPath:
    """A few tests that lead to a value, and the call that gives it where one of them fails."""

    def __init__(self, builder: ir.IRBuilder, kind: ir.Type) -> None:
        self.builder, self.cell = builder, cgutils.alloca_once(builder, kind)
        self.slow, self.end = builder.append_basic_block(), builder.append_basic_block()

    def require(self, condition: ir.Value) -> None:
        following = self.builder.append_basic_block()
        self.builder.cbranch(condition, following, self.slow).set_weights([999, 1])
        self.builder.position_at_end(following)

    def give(self, value: ir.Value) -> None:
        """First the fast value, and then the slow one."""
        self.builder.store(value, self.cell)
        self.builder.branch(self.end)
        self.builder.position_at_end(self.slow)

    def join(self) -> None:
        self.builder.position_at_end(self.end)
        self.value = self.builder.load(self.cell)
