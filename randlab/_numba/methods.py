"""The Sampler's univariate methods."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.errors import TypingError
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr
from numba.extending import lower_builtin
from numba.np.numpy_support import as_dtype, from_dtype

from randlab._native.api.catalogue import DTYPES, LAW_NAMES, rounds_to_float32
from randlab._native.sampling import LAWS
from randlab._numba import inline
from randlab._numba.calls import (
    VARIES,
    axes_of_size,
    bind,
    call_in_python,
    checked_out,
    constant,
    is_plain_array,
    typed_call,
)
from randlab._numba.handles import INDEX, INT, POINTER, REAL, WORD, Handle, type_number
from randlab._numba.inline import SINGLE, SINGLE_BITS
from randlab._numba.kinds import BIT_GENERATOR, LanesType, SamplerType
from randlab.sampler import UNIVARIATE, Sampler

MOST_PARAMETERS = 4
ENDPOINT, UNSIGNED_LOW, UNSIGNED_HIGH = 1, 2, 4  # the flags of randlab.h for integers
NUMPY_SPELLINGS = {"standard_exponential": {"zig": "ziggurat", "inv": "inversion"}}
OVERLOADED = (  # in other modules
    *("shuffle", "permutation", "permuted", "categorical", "choice"),
    *("multinomial", "dirichlet", "multivariate_normal"),
)
WHOLE = (types.Integer, types.Boolean)


def signature_of(name: str) -> inspect.Signature:
    _, *parameters = inspect.signature(getattr(Sampler, name)).parameters.values()
    return inspect.Signature(parameters)


def axes_of_parameter(kind: types.Type) -> int:
    if isinstance(kind, types.Array):
        return int(kind.ndim)
    if isinstance(kind, (types.List, types.ListType)):
        return 1 + axes_of_parameter(kind.dtype)
    if isinstance(kind, types.BaseTuple):
        return 1 + max(map(axes_of_parameter, kind), default=0)
    return 0


def is_number(kind: types.Type, whole: bool) -> bool:
    if isinstance(kind, types.Omitted):
        return isinstance(kind.value, int if whole else (int, float))
    return isinstance(kind, WHOLE if whole else (*WHOLE, types.Float))


class Call:
    """One call of a method, by the types of its arguments."""

    def __init__(self, name: str, kinds: dict[str, types.Type]) -> None:
        self.name, self.kinds = name, kinds
        self.law = LAWS["integers" if name == "digits" else name]
        self.is_integers = self.law.name == "integers"
        self.has_size = constant(kinds["size"]) is not None
        self.out = None if constant(kinds["out"]) is None else checked_out(kinds["out"])
        method = constant(kinds["method"])
        self.method = NUMPY_SPELLINGS.get(name, {}).get(method, method)
        self.dtype = self._dtype()

    def _dtype(self) -> types.Type:
        dtype = constant(self.kinds["dtype"])
        if dtype is VARIES:
            raise TypingError(f"dtype must be known when compiling, not {self.kinds['dtype']}")
        if dtype is None:
            default = np.int64 if self.law.discrete else np.float64
            dtype = default if self.out is None else as_dtype(self.out.dtype)
        if np.dtype(dtype) not in DTYPES or self.law.discrete == (np.dtype(dtype).kind == "f"):
            allowed = "an integer type or bool" if self.law.discrete else "float64 or float32"
            raise TypingError(f"dtype must be {allowed}, not {np.dtype(dtype)}")
        return from_dtype(np.dtype(dtype))

    def result(self) -> types.Type:
        if self.out is not None:
            return self.out
        if self.has_size:
            return types.Array(self.dtype, axes_of_size(self.kinds["size"]), "C")
        broadcast = UNIVARIATE[self.name].broadcast
        axes = max((axes_of_parameter(self.kinds[name]) for name in broadcast), default=0)
        return types.Array(self.dtype, axes, "C") if axes else self.dtype

    def is_native(self) -> bool:
        """Whether the table's functions take these arguments. Python takes all others."""
        if self.law.name not in LAW_NAMES or not isinstance(self.method, str | None):
            return False
        if self.out is not None and (self.has_size or not is_plain_array(self.out, self.dtype)):
            return False
        if self.is_integers:
            given = [self.kinds.get(name, types.int64) for name in ("low", "high", "endpoint")]
            given[1] = types.int64 if constant(given[1]) is None else given[1]
            return all(is_number(kind, whole=True) for kind in given)
        return all(
            is_number(self.kinds[name], allowed.integer)
            for name, allowed in zip(self.law.parameters, self.law.ranges, strict=True)
            if name in self.kinds
        )

    def is_standard(self) -> bool:
        """Whether every parameter has its default."""
        given = (self.kinds[name] for name in self.law.parameters if name in self.kinds)
        return all(isinstance(kind, types.Omitted) for kind in given)

    def cells(self, rng: Handle, values: dict[str, Any]) -> list[ir.Value]:
        """The law's parameters as words."""
        if self.is_integers:
            return self._bounds(rng, values)
        defaults = signature_of(self.law.name).parameters  # which standard_gamma and the like use
        cells = []
        for name, allowed in zip(self.law.parameters, self.law.ranges, strict=True):
            wanted = types.int64 if allowed.integer else types.float64
            if name in self.kinds:
                value = rng.cast(values[name], self.kinds[name], wanted)
            else:
                value = rng.context.get_constant(wanted, defaults[name].default)
            cells.append(rng.builder.bitcast(value, WORD))
        return cells

    def _bounds(self, rng: Handle, values: dict[str, Any]) -> list[ir.Value]:
        if self.name == "digits":
            return [WORD(0), WORD(10), WORD(0)]

        def cast(name: str, wanted: types.Type) -> ir.Value:
            return rng.cast(values[name], self.kinds[name], wanted)

        low, high = (None, "low") if constant(self.kinds["high"]) is None else ("low", "high")
        flags = UNSIGNED_LOW * (low is not None and self.kinds[low] == types.uint64)
        flags |= UNSIGNED_HIGH * (self.kinds[high] == types.uint64)
        return [
            cast(low, types.int64) if low else WORD(0),
            cast(high, types.int64),
            rng.builder.select(
                cast("endpoint", types.boolean), WORD(flags | ENDPOINT), WORD(flags)
            ),
        ]

    def draw(self, rng: Handle, cells: list[ir.Value]) -> ir.Value:
        """One float64 or int64 by the default algorithm."""
        padded = [*cells, *[WORD(0)] * (MOST_PARAMETERS - len(cells))]
        word = rng.call("draw", WORD, INT(LAW_NAMES.index(self.law.name)), *padded)
        rng.check()
        return word if self.law.discrete else rng.builder.bitcast(word, REAL)

    def fill(self, rng: Handle, cells: list[ir.Value], out: ir.Value, count: ir.Value) -> None:
        method = POINTER(None)
        if self.method is not None:
            method = rng.context.insert_const_string(rng.builder.module, self.method)
        law, parameters = INT(LAW_NAMES.index(self.law.name)), rng.on_stack(cells or [WORD(0)])
        dtype = type_number(self.dtype)
        rng.call("fill", INT, law, method, parameters, dtype, rng.bytes_of(out), count)


def default_draw(call: Call, rng: Handle, cells: list[ir.Value]) -> ir.Value:
    """One float64 or int64, in line where it can be."""
    if call.is_standard() and call.law.name in inline.STANDARD_READERS:
        read, parameters = inline.STANDARD_READERS[call.law.name], []
    elif call.law.name in inline.READERS:
        read = inline.READERS[call.law.name]
        parameters = [rng.builder.bitcast(cell, REAL) for cell in cells]
    else:
        return call.draw(rng, cells)
    with rng.fast_path(REAL) as path:
        path.give(read(rng, path, *parameters))
        path.give(call.draw(rng, cells))
    return path.value


def unit_single(rng: Handle) -> ir.Value:
    """A float32 uniform. It takes the leading bits of a half word, as an integer of them does."""
    with rng.fast_path(SINGLE) as path:
        path.give(inline.unit_single(rng, path))
        bounds = WORD(0), WORD(1 << SINGLE_BITS), WORD(0), WORD(0)
        leading = rng.call("draw", WORD, INT(LAW_NAMES.index("integers")), *bounds)
        rng.check()
        path.give(rng.builder.fmul(rng.builder.sitofp(leading, SINGLE), SINGLE(2.0**-SINGLE_BITS)))
    return path.value


def lower_one(call: Call, rng: Handle, cells: list[ir.Value]) -> ir.Value:
    if call.method is None:
        if call.dtype in (types.float64, types.int64):
            return default_draw(call, rng, cells)
        if call.dtype == types.float32 and rounds_to_float32(call.law.name):
            return rng.builder.fptrunc(default_draw(call, rng, cells), SINGLE)
        if call.law.name == "random":
            return unit_single(rng)
    cell = inline.cell_for(rng, call.dtype)
    call.fill(rng, cells, cell, INDEX(1))
    rng.check()
    return rng.context.unpack_value(rng.builder, call.dtype, cell)


def lower_call(name: str, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    names = signature_of(name).parameters
    rng = Handle(context, builder, signature.args[0], arguments[0])
    call = Call(name, dict(zip(names, signature.args[1:], strict=True)))
    values, result = dict(zip(names, arguments[1:], strict=True)), signature.return_type
    if not call.is_native():
        return call_in_python(rng, name, call.kinds, values, result)
    cells = call.cells(rng, values)
    if not isinstance(result, types.Array):
        return lower_one(call, rng, cells)
    if call.out is None:
        array = rng.new_array(result, rng.lengths(call.kinds["size"], values["size"]))
    else:
        array = context.make_array(result)(context, builder, values["out"])
        context.nrt.incref(builder, result, values["out"])
    call.fill(rng, cells, array.data, array.nitems)
    rng.check((result, array._getvalue()))
    return array._getvalue()


def register_method(
    attribute: str,
    result: Callable[[dict[str, types.Type]], types.Type],
    lower: Callable[..., Any],
    *,
    literals_first: bool,
) -> type:
    """An attribute may be its method's name after an underscore. `lower` takes that name first."""
    name = attribute.lstrip("_")
    signature = signature_of(name)

    class Method(AbstractTemplate):
        key = f"randlab.Sampler.{attribute}"
        prefer_literal = literals_first

        def generic(self, args: Any, keywords: Any) -> Any:
            kinds = bind(signature, args, keywords)
            return typed_call(result(kinds), self.this, signature, kinds)

    lower_builtin(Method.key, SamplerType, types.VarArg(types.Any))(partial(lower, name))
    return Method


def result_of(name: str, kinds: dict[str, types.Type]) -> types.Type:
    return Call(name, kinds).result()


METHODS = {
    name: register_method(name, partial(result_of, name), lower_call, literals_first=True)
    for name in UNIVARIATE
}


@infer_getattr
class SamplerAttributes(AttributeTemplate):
    key = SamplerType

    def generic_resolve(self, sampler: SamplerType, name: str) -> Any:
        if name in METHODS:
            return types.BoundFunction(METHODS[name], sampler)
        if name == "bit_generator":
            return BIT_GENERATOR
        if name in (*LAWS, "wishart") and name not in OVERLOADED:
            # Nor may it fall to a later Numba's own version, whose values would not be Python's.
            raise TypingError(
                f"compiled code takes {name} from a Draws: pass rng.draws({name!r}, ...)"
            )
        if not name.startswith("_") and hasattr(Sampler, name) and name not in OVERLOADED:
            raise TypingError(
                f"compiled code lacks rng.{name}: call it in Python, and pass its result. For a "
                "new stream in each round, pass a randlab.Streams and take streams[i]"
            )
        return None


@infer_getattr
class LanesAttributes(AttributeTemplate):
    key = LanesType

    def generic_resolve(self, lanes: LanesType, name: str) -> Any:
        if name not in METHODS:
            raise TypingError(
                f"rng.{name} does not draw one number. Use the univariate methods: for a choice "
                "among k items, rng.integers(k) or rng.categorical(weights)"
            )
        return types.BoundFunction(METHODS[name], lanes)
