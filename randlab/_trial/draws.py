"""The calls that serve all lanes at once: draws, and the functions of randlab.math."""

from typing import Any

from numba import types
from numba.core import ir

from randlab._native.api.catalogue import LAW_NAMES
from randlab._numba.calls import call_in_python, constant
from randlab._numba.handles import INT, POINTER, REAL, WORD
from randlab._numba.methods import MOST_PARAMETERS, Call, signature_of
from randlab._trial.statements import refusal
from randlab._trial.storage import BIT, VOID, LaneStorage


class LaneDraws(LaneStorage):
    def result_of(self, statement: ir.Assign) -> Any:
        if id(statement) not in self.results:
            spare = self.spare_results
            self.results[id(statement)] = spare.pop() if spare else self.new_array(WORD)
        return self.results[id(statement)]

    def read_draw(self, statement: ir.Assign) -> tuple[Call, dict[str, ir.Var]]:
        expression = statement.value
        name = self.typeof(expression.func.name).typing_key.rpartition(".")[2]
        kinds = self.fndesc.calltypes[expression].args
        call = Call(name, dict(zip(signature_of(name).parameters, kinds, strict=True)))
        if call.result() != call.dtype or expression.vararg:
            advice = (
                "a trial draws one value at a time: write a loop in place of a size or an array"
            )
            raise refusal(statement.loc, advice)
        return call, signature_of(name).bind(*expression.args, **dict(expression.kws)).arguments

    def values_of(self, call: Call, given: dict[str, ir.Var], varying: bool) -> dict[str, Any]:
        """Unless `varying`, those that differ between lanes are left as zeros."""
        return {
            name: self.value_as(given[name], kind)
            if name in given and (varying or given[name].name not in self.plan.varying)
            else self.context.get_constant_null(kind)
            for name, kind in call.kinds.items()
        }

    def is_native(self, call: Call) -> bool:
        return call.is_native() and call.dtype in (types.float64, types.int64)

    def varying_cells(self, call: Call, given: dict[str, ir.Var]) -> list[bool]:
        names = [*call.law.parameters, "endpoint"]
        if call.is_integers and "high" in call.kinds and constant(call.kinds["high"]) is None:
            names[:2] = "", "low"
        return [name in given and given[name].name in self.plan.varying for name in names]

    def lower_operands(self, statement: ir.Assign) -> None:
        builder = self.builder
        if not self.plan.is_draw(statement):  # A waiting lane's value might take a slow path.
            for array, x in zip(self.operands, self.operands_of(statement), strict=False):
                word = builder.bitcast(self.if_live(x, REAL(0.5)), WORD)
                builder.store(word, self.cell(array, self.lane))
            return
        call, given = self.read_draw(statement)
        values = self.values_of(call, given, varying=True)
        if self.is_native(call):
            cells = zip(
                self.operands,
                call.cells(self.rng, values),
                self.varying_cells(call, given),
                strict=False,
            )
            for array, word, is_varying in cells:
                if is_varying:
                    builder.store(word, self.cell(array, self.lane))
        else:
            with builder.if_then(self.if_live(BIT(1), BIT(0))):
                self.draw_in_python(statement, call, values, self.lane)

    def describe_lanes(self, statement: ir.Assign) -> None:
        arrays = {"blocks": self.tags, "rows": self.rows, "out": self.result_of(statement)}
        fields = {"n": self.n, "live": self.count, "block": self.tag}
        for name, value in (fields | {k: self.cell(a, WORD(0)) for k, a in arrays.items()}).items():
            self.builder.store(value, self.rng.field(self.rng.address, f"lanes.{name}", value.type))

    def draw_in_python(self, statement: ir.Assign, call: Call, values: Any, lane: Any) -> None:
        self.describe_lanes(statement)
        kinds = call.kinds | {"lane": types.int64}
        call_in_python(self.rng, call.name, kinds, values | {"lane": lane}, types.int64)

    def lower_draw(self, statement: ir.Assign) -> None:
        rng = self.rng
        call, given = self.read_draw(statement)
        values = self.values_of(call, given, varying=False)
        if not self.is_native(call):
            if not self.plan.is_varying(statement.value):
                self.draw_in_python(statement, call, values, WORD(-1))
            return
        cells = [*call.cells(rng, values), *[WORD(8)] * MOST_PARAMETERS]  # the size of an integer
        flags = [*self.varying_cells(call, given), *[False] * MOST_PARAMETERS]
        pointers = [
            rng.bytes_of(self.cell(array, WORD(0))) if is_varying else rng.on_stack([cell])
            for array, cell, is_varying in zip(self.operands, cells, flags, strict=False)
        ]
        method = POINTER(None)
        if call.method is not None:
            method = self.context.insert_const_string(self.module, call.method)
        self.describe_lanes(statement)
        law, varying = LAW_NAMES.index(call.law.name), sum(f << k for k, f in enumerate(flags))
        self.call_state("draw", VOID, INT(law), method, rng.on_stack(pointers), INT(varying))
        rng.check()
