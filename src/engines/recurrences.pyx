"""The engines' recurrences, built for each instruction set. Each is a `Fill` for a `Stepper`."""
from libc.stdint cimport int64_t

from randlab._native.engines.capsules cimport capsule_of
from randlab._native.engines.carry cimport multiply_with_carry, multiply_word_with_carry
from randlab._native.engines.congruential cimport (
    lcg_narrow, lcg_power_of_two, lcg_wide, lehmer, lehmer_uniforms,
)
from randlab._native.engines.conversion cimport to_uniforms
from randlab._native.engines.knuth cimport knuth_taocp
from randlab._native.engines.lagged cimport lagged
from randlab._native.engines.marsaglia cimport multicarry, super_duper
from randlab._native.engines.mersenne cimport mt19937, mt19937_64, mt19937_uniforms
from randlab._native.engines.middle_square cimport middle_square
from randlab._native.engines.mrg cimport mrg_sparse, mrg_tabulated
from randlab._native.engines.mrg32k3a cimport mrg32k3a, mrg32k3a_uniforms
from randlab._native.engines.philox cimport philox, philox_block, philox_uniforms
from randlab._native.engines.stream cimport SCALED, Reciprocal, convert_and_read, use_block
from randlab._native.engines.tausworthe cimport taus88
from randlab._native.engines.wichmann_hill cimport wichmann_hill_3, wichmann_hill_4
from randlab._native.engines.xoshiro cimport (
    xoshiro, xoshiro_jump, xoshiro_powers, xoshiro_spread, xoshiro_uniforms,
)
from randlab._native.simd.vectors cimport UNIT_53

KNUTH_TAOCP = capsule_of(knuth_taocp)
LAGGED = capsule_of(lagged)
LCG_NARROW = capsule_of(lcg_narrow)
LCG_POWER_OF_TWO = capsule_of(lcg_power_of_two)
LCG_WIDE = capsule_of(lcg_wide)
LEHMER = capsule_of(lehmer)
LEHMER_UNIFORMS = capsule_of(lehmer_uniforms)
MIDDLE_SQUARE = capsule_of(middle_square)
MRG32K3A = capsule_of(mrg32k3a)
MRG32K3A_UNIFORMS = capsule_of(mrg32k3a_uniforms)
MRG_SPARSE = capsule_of(mrg_sparse)
MRG_TABULATED = capsule_of(mrg_tabulated)
MT19937 = capsule_of(mt19937)
MT19937_64 = capsule_of(mt19937_64)
MT19937_UNIFORMS = capsule_of(mt19937_uniforms)
MULTICARRY = capsule_of(multicarry)
MULTIPLY_WITH_CARRY = capsule_of(multiply_with_carry)
MULTIPLY_WORD_WITH_CARRY = capsule_of(multiply_word_with_carry)
PHILOX = capsule_of(philox)
PHILOX_UNIFORMS = capsule_of(philox_uniforms)
SUPER_DUPER = capsule_of(super_duper)
TAUS88 = capsule_of(taus88)
WICHMANN_HILL_3 = capsule_of(wichmann_hill_3)
WICHMANN_HILL_4 = capsule_of(wichmann_hill_4)
XOSHIRO = capsule_of(xoshiro)
XOSHIRO_JUMP = capsule_of(xoshiro_jump)
XOSHIRO_POWERS = capsule_of(xoshiro_powers)
XOSHIRO_SPREAD = capsule_of(xoshiro_spread)
XOSHIRO_UNIFORMS = capsule_of(xoshiro_uniforms)


cdef void convert(const Format* format, const uint64_t* x, double* u, Py_ssize_t n) noexcept nogil:
    to_uniforms(format, x, u, n)


cdef Stream* start_philox_stream(PhiloxStream* memory, uint64_t key, uint64_t index) noexcept nogil:
    """Set up what `streams[index]` draws from, for the `Streams` with this key."""
    cdef Stream* stream = &memory.stream
    cdef double* uniforms = <double*>memory.block + PHILOX_BLOCK + SLACK
    cdef int k
    memory.state = Philox(key=key, counter_low=1, counter_high=index, used=0)
    stream.format = Format(
        conversion=SCALED, shift=11, scale=UNIT_53, lowest=0.0, highest=1.0 - UNIT_53,
        reciprocal=Reciprocal(0.0, 0.0, 0.0), bits=64, width=64, halved=True,
    )
    stream.has_spare, stream.spare, stream.constants = False, 0, NULL
    stream.fill = philox
    stream.fill_uniforms = philox_uniforms
    stream.convert = convert
    stream.convert_and_read = convert_and_read
    stream.words = <uint64_t*>&memory.state
    stream.anchor = <uint64_t*>&memory.anchor
    stream.state_size = sizeof(Philox) // 8
    use_block(stream, memory.block, PHILOX_BLOCK)
    # Many streams give only a value or two, so the block begins as the end of an earlier one.
    stream.end = stream.words_end = stream.converted = stream.block + PHILOX_BLOCK
    stream.next = stream.end - 2
    philox_block(key, 0, index, stream.next)
    for k in range(2):
        uniforms[PHILOX_BLOCK - 2 + k] = <int64_t>(stream.next[k] >> 11) * UNIT_53
    return stream


def derived_key(uint64_t key, uint64_t kind, uint64_t value):
    """The first word of a counter at the very end of stream `value`, which no draw reaches."""
    cdef uint64_t words[2]
    philox_block(key, ~kind, value, words)
    return words[0]
