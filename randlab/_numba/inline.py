"""The few draws that are too short to be worth a call: each takes the next cell of a block.

They give the bits of the scalar paths. Unusual parameters are left to those, with their checks.
"""

from collections.abc import Callable
from functools import partial
from math import inf

from llvmlite import ir
from numba import types
from numba.core import cgutils

from randlab._numba.handles import INDEX, POINTER, REAL, WORD, FastPath, Handle
from randlab._numba.kinds import LAYOUT

WORDS = WORD.as_pointer()
HALF, SINGLE, SINGLE_BITS = ir.IntType(32), ir.FloatType(), 24  # float32 has 24 significant bits
# Numba adds the user's fastmath to every instruction without a flag. This flag changes no result.
EXACT = ("afn",)


def cell_for(handle: Handle, dtype: types.Type) -> ir.Value:
    return cgutils.alloca_once(handle.builder, handle.context.get_data_type(dtype))


def _next_place(rng: Handle, path: FastPath, end: str) -> tuple[ir.Value, ir.Value]:
    cursor = rng.load(rng.address, "randlab_sampler.cursor")
    # Atomic, so that it is one load even if threads share the Sampler.
    field = rng.field(cursor, "randlab_cursor.next", WORDS)
    place = rng.builder.load_atomic(field, "unordered", INDEX.width // 8)
    path.require(rng.builder.icmp_unsigned("<", place, rng.load(cursor, end, WORDS)))
    return cursor, place


def _move_on(rng: Handle, cursor: ir.Value, place: ir.Value, step: ir.Value) -> None:
    field = rng.field(cursor, "randlab_cursor.next", WORDS)
    rng.builder.store(rng.builder.gep(place, [step]), field)


def uniform(rng: Handle, path: FastPath) -> ir.Value:
    builder = rng.builder
    cursor, place = _next_place(rng, path, "randlab_cursor.uniforms_end")
    offset = rng.load(cursor, "randlab_cursor.uniform_offset", INDEX)
    _move_on(rng, cursor, place, rng.load(cursor, "randlab_cursor.uniform_cost", INDEX))
    return builder.bitcast(builder.load(builder.gep(place, [offset])), REAL)


def in_layer(ziggurat: str, centre: int, rng: Handle, path: FastPath) -> ir.Value:
    builder = rng.builder
    layers = rng.bytes_of(rng.field(rng.table(), f"randlab_table.{ziggurat}"))
    count = rng.load_fixed(layers, "randlab_layers.count", WORD)
    widths = rng.load_fixed(layers, "randlab_layers.widths", REAL.as_pointer())
    cursor, place = _next_place(rng, path, "randlab_cursor.words_end")
    word = builder.load(place)
    slot = builder.and_(word, WORD(LAYOUT["last_slot"]))
    path.require(builder.icmp_unsigned("<", slot, count))
    _move_on(rng, cursor, place, INDEX(1))
    odd = builder.sub(builder.or_(builder.lshr(word, WORD(12)), WORD(1)), WORD(centre))
    # The first product is exact, so not even fastmath can change the result.
    fraction = builder.fmul(builder.sitofp(odd, REAL), REAL(2.0**-52))
    return builder.fmul(fraction, builder.load(builder.gep(widths, [slot])))


standard_normal = partial(in_layer, "normal", 1 << 51)
standard_exponential = partial(in_layer, "exponential", 0)


def unit_single(rng: Handle, path: FastPath) -> ir.Value:
    builder = rng.builder
    cursor, place = _next_place(rng, path, "randlab_cursor.words_end")
    flag, spare = (rng.field(cursor, f"randlab_cursor.{n}", HALF) for n in ("has_spare", "spare"))
    half = cgutils.alloca_once(builder, HALF)
    with builder.if_else(cgutils.is_true(builder, builder.load(flag))) as (has_spare, has_none):
        with has_spare:
            builder.store(builder.load(spare), half)
            builder.store(HALF(0), flag)
        with has_none:
            word = builder.load(place)
            builder.store(builder.trunc(builder.lshr(word, WORD(HALF.width)), HALF), half)
            builder.store(builder.trunc(word, HALF), spare)
            builder.store(HALF(1), flag)
            _move_on(rng, cursor, place, INDEX(1))
    leading = builder.lshr(builder.load(half), HALF(HALF.width - SINGLE_BITS))
    return builder.fmul(builder.sitofp(leading, SINGLE), SINGLE(2.0**-SINGLE_BITS))


def _require_between(path: FastPath, low: float, x: ir.Value, high: float) -> None:
    path.require(path.builder.fcmp_ordered("<", REAL(low), x, flags=EXACT))
    path.require(path.builder.fcmp_ordered("<", x, REAL(high), flags=EXACT))


def _width(path: FastPath, low: ir.Value, high: ir.Value) -> ir.Value:
    width = path.builder.fsub(high, low, flags=EXACT)
    _require_between(path, 0.0, width, inf)
    return width


def _stretched(rng: Handle, path: FastPath, low: ir.Value, high: ir.Value) -> ir.Value:
    step = rng.builder.fmul(_width(path, low, high), uniform(rng, path), flags=EXACT)
    return rng.builder.fadd(low, step, flags=EXACT)


def _normal(rng: Handle, path: FastPath, loc: ir.Value, scale: ir.Value) -> ir.Value:
    _require_between(path, -inf, loc, inf)
    _require_between(path, 0.0, scale, inf)
    step = rng.builder.fmul(scale, standard_normal(rng, path), flags=EXACT)
    return rng.builder.fadd(rng.builder.fadd(loc, REAL(0.0), flags=EXACT), step, flags=EXACT)


def _exponential(rng: Handle, path: FastPath, scale: ir.Value) -> ir.Value:
    _require_between(path, 0.0, scale, inf)
    return rng.builder.fmul(standard_exponential(rng, path), scale, flags=EXACT)


def _triangular(rng: Handle, path: FastPath, *corners: ir.Value) -> ir.Value:
    builder = rng.builder
    add, minus, times, over, compare = (
        partial(operation, flags=EXACT)
        for operation in (
            builder.fadd,
            builder.fsub,
            builder.fmul,
            builder.fdiv,
            builder.fcmp_ordered,
        )
    )
    left, mode, right = (add(corner, REAL(0.0)) for corner in corners)
    width = _width(path, left, right)
    path.require(compare("<=", left, mode))
    path.require(compare("<=", mode, right))
    position, u = over(minus(mode, left), width), uniform(rng, path)
    # Masks, since a branch on the side would be missed half of the time.
    side = builder.sext(compare("<=", u, position), WORD)

    def by_side(rising: ir.Value, falling: ir.Value) -> ir.Value:
        first, second = builder.bitcast(rising, WORD), builder.bitcast(falling, WORD)
        return builder.bitcast(
            builder.xor(second, builder.and_(builder.xor(first, second), side)), REAL
        )

    area = by_side(times(u, position), times(minus(REAL(1.0), u), minus(REAL(1.0), position)))
    step = times(width, builder.call(builder.module.declare_intrinsic("llvm.sqrt", [REAL]), [area]))
    up, down = add(left, step), minus(right, step)
    return by_side(
        builder.select(compare("<", up, right), up, right),
        builder.select(compare(">", down, left), down, left),
    )


# For laws whose parameters all have their defaults.
STANDARD_READERS: dict[str, Callable[..., ir.Value]] = {
    "random": uniform,
    "uniform": uniform,
    "normal": standard_normal,
    "exponential": standard_exponential,
}
# These take the law's parameters too.
READERS: dict[str, Callable[..., ir.Value]] = {
    "uniform": _stretched,
    "normal": _normal,
    "exponential": _exponential,
    "triangular": _triangular,
}


def next_value(draws: Handle, path: FastPath, dtype: types.Type) -> ir.Value:
    builder = draws.builder
    block = draws.load(draws.address, "randlab_draws.block")
    counter = draws.field(block, "randlab_block.position", WORD)
    position = builder.load_atomic(counter, "acquire", 8)
    limit = builder.load_atomic(draws.field(block, "randlab_block.limit", WORD), "acquire", 8)
    path.require(builder.icmp_unsigned("<", position, limit))
    cells = draws.load(block, "randlab_block.cells", POINTER)
    cells = builder.bitcast(cells, draws.context.get_data_type(dtype).as_pointer())
    cell = builder.gep(
        cells, [builder.and_(position, draws.load(block, "randlab_block.mask", WORD))]
    )
    value = draws.context.unpack_value(builder, dtype, cell)
    claim = builder.cmpxchg(
        counter, position, builder.add(position, WORD(1)), "acq_rel", "monotonic"
    )
    path.require(builder.extract_value(claim, 1))
    return value
