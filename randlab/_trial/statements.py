"""Small tools for Numba's IR."""

import linecache
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from numba.core import ir


def refusal(place: ir.Loc, reason: str) -> TypeError:
    code = linecache.getline(place.filename, place.line).strip()
    return TypeError(f'{reason}\n  File "{place.filename}", line {place.line}\n    {code}'.rstrip())


class Input(NamedTuple):
    """Something from outside the trial: an argument, a global, or an attribute of one."""

    key: tuple[Any, ...]
    get: Callable[[dict[str, Any]], Any]  # from the call's arguments

    def then(self, step: Callable[[Any, Any], Any], name: Any) -> "Input":
        return Input((*self.key, step, name), lambda given: step(self.get(given), name))


def constant(value: Any, place: ir.Loc) -> ir.Global:
    return ir.Global("constant", Input((id(value),), lambda given: value), place)


def assignments(function: ir.FunctionIR) -> Iterator[tuple[ir.Block, ir.Assign]]:
    for block in list(function.blocks.values()):
        yield from ((block, each) for each in list(block.body) if isinstance(each, ir.Assign))


def value_of(statement: Any) -> Any:
    return getattr(statement, "value", None)


def op_of(value: Any) -> str:
    return value.op if isinstance(value, ir.Expr) else ""
