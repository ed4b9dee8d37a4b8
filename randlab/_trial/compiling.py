"""Compiling a trial for the types of its inputs, and running it on a Sampler."""

import contextlib
import traceback
from collections.abc import Iterator
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.core import compiler, ir, typed_passes
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock
from numba.core.compiler_machinery import register_pass
from numba.core.registry import cpu_target
from numpy.typing import NDArray

from randlab._native.api.lanes import Lanes
from randlab._numba import extension  # noqa: F401
from randlab._numba.kinds import LANES_TYPE
from randlab._numba.loans import Loan
from randlab._rows.sampler import PointSampler
from randlab._stopping import raise_if_stopped
from randlab._trial.lowering import LaneLowering, outcome_layout
from randlab._trial.source import SHARED, Source, as_data
from randlab._trial.statements import refusal
from randlab.sampler import Sampler

# By a source's digest and its types, so that copies of a trial and its like compile once.
_COMPILED: dict[tuple[Any, ...], Any] = {}
_MOST_SOURCES = 32  # for one trial, each with other functions or strings among its inputs


@register_pass(mutates_CFG=True, analysis_only=False)
class LowerToLanes(typed_passes.NativeLowering):
    _name = "randlab_lanes"
    lowering_class = LaneLowering


class Pipeline(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_untyped_pipeline(self.state)
        for each in (
            *(typed_passes.NopythonTypeInference, typed_passes.PreLowerStripPhis),
            *(typed_passes.AnnotateTypes, LowerToLanes, typed_passes.NoPythonBackend),
        ):
            passes.add_pass(each)
        passes.finalize()
        return [passes]


class DiskCache(FunctionCache):
    def _index_key(self, key: Any, codegen: Any) -> Any:
        """Numba's own key has the values of a closure, and lacks the helpers."""
        return key, codegen.magic_tuple()


class LanesLoan(Loan):
    """Compiled code reaches Python through this, for the draws that have no compiled way."""

    def __init__(self, lanes: Lanes, by_inversion: bool) -> None:
        self.lanes, self.address, self.by_inversion = lanes, lanes.address, by_inversion

    def method(self, address: int, name: str) -> Any:
        def draw(lane: int, **keywords: Any) -> int:
            method = getattr(self.lanes.sampler, name)
            keywords |= {"method": "inversion"} if self.by_inversion else {}
            self.lanes.draw_in_python(lane, lambda size: method(**keywords | {"size": size}))
            return 0

        return draw


class Compiled:
    def __init__(self, function: FunctionType, cache: bool) -> None:
        self._function, self._sources = function, list[Source]()
        self._cache = None
        if cache:
            with contextlib.suppress(RuntimeError):  # It has no file, as in a bare interpreter.
                self._cache = DiskCache(function)

    def run(self, rng: Sampler, count: int, given: dict[str, Any]) -> NDArray[Any]:
        source, data = self._source_for(given)
        key = source.digest, (LANES_TYPE, *map(numba.typeof, data))
        if key not in _COMPILED:
            with global_compiler_lock:
                _COMPILED[key] = _COMPILED.get(key) or self._compile(key, given)
        dtype, shape = outcome_layout(_COMPILED[key].signature.return_type) or (float, ())
        outcomes = np.empty((count, *shape), dtype)
        points = rng._points_for(count) if isinstance(rng, PointSampler) else None
        with rng.bit_generator.lock:
            rows, places = (points.rows(), points.places()) if points else (None, None)
            lanes = Lanes(rng, outcomes, rows, places, raise_if_stopped)
            with contextlib.closing(lanes):
                _COMPILED[key].entry_point(LanesLoan(lanes, points is not None), *data)
            if points and places is not None:
                points.resume(places)
        return outcomes

    def _source_for(self, given: dict[str, Any]) -> tuple[Source, list[Any]]:
        for source in self._sources:
            with contextlib.suppress(AttributeError, LookupError, TypeError):
                if all(_is_same(each.get(given), thing) for each, thing in source.fixed):
                    data = [as_data(each.get(given)) for each in source.data.values()]
                    if not any(each is None for each in data):
                        return source, data
        with global_compiler_lock, _naming_lines():
            source = Source(self._function, given)
        self._sources = [source, *self._sources][:_MOST_SOURCES]
        return source, [as_data(each.get(given)) for each in source.data.values()]

    def _compile(self, key: tuple[Any, ...], given: dict[str, Any]) -> Any:
        typing, target = cpu_target.typing_context, cpu_target.target_context
        if self._cache and (stored := self._cache.load_overload(key, target)):
            return stored
        flags = compiler.Flags()
        flags.nrt = flags.release_gil = flags.boundscheck = flags.no_cfunc_wrapper = True
        with _naming_lines():
            function = Source(self._function, given).ir
            function.func_id.func_qualname += f"_{key[0][:16]}"  # Cached code must not collide.
            result = compiler.compile_ir(
                typing, target, function, key[1], None, flags, {}, pipeline_class=Pipeline
            )
        if self._cache:
            self._cache.save_overload(key, result)
        return result


def _is_same(a: Any, b: Any) -> bool:
    return a is b or (isinstance(a, str) and isinstance(b, str) and a == b)


@contextlib.contextmanager
def _naming_lines() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        # Some of Numba's errors have no place, but the part of it that raised them has one.
        frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)][::-1]
        is_ours = frames[0].f_globals["__package__"] == __package__
        holders: list[Any] = [
            error,
            *(f.f_locals.get(name) for f in frames for name in ("constraint", "self")),
        ]
        places = [each.loc for each in holders if isinstance(getattr(each, "loc", None), ir.Loc)]
        if is_ours or not places:
            raise
        lines = (line for line in str(error).splitlines() if "mode pipeline" not in line)
        reason = "a trial cannot do this: " + "\n".join(lines).strip()
        kinds = frames[0].f_locals.get("args")
        if "readonly" in " ".join(map(str, (reason, *(kinds if type(kinds) is tuple else ())))):
            reason += f"\nArrays and lists from outside are read-only: {SHARED}"
        raise refusal(places[0], reason) from None
