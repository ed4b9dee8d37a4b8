"""Numba's own code for each statement of a trial, inside loops over the lanes.

Each lane has a *tag*, and those at one block share it. When a loop of the trial has lost lanes,
the rest move to the front.
"""

import functools
from typing import Any

import numpy as np
from llvmlite import ir as llvm
from numba import types
from numba.core import cgutils, ir
from numba.np.numpy_support import as_dtype, from_dtype

from randlab._native.api.lanes import LANES
from randlab._numba.functions import call_symbol, is_real
from randlab._numba.handles import INT, POINTER, REAL, WORD, Handle
from randlab._numba.methods import MOST_PARAMETERS
from randlab._trial.draws import LaneDraws
from randlab._trial.rewrites import coalesce_copies, flatten_branches
from randlab._trial.schedule import DIVISIONS, POWERS, Loop, Operands, Result, Schedule
from randlab._trial.statements import op_of, refusal, value_of
from randlab._trial.storage import BIT, VOID

# Lanes move up once a loop has lost this part of them. Each move costs about a round of the loop.
LOST_PART = 8
# Rounds of any loop times their lanes, between looks at the clock: about 0.1 ms.
WORK_PER_POLL = 1 << 16
NEGATIVE_POWER = ValueError, ("in a trial, a negative power needs a float: write 2.0 ** n",)


def outcome_layout(kind: types.Type) -> tuple[np.dtype[Any], tuple[int, ...]] | None:
    """The dtype and the shape of an outcome, or None if it cannot be one."""
    parts = list(kind) if isinstance(kind, types.BaseTuple) else [kind]
    if isinstance(kind, types.NoneType):  # The trial never returns.
        return np.dtype(float), ()
    if not parts or not all(map(is_real, parts)):
        return None
    dtype = np.result_type(*(as_dtype(types.unliteral(part)) for part in parts))
    return dtype, (len(parts),) if isinstance(kind, types.BaseTuple) else ()


def to_real(builder: llvm.IRBuilder, x: llvm.Value, kind: llvm.Type, name: str = "") -> llvm.Value:
    """The same value as `sitofp` gives, by operations that AVX2 has for vectors."""
    if (x.type, kind) != (WORD, REAL):
        return llvm.IRBuilder.sitofp(builder, x, kind, name)
    # Each half becomes the last bits of a double: of 2**84 + 2**63, and of 2**52.
    high = builder.xor(builder.lshr(x, WORD(32)), WORD(0x4530_0000_8000_0000))
    low = builder.or_(builder.and_(x, WORD(2**32 - 1)), WORD(0x4330_0000_0000_0000))
    high = builder.fsub(builder.bitcast(high, REAL), REAL(2.0**84 + 2.0**63 + 2.0**52))
    return builder.fadd(high, builder.bitcast(low, REAL))


class LaneLowering(LaneDraws):
    def lower_function_body(self) -> llvm.Block:
        self.pre_lower()
        builder, entry = self.builder, self.builder.basic_block
        self.plan = plan = Schedule(
            self.func_ir,
            self.fndesc.typemap,
            self.fndesc.calltypes,
            coalesce_copies,
            flatten_branches,
        )
        self.blkmap[self.firstblk] = builder.append_basic_block()
        builder.position_at_end(self.blkmap[self.firstblk])
        self.rng = rng = Handle(self.context, builder, self.fndesc.argtypes[0], self.fnargs[0])
        self.size = 0
        self.tags, self.rows = self.new_array(WORD), self.new_array(WORD)
        self.arrays = {}
        for name in sorted(plan.stored):  # Booleans are as wide as numbers, to share their vectors.
            kind = self.context.get_value_type(self.typeof(name))
            self.arrays[name] = self.new_array(WORD if kind == BIT else kind)
        self.operands = [self.new_array(WORD) for _ in range(MOST_PARAMETERS)]
        self.results: dict[int, Any] = {}
        self.spare_results: list[Any] = []
        size = cgutils.add_global_variable(self.module, WORD, "randlab_workspace")
        size.linkage, size.global_constant = "internal", True
        release = builder.bitcast(self.releasing_function(), POINTER)
        self.memory = self.call_state("workspace", POINTER, builder.load(size), release)
        rng.check()
        self.swap = self.swapping_function()
        self.counts = {label: self.number() for label in plan.order}
        self.tag_of = {label: self.number() for label in plan.order}
        self.widths = {None: self.number()} | {
            n[-1]: self.number() for n in plan.nests.values() if n
        }
        self.last_tag, self.work = self.number(), self.number()
        count = rng.load(rng.address, "lanes.count", WORD)
        with cgutils.for_range_slice(builder, WORD(0), count, WORD(LANES)) as (first, _):
            left = builder.sub(count, first)
            n = builder.select(builder.icmp_signed("<", left, WORD(LANES)), left, WORD(LANES))
            self.lower_batch(first, n)
        for name in self.varmap.keys() - self.arrays.keys():
            self.decref(self.typeof(name), self.loadvar(name))
        nothing = self.context.get_constant_null(self.fndesc.restype)
        self.call_conv.return_value(
            builder, self.context.get_return_value(builder, self.fndesc.restype, nothing)
        )
        size.initializer = WORD(self.size)
        self.post_lower()
        return entry

    def poll(self, n: llvm.Value) -> None:
        builder = self.builder
        work = self.add_to(self.work, builder.add(n, WORD(8)))
        with cgutils.if_unlikely(builder, builder.icmp_signed(">", work, WORD(WORK_PER_POLL))):
            builder.store(WORD(0), self.work)
            self.call_state("poll", VOID)
            self.rng.check()

    def lower_batch(self, first: llvm.Value, n: llvm.Value) -> None:
        builder, plan = self.builder, self.plan
        with cgutils.for_range(builder, n) as loop:
            builder.store(WORD(0), self.cell(self.tags, loop.index))
            builder.store(builder.add(first, loop.index), self.cell(self.rows, loop.index))
        builder.store(n, self.widths[None])
        builder.store(n, self.counts[plan.order[0]])
        builder.store(WORD(0), self.tag_of[plan.order[0]])
        starts = {}
        for label in plan.order:
            nest = [None, *plan.nests[label]]
            if nest[-1] == label:
                builder.store(builder.load(self.widths[nest[-2]]), self.widths[label])
                starts[label] = builder.append_basic_block()
                builder.branch(starts[label])
                builder.position_at_end(starts[label])
            self.label, self.count = label, builder.load(self.counts[label])
            with builder.if_then(builder.icmp_signed(">", self.count, WORD(0))):
                self.tag = builder.load(self.tag_of[label])
                builder.store(WORD(0), self.counts[label])
                if nest[-1] == label and plan.waiting[label]:
                    self.close_ranks(self.widths[label])
                self.n = builder.load(self.widths[nest[-1]])
                self.lower_steps()
                if plan.blocks[label].terminator.get_targets() == [nest[-1]]:
                    self.poll(self.n)
                    builder.branch(starts[nest[-1]])
        self.poll(n)

    def releasing_function(self) -> llvm.Function:
        """It frees the lanes' arrays, also after an error."""
        function = llvm.Function(self.module, llvm.FunctionType(VOID, (POINTER,)), "release")
        function.linkage = "internal"
        builder = llvm.IRBuilder(function.append_basic_block())
        with cgutils.for_range(builder, WORD(LANES)) as loop:
            for name, array in self.arrays.items():
                value = builder.load(self.cell(array, loop.index, builder, function.args[0]))
                self.context.nrt.decref(builder, self.typeof(name), value)
        builder.ret_void()
        return function

    def swapping_function(self) -> llvm.Function:
        function = llvm.Function(
            self.module, llvm.FunctionType(VOID, (POINTER, WORD, WORD)), "swap"
        )
        function.linkage = "internal"
        function.attributes.add("noinline")
        builder, (memory, *lanes) = llvm.IRBuilder(function.append_basic_block()), function.args
        for array in (self.tags, self.rows, *self.arrays.values()):
            cells = [self.cell(array, lane, builder, memory) for lane in lanes]
            for value, cell in zip([*map(builder.load, cells)], cells[::-1], strict=True):
                builder.store(value, cell)
        builder.ret_void()
        return function

    def close_ranks(self, width: llvm.Value) -> None:
        builder, n = self.builder, self.builder.load(width)
        lost = builder.mul(builder.sub(n, self.count), WORD(LOST_PART))
        with builder.if_then(builder.icmp_signed(">=", lost, n)):
            gap = self.number(-1)
            builder.store(WORD(-1), gap)
            with cgutils.for_range_slice(builder, self.count, n, WORD(1)) as (lane, _):  # noqa: SIM117
                with builder.if_then(self.has_tag(lane)):
                    search, found = builder.append_basic_block(), builder.append_basic_block()
                    builder.branch(search)
                    builder.position_at_end(search)
                    builder.cbranch(self.has_tag(self.add_to(gap, WORD(1))), search, found)
                    builder.position_at_end(found)
                    builder.call(self.swap, (self.memory, lane, builder.load(gap)))
            builder.store(self.count, width)

    def has_tag(self, lane: llvm.Value) -> llvm.Value:
        return self.builder.icmp_signed(
            "==", self.builder.load(self.cell(self.tags, lane)), self.tag
        )

    def lower_steps(self) -> None:
        builder, last = self.builder, self.plan.blocks[self.label].terminator
        parts = isinstance(last, ir.Branch) and self.plan.is_varying(last)
        if parts:
            self.sides = [self.tag_for(target) for target in last.get_targets()]
            self.taken = self.number()
        for step in self.plan.steps[self.label]:
            if isinstance(step, Loop):
                self.lower_loop(step)
            elif self.plan.is_draw(step):
                self.lower_draw(step)
            elif self.plan.is_varying(step):
                x, y, out = (
                    self.cell(a, WORD(0)) for a in (*self.operands[:2], self.result_of(step))
                )
                number = INT(self.plan.math_number(step))
                call_symbol(builder, "randlab_evaluate", VOID, number, x, y, out, self.n)
            else:
                self.lower_one(step)
        if parts:
            taken = builder.load(self.taken)
            self.add_to(self.counts[last.truebr], taken)
            self.add_to(self.counts[last.falsebr], builder.sub(self.count, taken))
        elif isinstance(last, ir.Branch):
            with builder.if_else(self.value_as(last.cond, types.boolean)) as sides:
                for side, target in zip(sides, last.get_targets(), strict=True):
                    with side:
                        self.go_to(target)
        elif isinstance(last, ir.Jump):
            self.go_to(last.target)
        elif not isinstance(last, ir.Return):
            self.lower_one(last)

    def tag_for(self, target: int) -> llvm.Value:
        """The tag of the lanes that wait there, or else a new one."""
        builder = self.builder
        is_empty = builder.icmp_signed("==", builder.load(self.counts[target]), WORD(0))
        new = self.add_to(self.last_tag, WORD(1))
        tag = builder.select(is_empty, new, builder.load(self.tag_of[target]))
        builder.store(tag, self.tag_of[target])
        return tag

    def go_to(self, target: int) -> None:
        builder = self.builder
        is_empty = builder.icmp_signed("==", builder.load(self.counts[target]), WORD(0))
        tag = builder.select(is_empty, self.tag, builder.load(self.tag_of[target]))
        if target in self.plan.waiting[self.label]:
            with (
                builder.if_then(builder.not_(is_empty)),
                cgutils.for_range(builder, self.n) as loop,
            ):
                self.store_if(self.has_tag(loop.index), tag, self.cell(self.tags, loop.index))
        builder.store(tag, self.tag_of[target])
        self.add_to(self.counts[target], self.count)

    def lower_loop(self, loop: Loop) -> None:
        builder = self.builder
        self.divides_by_zero = self.number(0)
        builder.store(WORD(0), self.divides_by_zero)
        builder.sitofp = functools.partial(to_real, builder)
        with cgutils.for_range(builder, self.n) as lanes:
            self.lane = lanes.index
            is_live = self.has_tag(self.lane) if self.plan.waiting[self.label] else None
            self.is_live = None if loop.is_guarded else is_live
            with builder.if_then(is_live if loop.is_guarded and is_live is not None else BIT(1)):
                for step in loop.body:
                    self.lower_one(step)
        self.is_live = self.lane = None
        with cgutils.if_unlikely(
            builder, cgutils.is_true(builder, builder.load(self.divides_by_zero))
        ):
            self.return_exception(ZeroDivisionError, ("division by zero",), self.loc)

    def lower_one(self, step: Any) -> None:
        builder, plan = self.builder, self.plan
        self.loc = getattr(step, "statement", step).loc
        if isinstance(step, Operands):
            self.lower_operands(step.statement)
        elif isinstance(step, Result):
            array = self.results.pop(id(step.statement))
            self.spare_results.append(array)
            kind = self.fndesc.calltypes[step.statement.value].return_type
            word = builder.load(self.cell(array, self.lane))
            if isinstance(kind, types.Float):
                self.assign(step.statement, builder.bitcast(word, REAL), types.float64)
            else:
                self.assign(step.statement, word, types.int64)
        elif isinstance(step, ir.Branch):
            condition = self.value_as(step.cond, types.boolean)
            tag = builder.select(condition, *self.sides)
            self.store_if(self.is_live, tag, self.cell(self.tags, self.lane))
            self.add_to(self.taken, builder.zext(self.if_live(condition, BIT(0)), WORD))
        elif isinstance(step, ir.Return):
            self.lower_outcome(step)
        elif (number := plan.math_number(step)) is not None:
            x, y, *_ = *self.operands_of(step), REAL(0)
            value = call_symbol(builder, "randlab_evaluate_one", REAL, INT(number), x, y)
            self.assign(step, value, types.float64)
        elif op_of(choice := value_of(step)) == "select":
            kind = self.typeof(step.target.name)
            values = (self.value_as(variable, kind) for variable in choice.values)
            condition = self.value_as(choice.condition, types.boolean)
            self.assign(step, builder.select(condition, *values), kind)
        elif exponent := plan.small_power(step):
            kind = self.typeof(step.target.name)
            factors = [self.value_as(step.value.lhs, kind)] * exponent
            times = builder.fmul if kind == types.float64 else builder.mul
            self.assign(step, functools.reduce(times, factors), kind)
        elif plan.function_of(step) in POWERS and isinstance(
            self.typeof(step.target.name), types.Integer
        ):
            with cgutils.if_unlikely(
                builder, builder.fcmp_ordered("<", self.operands_of(step)[1], REAL(0))
            ):
                self.return_exception(*NEGATIVE_POWER, self.loc)  # Numba would give 0.
            self.lower_inst(step)
        elif (
            self.lane
            and plan.function_of(step) in DIVISIONS
            and self.typeof(step.target.name) == types.float64
        ):
            # Numba's own test for 0 is a branch, which would keep the loop from being vectorised.
            x, y = self.operands_of(step)
            is_zero = self.if_live(builder.fcmp_ordered("==", y, REAL(0)), BIT(0))
            self.add_to(self.divides_by_zero, builder.zext(is_zero, WORD))
            self.assign(step, builder.fdiv(x, y), types.float64)
        else:
            self.lower_inst(step)

    def lower_outcome(self, last: ir.Return) -> None:
        builder, kind = self.builder, self.fndesc.restype
        if (layout := outcome_layout(kind)) is None:
            raise refusal(
                last.loc, f"a trial must return a number or a tuple of numbers, not {kind}"
            )
        value, wanted = self.value_as(last.value, kind), from_dtype(layout[0])
        parts = (
            zip(cgutils.unpack_tuple(builder, value), kind, strict=True)
            if layout[1]
            else [(value, kind)]
        )
        pointer = self.context.get_data_type(wanted).as_pointer()
        outcomes = self.rng.load(self.rng.address, "lanes.outcomes", pointer)
        first = builder.mul(
            builder.load(self.cell(self.rows, self.lane)), WORD(max((1, *layout[1])))
        )
        for k, (part, given) in enumerate(parts):
            cell = builder.gep(outcomes, [builder.add(first, WORD(k))])
            self.context.pack_value(
                builder, wanted, self.context.cast(builder, part, given, wanted), cell
            )
