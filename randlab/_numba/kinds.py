"""Numba's types for the three classes."""

import hashlib
from pathlib import Path
from typing import Any

from numba import types
from numba.core.typeconv import Conversion
from numba.extending import models, register_model

from randlab._native.api import catalogue, lanes, table
from randlab._version import __version__

LAYOUT = table.layout() | {f"lanes.{name}": offset for name, offset in lanes.FIELDS.items()}


def _stamp() -> str:
    """It changes with anything that generated code depends on.

    It is in each type's name, and so in the key of Numba's cache: an upgrade compiles afresh.
    """
    digest = hashlib.sha256(repr((__version__, LAYOUT, catalogue.LAW_NAMES)).encode())
    package = Path(__file__).parents[1]
    for source in sorted([*package.glob("_numba/*.py"), *package.glob("_trial/*.py")]):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:12]


STAMP = _stamp()


class SamplerType(types.NumPyRandomGeneratorType):
    """A subclass, so that others' extensions for a Generator go on taking a Sampler."""

    def __init__(self) -> None:
        types.Type.__init__(self, f"randlab.Sampler[{STAMP}]")

    def can_convert_to(self, context: Any, other: types.Type) -> Conversion | None:
        return Conversion.safe if type(other) is types.NumPyRandomGeneratorType else None


class LanesType(types.Type):
    """The Sampler within a trial."""

    def __init__(self) -> None:
        super().__init__(f"the trial's rng[{STAMP}]")


class EngineType(types.NumPyRandomBitGeneratorType):
    def __init__(self) -> None:
        types.Type.__init__(self, f"randlab.Engine[{STAMP}]")

    def can_convert_to(self, context: Any, other: types.Type) -> Conversion | None:
        return Conversion.safe if type(other) is types.NumPyRandomBitGeneratorType else None


class StreamsType(types.Type):
    def __init__(self) -> None:
        super().__init__(f"randlab.Streams[{STAMP}]")


class DrawsType(types.SimpleIteratorType, types.Callable):
    """`dtype` and `shape` are those of the Draws. Unless `is_native`, Python gives its values."""

    def __init__(self, dtype: types.Type, shape: tuple[int, ...], is_native: bool) -> None:
        self.dtype, self.shape, self.is_native = dtype, shape, is_native
        if shape:
            value = types.Array(dtype, len(shape), "C")
        else:
            value = types.unicode_type if isinstance(dtype, types.UnicodeCharSeq) else dtype
        super().__init__(f"randlab.Draws[{dtype}, {shape}, {is_native}, {STAMP}]", value)

    def get_call_type(self, context: Any, args: Any, kws: Any) -> Any:
        return context.resolve_function_type(context.resolve_getattr(self, "__call__"), args, kws)

    def get_call_signatures(self) -> tuple[list[Any], bool]:
        return [], True

    def get_impl_key(self, signature: Any) -> type:
        return DrawsType


SAMPLER, STREAMS, LANES_TYPE = SamplerType(), StreamsType(), LanesType()
BIT_GENERATOR = EngineType()
NUMPY_BIT_GENERATOR = types.NumPyRandomBitGeneratorType("bit_generator")


@register_model(SamplerType)
@register_model(LanesType)
@register_model(StreamsType)
@register_model(DrawsType)
class HandleModel(models.StructModel):
    def __init__(self, manager: Any, kind: types.Type) -> None:
        reference = types.MemInfoPointer(types.voidptr)
        members = [
            ("handle", types.voidptr),
            ("loan", types.voidptr),
            ("loan_reference", reference),
            ("stream_reference", reference),  # to the memory of streams[i]; otherwise NULL
        ]
        if isinstance(kind, StreamsType):  # `at` changes it, and keeps the handle
            members.append(("key", types.uint64))
        super().__init__(manager, kind, members)
