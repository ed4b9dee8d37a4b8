"""A Sampler's engine in compiled code, for functions that were written for NumPy's classes."""

from typing import Any

from numba import types
from numba.extending import box, lower_cast, lower_getattr, models, register_model
from numba.np.random.generator_core import NumPyRngBitGeneratorModel

from randlab._numba.handles import INDEX, Handle, call_loan
from randlab._numba.kinds import (
    BIT_GENERATOR,
    NUMPY_BIT_GENERATOR,
    SAMPLER,
    EngineType,
    SamplerType,
)

# The fields of NumPy's bitgen_t, by their names in Numba's type for a bit generator.
BITGEN_FIELDS = ("state", "fnptr_next_uint64", "fnptr_next_uint32", "fnptr_next_double")


@register_model(EngineType)
class EngineModel(models.StructModel):
    """Numba's own members, and the Sampler, which keeps the memory that they point to alive."""

    def __init__(self, manager: Any, kind: types.Type) -> None:
        numbas = NumPyRngBitGeneratorModel(manager, kind)
        members = [*zip(numbas._fields, numbas._members, strict=True), ("sampler", SAMPLER)]
        super().__init__(manager, kind, members)


def engine_of(rng: Handle, kind: types.Type) -> Any:
    """Its draws continue the Sampler's stream."""
    builder, bitgen = rng.builder, rng.load(rng.address, "randlab_sampler.bitgen")
    fields = builder.bitcast(bitgen, INDEX.as_pointer())
    engine = rng.context.make_helper(builder, kind)
    for k, name in enumerate(BITGEN_FIELDS):
        setattr(engine, name, builder.load(builder.gep(fields, [INDEX(k)])))
    engine.state_address, engine.bit_generator = engine.state, builder.ptrtoint(bitgen, INDEX)
    return engine


@lower_getattr(SamplerType, "bit_generator")
def bit_generator(context: Any, builder: Any, kind: SamplerType, value: Any) -> Any:
    engine = engine_of(Handle(context, builder, kind, value), BIT_GENERATOR)
    engine.sampler = value
    context.nrt.incref(builder, kind, value)
    return engine._getvalue()


@box(EngineType)
def give_back(kind: EngineType, value: Any, c: Any) -> Any:
    sampler = c.context.make_helper(c.builder, kind, value).sampler
    rng = Handle(c.context, c.builder, SAMPLER, sampler)
    result = call_loan(c.pyapi, rng.loan, "engine", rng.address)
    c.context.nrt.decref(c.builder, kind, value)
    return result


@lower_cast(EngineType, types.NumPyRandomBitGeneratorType)
def as_numpys(context: Any, builder: Any, kind: EngineType, wanted: Any, value: Any) -> Any:
    sampler = context.make_helper(builder, kind, value).sampler
    return engine_of(Handle(context, builder, SAMPLER, sampler), wanted)._getvalue()


@lower_cast(SamplerType, types.NumPyRandomGeneratorType)
def as_generator(context: Any, builder: Any, kind: SamplerType, wanted: Any, value: Any) -> Any:
    """Where code declares NumPy's type. The result shares what keeps the Python object alive."""
    rng = Handle(context, builder, kind, value)
    api = context.get_python_api(builder)
    generator = context.make_helper(builder, wanted)
    gil = api.gil_ensure()
    generator.parent = call_loan(api, rng.loan, "as_object", rng.address)
    api.decref(generator.parent)
    api.gil_release(gil)
    generator.bit_generator = engine_of(rng, NUMPY_BIT_GENERATOR)._getvalue()
    own, lent = rng.members.stream_reference, rng.members.loan_reference
    generator.meminfo = builder.select(builder.icmp_unsigned("==", own, own.type(None)), lent, own)
    return generator._getvalue()
