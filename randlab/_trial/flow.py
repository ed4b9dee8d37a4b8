"""Giving a trial's loops and returns the form that lanes can follow."""

import operator
from typing import Any

from numba import types
from numba.core import ir, ir_utils
from numba.core.analysis import compute_cfg_from_blocks
from numba.extending import overload

from randlab._trial.statements import assignments, constant, op_of, refusal


def is_before(position: Any, stop: Any, step: Any) -> Any:
    return ((position < stop) & (step > 0)) | ((position > stop) & (step < 0))


def item_at(sequence: Any, position: int) -> Any:
    """Compiled code only. A loop asks for the item before it knows that there is one."""


@overload(item_at, jit_options={"boundscheck": False})
def _item_at(sequence, position):  # type: ignore[no-untyped-def]
    if isinstance(sequence, types.RangeType):
        return lambda sequence, position: sequence.start + position * sequence.step
    kind = getattr(sequence, "dtype", None)
    if isinstance(kind, types.Number | types.Boolean) and getattr(sequence, "ndim", 1) == 1:
        return lambda sequence, position: (
            sequence[position] if position < len(sequence) else kind(0)
        )
    return lambda sequence, position: sequence[min(position, len(sequence) - 1)]


def drop_stack_copies(function: ir.FunctionIR) -> None:
    """What waits on Python's stack during a branch, such as the callee, keeps its first name."""
    definitions = ir_utils.build_definitions(function.blocks)

    def origins(name: str, seen: set[str]) -> set[str]:
        seen.add(name)
        values = definitions[name]
        if not name.startswith("$") or not all(isinstance(value, ir.Var) for value in values):
            return {name}
        return set().union(*(origins(v.name, seen) for v in values if v.name not in seen))

    names: dict[str, str] = {}
    for name in list(definitions):
        found = origins(name, set()) - {name}
        if len(found) == 1 and (origin := found.pop()).startswith("$"):
            names |= {name: origin} if len(definitions[origin]) == 1 else {}
    for block, statement in assignments(function):
        if statement.target.name in names:
            block.body.remove(statement)
    ir_utils.replace_var_names(function.blocks, names)


def count_loops(function: ir.FunctionIR) -> None:
    """Numba's iterators hold a pointer, which lanes cannot share. So these loops count."""
    definitions = ir_utils.build_definitions(function.blocks)
    counted: dict[str, dict[str, ir.Var]] = {}

    def is_copy(variable: ir.Var) -> bool:
        return [type(value) for value in definitions[variable.name]] == [ir.Var]

    def before(name: str, value: Any) -> ir.Var:
        if name not in loop:
            loop[name] = block.scope.redefine(f"${name}", place)
        block.body.insert(block.body.index(statement), ir.Assign(value, loop[name], place))
        return loop[name]

    def call(callee: Any, *arguments: ir.Var) -> ir.Expr:
        variable = before(callee.__name__, constant(callee, place))
        return ir.Expr.call(variable, list(arguments), (), place)

    for op in ("getiter", "iternext", "pair_first", "pair_second"):
        for block, statement in assignments(function):  # noqa: B007 (`before` reads it)
            if op_of(statement.value) != op:
                continue
            subject, place = statement.value.value, statement.loc
            while op != "getiter" and subject.name not in counted and is_copy(subject):
                subject = definitions[subject.name][0]  # as into a comprehension
            if op == "getiter":
                made, loop = definitions[subject.name][0], dict[str, ir.Var]()
                maker = definitions[made.func.name][0] if op_of(made) == "call" else None
                maker = maker.value.get({}) if isinstance(maker, ir.Global) else None
                if maker is enumerate or maker is zip:
                    continue
                zero, one = (
                    before("zero", ir.Const(0, place)),
                    before("one", ir.Const(1, place)),
                )
                if maker is range and subject.is_temp and 1 <= len(made.args) <= 3:
                    bounds = [zero] * (len(made.args) == 1) + [*made.args, one]
                else:
                    bounds = [zero, before("stop", call(len, before("items", subject))), one]
                for name, bound in zip(("position", "stop", "step"), bounds, strict=False):
                    if loop.get(name) is not bound:
                        before(name, bound)
                counted[statement.target.name], statement.value = loop, zero
            elif subject.name in counted:
                loop = counted[subject.name]
                if op == "iternext":
                    position, items = loop["position"], loop.get("items")
                    before("item", call(item_at, items, position) if items else position)
                    before("goes_on", call(is_before, position, loop["stop"], loop["step"]))
                    before("position", ir.Expr.binop(operator.add, position, loop["step"], place))
                    counted[statement.target.name] = loop
                part = {"iternext": "zero", "pair_first": "item", "pair_second": "goes_on"}[op]
                statement.value = loop[part]


def join_jumps(function: ir.FunctionIR) -> None:
    """Lanes wait for each other at one end of the trial, and at one end of each loop."""
    blocks = function.blocks
    scope, place = blocks[min(blocks)].scope, function.loc

    def new_block(terminator: ir.Terminator) -> int:
        blocks[label := max(blocks) + 1] = ir.Block(scope, terminator.loc)
        blocks[label].append(terminator)
        return int(label)

    definitions = ir_utils.build_definitions(blocks)
    outcome, end = scope.redefine("$outcome", place), None
    for block in list(blocks.values()):
        if isinstance(last := block.terminator, ir.Return):
            value = definitions[last.value.name][0].value  # of a cast
            if any(isinstance(d, ir.Const) and d.value is None for d in definitions[value.name]):
                raise refusal(last.loc, "a trial must return an outcome on every path")
            end = end or new_block(ir.Return(outcome, last.loc))
            block.body[-2:] = ir.Assign(value, outcome, last.loc), ir.Jump(end, last.loc)
    for header, loop in compute_cfg_from_blocks(blocks).loops().items():
        latch = new_block(ir.Jump(header, blocks[header].loc))
        for label in loop.body:
            for side in ("target", "truebr", "falsebr"):
                if getattr(blocks[label].terminator, side, None) == header:
                    setattr(blocks[label].terminator, side, latch)
