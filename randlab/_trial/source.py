"""A trial's function as one piece of Numba's IR, with its helpers inlined."""

import dis
import hashlib
import inspect
import math
import operator
import sys
from collections import Counter
from collections.abc import Callable
from types import CodeType, FunctionType
from typing import Any

import numpy as np
from numba import types
from numba.core import bytecode, interpreter, ir, ir_utils, postproc
from numba.core.cpu import ParallelOptions
from numba.core.dispatcher import Dispatcher
from numba.core.inline_closurecall import InlineClosureCallPass, InlineWorker

import randlab.math
from randlab._numba.vectors import index_at
from randlab._trial.flow import count_loops, drop_stack_copies, item_at, join_jumps
from randlab._trial.statements import Input, assignments, constant, op_of, refusal, value_of

# What a trial calls in their place. Most stand for their namesake in randlab.math.
STAND_INS = {
    getattr(module, name): getattr(randlab.math, name)
    for module in (math, np)
    for name in randlab.math.__all__
    if hasattr(module, name)
} | {math.pow: randlab.math.power, float: np.float64}  # Numba's float refuses booleans.
BUILTINS = (abs, all, any, bool, divmod, enumerate, float, int, len, max, min, pow, range, round)
BUILTINS += (slice, sum, zip)  # type: ignore[assignment]
LIBRARIES = ("math", "_operator", "numpy")
SHARED = (
    "a trial may change only what it makes itself, since all lanes share the rest. "
    "Return what you want to keep"
)
UNFIT_INSTRUCTIONS = {
    "STORE_GLOBAL": SHARED,
    "STORE_ATTR": SHARED,
    "YIELD_VALUE": "a trial cannot yield: write a loop, or a list in [ ]",
    "BEFORE_WITH": "a trial cannot use `with`: put it around the call",
}
MOST_INLINED = 64  # copies of one call in a helper. Only recursion comes near it.


def as_data(value: Any) -> Any:
    """Numbers, arrays and tuples of them, ready to pass. None for anything else."""
    if isinstance(value, float | int | np.number | np.bool_):
        return value
    if isinstance(value, tuple):
        items = [*map(as_data, value)]
        is_data = not any(item is None for item in items)
        return getattr(value, "_make", tuple)(items) if is_data else None
    if isinstance(value, list) or hasattr(type(value), "__array__"):
        try:
            array = np.asarray(value).view()
        except ValueError:
            return None
        array.flags.writeable = False  # All lanes share it.
        return array if array.dtype.kind in "biuf" else None
    return None


def log_to_base(x: Any, base: Any) -> Any:
    return math.log(x) / math.log(base)


def categorical(rng: Any, weights: Any, log: Any = False) -> Any:
    return index_at(weights, rng.random(), log)


def _call_our_categorical(function: ir.FunctionIR) -> None:
    """The method becomes a helper, which draws a uniform for all lanes and inverts it in each."""
    owners = {}
    for _, statement in assignments(function):
        value = statement.value
        if op_of(value) == "getattr" and value.attr == "categorical":
            owners[statement.target.name] = value.value
            statement.value = constant(categorical, value.loc)
        elif op_of(value) == "call" and value.func.name in owners:
            value.args = [owners[value.func.name], *value.args]


class Source:
    """The IR takes the Sampler and then `data`, which each call reads anew.

    `fixed` holds all other inputs, such as functions. If one has changed, the IR no longer serves.
    """

    def __init__(self, function: FunctionType, given: dict[str, Any]) -> None:
        self._given, self._digest = given, hashlib.sha256()
        self.data: dict[tuple[Any, ...], Input] = {}
        self.fixed: list[tuple[Input, Any]] = []
        self.ir = self._read(function)
        for _, statement in assignments(self.ir):
            if isinstance(argument := statement.value, ir.Arg) and argument.index:
                found = Input((), lambda given: given).then(operator.getitem, argument.name)
                statement.value = ir.Global(argument.name, found, argument.loc)
        self._inlined = Counter[tuple[str, int, Any]]()
        while self._inline_a_helper():
            pass
        self._settle_inputs()
        join_jumps(self.ir)
        self.ir.blocks = ir_utils.rename_labels(ir_utils.simplify_CFG(self.ir.blocks))
        self.ir._definitions = ir_utils.build_definitions(self.ir.blocks)
        self.digest = self._digest.hexdigest()

    def _note(self, thing: Any) -> None:
        """Add to the digest, which names the compiled code in any process."""
        if isinstance(thing, CodeType):
            for part in (thing.co_code, thing.co_names, thing.co_filename, *thing.co_consts):
                self._note(part)
        elif isinstance(thing, frozenset):
            self._note(sorted(map(repr, thing)))
        else:
            self._digest.update(str(getattr(thing, "__name__", None) or repr(thing)).encode())

    def _read(self, function: FunctionType) -> ir.FunctionIR:
        code = function.__code__
        self._note(code)
        self._note((function.__defaults__, function.__kwdefaults__))
        result = _translated(function)
        for block in result.blocks.values():
            for statement in block.body:
                value = value_of(statement)
                if op_of(value) in ("build_map", "build_set"):
                    advice = "a trial cannot make a dict or a set: use an array"
                    raise refusal(statement.loc, advice)
                if isinstance(value, ir.Global) and value.name == "mark_try_block":
                    raise refusal(statement.loc, "a trial cannot use `try`: test first with `if`")
                if isinstance(value, ir.Global | ir.FreeVar):
                    statement.value = self._outer(function, value)
        _call_our_categorical(result)
        drop_stack_copies(result)
        count_loops(result)
        return result

    @staticmethod
    def _outer(function: FunctionType, value: Any) -> ir.Global:
        name, scope = value.name, function.__globals__
        if isinstance(value, ir.FreeVar) and name in function.__code__.co_freevars:
            cell = (function.__closure__ or ())[function.__code__.co_freevars.index(name)]
            return ir.Global(name, Input((id(cell),), lambda given: cell.cell_contents), value.loc)
        if name in scope and scope[name] is value.value:
            return ir.Global(name, Input((id(scope), name), lambda given: scope[name]), value.loc)
        if value.value is ir.UNDEFINED:
            raise NameError(*refusal(value.loc, f"name {name!r} is not defined").args)
        return constant(value.value, value.loc)

    def _objects(self) -> dict[str, Input]:
        """The variables that hold an input. Attributes and items of objects become inputs too."""
        definitions = ir_utils.build_definitions(self.ir.blocks)
        found: dict[str, Input] = {}
        size = -1
        while size < (size := len(found)):
            for _, statement in assignments(self.ir):
                value, name = statement.value, statement.target.name
                subject = value.value if op_of(value) in ("getattr", "getitem") else value
                whole = found.get(subject.name) if isinstance(subject, ir.Var) else None
                if whole and as_data(self._value(whole, statement)) is None:
                    index = definitions[value.index.name] if op_of(value) == "getitem" else [None]
                    if op_of(value) == "getattr":
                        whole = whole.then(getattr, value.attr)
                    elif len(index) == 1 and isinstance(index[0], ir.Const):
                        whole = whole.then(operator.getitem, index[0].value)
                    elif not isinstance(value, ir.Var):
                        continue
                    value = statement.value = ir.Global(name, whole, statement.loc)
                if isinstance(value, ir.Global) and len(definitions[name]) == 1:
                    found[name] = value.value
        return found

    def _value(self, found: Input, statement: ir.Assign) -> Any:
        try:
            return found.get(self._given)
        except (AttributeError, LookupError, TypeError) as error:
            raise refusal(statement.loc, f"a trial cannot read this: {error!r}") from None

    def _inline_a_helper(self) -> bool:
        objects = self._objects()
        for block, statement in assignments(self.ir):
            if op_of(statement.value) == "call" and statement.value.func.name in objects:
                callee = self._value(objects[statement.value.func.name], statement)
                if callee is math.log and len(statement.value.args) == 2:
                    callee = log_to_base
                if _is_helper(
                    helper := callee.py_func if isinstance(callee, Dispatcher) else callee
                ):
                    site = statement.loc.filename, statement.loc.line, helper
                    self._inlined[site] += 1
                    if self._inlined[site] > MOST_INLINED:
                        raise refusal(statement.loc, "a trial cannot recurse: write a loop")
                    self._bind(block, statement, helper)
                    position = block.body.index(statement)
                    inlined = self._read(helper)
                    inlined.func_id.func = _with_signature(inlined.func_id.pysig)
                    InlineWorker().inline_ir(self.ir, block, position, inlined, ())
                    return True
                if not _is_allowed(callee):
                    name = getattr(callee, "__name__", type(callee).__name__)
                    raise refusal(
                        statement.loc,
                        f"a trial cannot call {name}. It may draw from its own rng, and call "
                        "functions of math and NumPy, and plain functions of yours. For printing "
                        "and debugging, run its py_func",
                    )
        return False

    @staticmethod
    def _bind(block: ir.Block, statement: ir.Assign, helper: FunctionType) -> None:
        """Make every argument positional, and each default an input."""
        call, signature = statement.value, inspect.signature(helper, follow_wrapped=False)
        try:
            if call.vararg or helper.__code__.co_flags & (
                inspect.CO_VARARGS | inspect.CO_VARKEYWORDS
            ):
                raise TypeError("it cannot have *args or **kwargs")
            bound = signature.bind(*call.args, **dict(call.kws)).arguments
        except TypeError as error:
            raise refusal(call.loc, f"this call of {helper.__name__} fails: {error}") from None
        for name in signature.parameters.keys() - bound.keys():
            bound[name] = block.scope.redefine("$default", call.loc)
            default = constant(signature.parameters[name].default, call.loc)
            block.body.insert(
                block.body.index(statement), ir.Assign(default, bound[name], call.loc)
            )
        call.args, call.kws = [bound[name] for name in signature.parameters], []

    def _settle_inputs(self) -> None:
        """Data becomes arguments. Lists that are only passed on become tuples, for speed."""
        uses: dict[str, list[Any]] = {}
        for block in self.ir.blocks.values():
            for statement in block.body:
                for variable in statement.list_vars():
                    if variable is not getattr(statement, "target", None) or not isinstance(
                        statement, ir.Assign
                    ):
                        uses.setdefault(variable.name, []).append(value_of(statement))
        for _, statement in assignments(self.ir):
            value, users = statement.value, uses.get(statement.target.name, [])
            if op_of(value) == "build_list" and all(op_of(user) == "call" for user in users):
                statement.value = ir.Expr.build_tuple(value.items, value.loc)
            if not isinstance(value, ir.Global):
                continue
            thing = self._value(value.value, statement)
            if as_data(thing) is not None:
                self.data.setdefault(value.value.key, value.value)
                index = 1 + list(self.data).index(value.value.key)
                statement.value = ir.Arg(f"input{index}", index, value.loc)
                self._note(index)
                continue
            if users or isinstance(thing, FunctionType | Dispatcher):
                self.fixed.append((value.value, thing))
                self._note(None if isinstance(thing, Dispatcher) else thing)
            if isinstance(thing, Callable) and thing.__hash__:  # type: ignore[arg-type]
                thing = STAND_INS.get(thing) or _from_scipy(thing) or thing
            statement.value = ir.Global(value.name, thing if users else None, value.loc)
        names = [self.ir.arg_names[0], *(f"input{k + 1}" for k in range(len(self.data)))]
        self.ir.arg_count, self.ir.arg_names = len(names), tuple(names)


class _Interpreter(interpreter.Interpreter):
    def _remove_unused_temporaries(self) -> None:
        """Numba's own loses the value of `:=` in the test of a loop."""


def _translated(function: FunctionType) -> ir.FunctionIR:
    for instruction in dis.get_instructions(function):
        if advice := UNFIT_INSTRUCTIONS.get(instruction.opname):
            line = instruction.positions.lineno if instruction.positions else None
            raise refusal(ir.Loc(function.__code__.co_filename, line or 0), advice)
    identity = bytecode.FunctionIdentity.from_function(function)
    identity.pysig = inspect.Signature(  # Every call of it is made positional.
        [inspect.Parameter(name, inspect.Parameter.POSITIONAL_ONLY) for name in identity.arg_names]
    )
    result = _Interpreter(identity).interpret(bytecode.ByteCode(identity))
    InlineClosureCallPass(result, ParallelOptions(False), {}, False).run()
    postproc.PostProcessor(result).run()
    return result


def _with_signature(signature: inspect.Signature) -> Any:
    """Numba's inliner asks the function itself, and in 0.60 mixes up keyword-only parameters."""

    def function() -> None: ...

    vars(function)["__signature__"] = signature
    return function


def _from_scipy(function: Any) -> Any:
    special = sys.modules.get("scipy.special")
    names = (name for name in ("ndtr", "ndtri") if special and function is getattr(special, name))
    return next((getattr(randlab.math, name) for name in names), None)


def _library_of(function: Any) -> str:
    return getattr(function, "__module__", None) or ""


def _is_helper(function: Any) -> bool:
    root = _library_of(function).partition(".")[0]
    is_ours = root in ("numpy", "scipy", "numba", "random") or function in (item_at, index_at)
    return isinstance(function, FunctionType) and not is_ours


def _is_allowed(function: Any) -> bool:
    """Whether its result depends on its arguments alone. One call may then serve every lane."""
    if isinstance(function, np.ufunc | types.Number) or any(
        function is f for f in (*BUILTINS, item_at, index_at)
    ):
        return True
    if isinstance(function, type) and issubclass(function, Exception):
        return True
    library = _library_of(function)
    return library.partition(".")[0] in LIBRARIES and not library.startswith("numpy.random")
