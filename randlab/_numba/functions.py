"""The functions of randlab.math, on numbers and arrays in compiled code."""

from typing import Any

import llvmlite.binding
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

import randlab.math
from randlab._native.special.elementwise import FUNCTIONS, SYMBOLS
from randlab._numba.handles import REAL

for _name, _address in SYMBOLS.items():
    llvmlite.binding.add_symbol(_name, _address)

# The number of each function in the compiled module.
NUMBERS = {getattr(randlab.math, name): FUNCTIONS.index(name) for name in randlab.math.__all__}


def is_real(kind: types.Type) -> bool:
    return isinstance(kind, types.Float | types.Integer | types.Boolean)


def call_symbol(builder: ir.IRBuilder, name: str, result: ir.Type, *arguments: ir.Value) -> Any:
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), arguments)


@intrinsic
def evaluate_one(typing_context: Any, number: Any, x: Any, y: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        call = call_symbol(builder, "randlab_evaluate_one", REAL, *arguments)
        call.callee.attributes.add("readnone")  # so that it can leave a loop
        return call

    return types.float64(types.intc, types.float64, types.float64), generate


def _register(function: np.ufunc, number: int) -> None:
    def of_two(x, y):  # type: ignore[no-untyped-def]
        if is_real(x) and is_real(y):
            return lambda x, y: evaluate_one(number, x, y)

        def of_arrays(x, y):  # type: ignore[no-untyped-def]
            out, seconds = x + np.zeros(np.shape(y)), y + np.zeros(np.shape(x))
            for index in np.ndindex(out.shape):
                out[index] = evaluate_one(number, out[index], seconds[index])
            return out

        return of_arrays if all(is_real(getattr(z, "dtype", z)) for z in (x, y)) else None

    def of_one(x):  # type: ignore[no-untyped-def]
        if is_real(x):
            return lambda x: evaluate_one(number, x, 0.0)

        def of_array(x):  # type: ignore[no-untyped-def]
            out = np.empty(x.shape)
            for index in np.ndindex(x.shape):
                out[index] = evaluate_one(number, x[index], 0.0)
            return out

        return of_array if isinstance(x, types.Array) and is_real(x.dtype) else None

    overload(function)(of_one if function.nin == 1 else of_two)


for _function, _number in NUMBERS.items():
    _register(_function, _number)
