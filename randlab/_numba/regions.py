"""Parallel loops: raising the failures of their threads, and warning of a shared Sampler.

Numba drops an exception from a thread of `prange`, or leaves it set and goes on. It has no hook
around such a loop, so this wraps the function that lowers one. Other programs' loops are untouched.
"""

import threading
import warnings
from typing import Any

import numba
from numba import types
from numba.core import cgutils
from numba.core import ir as numba_ir
from numba.parfors import parfor_lowering

from randlab._native.api import table
from randlab._numba.kinds import DrawsType, SamplerType, StreamsType
from randlab._numba.loans import OPEN

_lower_loop = parfor_lowering._lower_parfor_parallel


def is_or_holds_ours(kind: Any, seen: set[types.Type]) -> bool:
    if isinstance(kind, SamplerType | StreamsType | DrawsType):
        return True
    if not isinstance(kind, types.Type) or kind in seen:
        return False
    seen.add(kind)
    parts = [getattr(kind, name, None) for name in ("dtype", "type", "value_type")]
    parts += [*getattr(kind, "types", ())]
    for fields in ("struct", "field_dict"):  # of a jitclass and of a StructRef
        parts += getattr(kind, fields, {}).values()
    return any(is_or_holds_ours(part, seen) for part in parts)


def shares_a_sampler(loop: Any, typemap: dict[str, types.Type]) -> bool:
    """Whether the body uses one from outside. The draws themselves find the less plain cases."""
    body = [statement for block in loop.loop_body.values() for statement in block.body]
    plain = [statement for statement in body if not isinstance(statement, type(loop))]
    assigned = {each.target.name for each in plain if isinstance(each, numba_ir.Assign)}
    used = {variable.name for statement in plain for variable in statement.list_vars()}
    kinds = (typemap.get(name) for name in used - assigned)
    return any(isinstance(getattr(kind, "this", kind), SamplerType) for kind in kinds)


def open_region() -> None:
    OPEN[threading.get_ident()] = []
    table.watch_threads(True)


def close_region(is_shared: bool) -> None:
    errors = OPEN.pop(threading.get_ident(), [])
    is_shared = table.watch_threads(False) or (is_shared and numba.get_num_threads() > 1)
    if errors:
        raise errors[0]
    if is_shared:
        warnings.warn(
            "the threads of a parallel loop share one Sampler, so values may repeat, and no seed "
            "reproduces them. Pass a randlab.Streams, and draw from streams[i] in round i",
            RuntimeWarning,
            stacklevel=2,
        )


def _call(lowerer: Any, function: Any, *constants: Any) -> None:
    """Call Python, and raise what it raises, or what this thread's own rounds have left set."""
    api, builder = lowerer.context.get_python_api(lowerer.builder), lowerer.builder
    gil = api.gil_ensure()
    stray = [cgutils.alloca_once(builder, api.pyobj, zfill=True) for _ in range(3)]
    api.err_fetch(*stray)
    callee = api.unserialize(api.serialize_object(function))
    arguments = api.unserialize(api.serialize_object(constants))
    result = api.call(callee, arguments)
    api.decref(callee)
    api.decref(arguments)
    with builder.if_then(cgutils.is_not_null(builder, builder.load(stray[0]))):
        api.err_restore(*map(builder.load, stray))
    api.decref(result)
    failed = cgutils.is_not_null(builder, api.err_occurred())
    api.gil_release(gil)
    with cgutils.if_unlikely(builder, failed):
        lowerer.context.call_conv.return_exc(builder)


def lower_loop(lowerer: Any, loop: Any) -> None:
    typemap, seen = lowerer.fndesc.typemap, set[types.Type]()
    if not any(is_or_holds_ours(kind, seen) for kind in typemap.values()):
        _lower_loop(lowerer, loop)
        return
    is_shared = shares_a_sampler(loop, typemap)
    _call(lowerer, open_region)
    _lower_loop(lowerer, loop)
    _call(lowerer, close_region, is_shared)


parfor_lowering._lower_parfor_parallel = lower_loop
