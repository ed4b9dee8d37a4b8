"""Where a trial's variables live: each varying one in an array, with a cell for each lane."""

from typing import Any

from llvmlite import ir as llvm
from numba import types
from numba.core import cgutils, ir, lowering

from randlab._native.api.lanes import LANES
from randlab._numba.handles import REAL, WORD

VOID, BIT = llvm.VoidType(), llvm.IntType(1)
PADDING = 24  # cells past the last lane, which kernels may write


class LaneStorage(lowering.Lower):
    _disable_sroa_like_opt = True
    lane: Any = None  # within a loop over lanes
    is_live: Any = None  # within one that waiting lanes run too

    def new_array(self, kind: llvm.Type) -> llvm.Value:
        offset = self.size
        self.size += -(-(LANES + PADDING) * self.context.get_abi_sizeof(kind) // 64) * 64
        return kind, offset

    def cell(self, array: Any, lane: llvm.Value, builder: Any = None, memory: Any = None) -> Any:
        builder, (kind, offset) = builder or self.builder, array
        start = builder.gep(memory or self.memory, [WORD(offset)], inbounds=True)
        return builder.gep(builder.bitcast(start, kind.as_pointer()), [lane], inbounds=True)

    def number(self, value: int = 0, kind: llvm.Type = WORD) -> llvm.Value:
        return cgutils.alloca_once_value(self.builder, kind(value))

    def add_to(self, counter: llvm.Value, value: llvm.Value) -> llvm.Value:
        self.builder.store(total := self.builder.add(self.builder.load(counter), value), counter)
        return total

    def getvar(self, name: str) -> Any:
        if name in self.arrays:
            return self.cell(self.arrays[name], self.lane)
        return super().getvar(name)

    def loadvar(self, name: str) -> Any:
        value = self.builder.load(self.getvar(name))
        is_wide = name in self.arrays and isinstance(self.typeof(name), types.Boolean)
        return self.builder.icmp_signed("!=", value, WORD(0)) if is_wide else value

    def storevar(self, value: Any, name: str, argidx: int | None = None) -> None:
        if name not in self.arrays:
            super().storevar(value, name)
            return
        self.decref(self.typeof(name), self.loadvar(name))
        wide = self.builder.zext(value, WORD) if value.type == BIT else value
        is_kept = self.plan.is_kept(name, self.label)
        self.store_if(self.is_live if is_kept else None, wide, self.getvar(name))

    def store_if(self, condition: llvm.Value | None, value: llvm.Value, cell: llvm.Value) -> None:
        builder = self.builder
        if condition is not None:
            old = builder.load(cell)
            if value.type in (WORD, REAL):
                # A 0 that LLVM cannot see keeps it from a masked store, which is slow on AMD.
                zero = builder.and_(builder.ptrtoint(self.memory, WORD), WORD(63))
                old = builder.bitcast(builder.xor(builder.bitcast(old, WORD), zero), value.type)
            value = builder.select(condition, value, old)
        builder.store(value, cell)

    def call_state(self, name: str, result: llvm.Type, *arguments: llvm.Value) -> llvm.Value:
        arguments = (self.rng.address, *arguments)
        signature = llvm.FunctionType(result, [argument.type for argument in arguments])
        function = self.rng.load(self.rng.address, f"lanes.{name}", signature.as_pointer())
        return self.builder.call(function, arguments)

    def value_as(self, variable: ir.Var, kind: types.Type) -> llvm.Value:
        value = self.loadvar(variable.name)
        return self.context.cast(self.builder, value, self.typeof(variable.name), kind)

    def if_live(self, value: llvm.Value, otherwise: llvm.Value) -> llvm.Value:
        return (
            value if self.is_live is None else self.builder.select(self.is_live, value, otherwise)
        )

    def assign(self, statement: ir.Assign, value: llvm.Value, kind: types.Type) -> None:
        name = statement.target.name
        self.storevar(self.context.cast(self.builder, value, kind, self.typeof(name)), name)

    def operands_of(self, statement: ir.Assign) -> list[llvm.Value]:
        value = statement.value
        variables = value.args if value.op == "call" else (value.lhs, value.rhs)
        return [self.value_as(variable, types.float64) for variable in variables]
