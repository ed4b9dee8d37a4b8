"""The order in which a trial's blocks run, and which of its variables differ between lanes.

Each lane is at one block, and the earliest block that has lanes runs next. So lanes that a branch
has parted meet again as soon as they can. Those at other blocks *wait*. A variable is *varying* if
lanes may hold different values in it (the terms are ISPC's; Pharr and Mark 2012).
"""

import math
import operator
from collections import defaultdict
from collections.abc import Callable
from graphlib import TopologicalSorter
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core import analysis, ir, ir_utils

from randlab._native.special.elementwise import FUNCTIONS
from randlab._numba.functions import NUMBERS, is_real
from randlab._numba.kinds import LanesType
from randlab._trial.statements import op_of, refusal, value_of

# On numbers these raise nothing and touch no memory, so waiting lanes may run them in vain.
HARMLESS = {
    *(getattr(operator, name) for name in ("lt", "le", "eq", "ne", "ge", "gt", "neg", "pos")),
    *(getattr(operator, i + name) for name in ("add", "sub", "mul", "xor") for i in ("", "i")),
    *(operator.and_, operator.iand, operator.or_, operator.ior, operator.not_, operator.invert),
    *(abs, bool, float, int, max, min, np.abs, np.maximum, np.minimum, np.sqrt),
    *(math.ceil, math.copysign, math.fabs, math.floor, math.isfinite, math.isnan, math.sqrt),
}
MOVES = ("", "build_tuple", "static_getitem", "cast", "exhaust_iter", "select")
DIVISIONS, POWERS = (operator.truediv, operator.itruediv), (operator.pow, operator.ipow, pow)
WITHOUT_DATA = (types.Function, types.Module, types.NumberClass, types.NoneType, types.Literal)


class Operands(NamedTuple):
    """Within a loop over lanes: hand over the varying arguments of a call for all of them."""

    statement: ir.Assign


class Result(NamedTuple):
    """Within a loop over lanes: take that call's value."""

    statement: ir.Assign


class Loop(NamedTuple):
    """Statements for each lane. If `is_guarded`, waiting lanes skip them."""

    body: list[Any]
    is_guarded: bool


def is_plain(kind: types.Type) -> bool:
    return all(map(is_plain, kind)) if isinstance(kind, types.BaseTuple) else is_real(kind)


class Schedule:
    """`steps` has a list for each block, of loops and of statements that run once for all lanes."""

    def __init__(
        self,
        function: ir.FunctionIR,
        typemap: Any,
        calltypes: Any,
        *rewrites: Callable[["Schedule"], bool],
    ) -> None:
        self.blocks, self.typemap, self.calltypes = function.blocks, typemap, calltypes
        for block in self.blocks.values():
            block.body = [each for each in block.body if not isinstance(each, ir.Del)]
        self._analyse()
        while any(rewrite(self) for rewrite in rewrites):
            self._analyse()
        self.steps = {label: self._steps(label) for label in self.order}
        homes = defaultdict(list)
        for label, steps in self.steps.items():
            for loop in (step for step in steps if isinstance(step, Loop)):
                for name in {name for each in loop.body for name in self._names(each)}:
                    homes[name].append(label)
        # The others live within one loop, and need no array.
        self.stored = {
            name
            for name in self.varying
            if len(homes[name]) != 1 or name in self.live[homes[name][0]]
        }

    def is_kept(self, name: str, label: int) -> bool:
        """Whether lanes that wait during this block still need their value."""
        return any(name in self.live[other] for other in self.waiting[label])

    def is_varying(self, statement: Any) -> bool:
        return any(variable.name in self.varying for variable in statement.list_vars())

    def is_draw(self, statement: Any) -> bool:
        call = value_of(statement)
        this = (
            getattr(self.typemap[call.func.name], "this", None) if op_of(call) == "call" else None
        )
        return isinstance(this, LanesType)

    def function_of(self, statement: Any) -> Any:
        """The function or operator that a statement applies to numbers, if it does."""
        value = value_of(statement)
        if op_of(value) not in ("call", "binop", "inplace_binop", "unary"):
            return None
        signature = self.calltypes[value]
        if not all(map(is_real, (signature.return_type, *signature.args))):
            return None
        if value.op != "call":
            return value.fn
        callee = self.typemap[value.func.name]
        if isinstance(callee, types.NumberClass):  # as harmless as this conversion
            return float
        return None if value.kws else getattr(callee, "typing_key", None)

    def math_number(self, statement: Any) -> int | None:
        """Of the function of randlab.math that it applies, if any."""
        function = self.function_of(statement)
        if function in POWERS and self.typemap[statement.target.name] == types.float64:
            return None if self.small_power(statement) else FUNCTIONS.index("power")
        return NUMBERS.get(function)

    def small_power(self, statement: Any) -> int:
        """Its exponent, if it is a power that is multiplied out: so few roundings do not add up."""
        if self.function_of(statement) not in POWERS or statement.value.op == "call":
            return 0
        exponent, *others = self.definitions[statement.value.rhs.name]
        is_small = isinstance(exponent, ir.Const) and not others and exponent.value in (2, 3, 4)
        kind = self.typemap[statement.target.name]
        return int(exponent.value) if is_small and kind in (types.float64, types.int64) else 0

    def _analyse(self) -> None:
        self.graph = graph = analysis.compute_cfg_from_blocks(self.blocks)
        self.nests = {b: [loop.header for loop in graph.in_loops(b)][::-1] for b in graph.nodes()}
        sources = {  # without the jumps back to the start of a loop
            b: sorted(a for a, _ in graph.predecessors(b) if b not in self.nests[a])
            for b in sorted(self.nests)
        }
        ranks = {b: rank for rank, b in enumerate(TopologicalSorter(sources).static_order())}
        self.order = sorted(ranks, key=lambda b: [ranks[each] for each in (*self.nests[b], b)])
        self.definitions = ir_utils.build_definitions(self.blocks)
        uses = analysis.compute_use_defs(self.blocks)
        self.live = analysis.compute_live_map(graph, self.blocks, uses.usemap, uses.defmap)
        self.waiting: dict[int, set[int]] = defaultdict(set)  # where lanes are while a block runs
        self.varying: set[str] = set()
        size = -1
        while size < (size := len(self.varying) + sum(map(len, self.waiting.values()))):
            for label in self.order:
                self._follow(label)

    def _follow(self, label: int) -> None:
        block = self.blocks[label]
        for statement in block.find_insts(ir.Assign):
            name, kind = statement.target.name, self.typemap[statement.target.name]
            if isinstance(getattr(kind, "this", kind), (LanesType, *WITHOUT_DATA)):
                continue
            is_own = isinstance(kind, types.List) or (
                isinstance(kind, types.Array) and kind.mutable
            )
            if (
                is_own
                or self.is_draw(statement)
                or self.is_varying(statement)
                or self.is_kept(name, label)
            ):
                self.varying.add(name)
                if isinstance(kind, types.IteratorType):
                    advice = "a trial cannot loop over this: write `for i in range(len(x))`"
                    raise refusal(statement.loc, advice)
        targets = block.terminator.get_targets()
        pairs = [(target, other) for target in targets for other in self.waiting[label]]
        if len(targets) == 2 and self.is_varying(block.terminator):
            pairs.append(targets)
        for pair in pairs:
            first, second = sorted(pair, key=self.order.index)
            self.waiting[first] |= {second} - {first}

    def _names(self, step: Any) -> set[str]:
        if isinstance(step, Result):
            return {step.statement.target.name}
        statement = step.statement.value if isinstance(step, Operands) else step
        return {variable.name for variable in statement.list_vars()}

    def may_run_early(self, statement: Any) -> bool:
        """Whether all lanes may run it before they know that their branch leads to it."""
        if isinstance(value_of(statement), ir.Global | ir.Const):
            return isinstance(self.typemap[statement.target.name], (*WITHOUT_DATA, types.Number))
        return self.is_harmless(statement) and self.function_of(statement) not in DIVISIONS

    def is_harmless(self, step: Any) -> bool:
        if isinstance(step, Result):
            return is_plain(self.typemap[step.statement.target.name])
        if isinstance(step, Operands | ir.Branch | ir.Return):
            return all(is_plain(self.typemap[name]) for name in self._names(step) & self.varying)
        if not isinstance(step, ir.Assign) or not is_plain(self.typemap[step.target.name]):
            return False
        if op_of(step.value) in MOVES:
            return all(is_plain(self.typemap[name]) for name in self._names(step))
        function = self.function_of(step)
        if function in POWERS:
            return bool(self.small_power(step))
        is_division = function in DIVISIONS and self.typemap[step.target.name] == types.float64
        return is_division or function in HARMLESS

    def _steps(self, label: int) -> list[Any]:
        steps: list[Any] = []
        pending: list[Any] = []

        def flush() -> None:
            risky = [i for i, step in enumerate(pending) if not self.is_harmless(step)]
            start, stop = (risky[0], risky[-1] + 1) if risky else (0, 0)
            parts = pending[:start], pending[start:stop], pending[stop:]
            steps.extend(Loop(part, k == 1) for k, part in enumerate(parts) if part)
            pending.clear()

        *body, last = self.blocks[label].body
        for statement in body:
            if self._is_idle(statement):
                continue
            is_varying = self.is_varying(statement)
            if self.is_draw(statement) or (is_varying and self.math_number(statement) is not None):
                if self.is_varying(statement.value) or not self.is_draw(statement):
                    pending.append(Operands(statement))
                    flush()
                steps.append(statement)
                pending.append(Result(statement))
            elif is_varying:
                pending.append(statement)
            else:
                if isinstance(statement, ir.Assign) and any(
                    statement.target.name in self._names(step) for step in pending
                ):
                    flush()
                steps.append(statement)
        if isinstance(last, ir.Return) or (isinstance(last, ir.Branch) and self.is_varying(last)):
            pending.append(last)
        elif self.is_varying(last):
            raise refusal(last.loc, "the arguments of a trial's exception must be constants")
        flush()
        return steps

    def _is_idle(self, statement: Any) -> bool:
        """A range whose loop counts by itself. One with a step stays, to refuse a step of 0."""
        value = value_of(statement)
        return (
            op_of(value) == "call"
            and isinstance(self.typemap[statement.target.name], types.RangeType)
            and len(value.args) < 3
            and statement.target.is_temp
            and not any(
                statement.target.name in self._names(other)
                for block in self.blocks.values()
                for other in block.body
                if other is not statement
            )
        )
