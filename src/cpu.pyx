"""The version of this build, and the instruction sets that the CPU and its system support."""

cdef extern from *:
    """
    /* The instructions themselves, since __builtin_cpu_supports does not link under clang-cl. */
    #if (defined(__GNUC__) || defined(__clang__)) && defined(__x86_64__)
    static void cpuid(unsigned leaf, unsigned *r) {
        __asm__("cpuid" : "=a"(r[0]), "=b"(r[1]), "=c"(r[2]), "=d"(r[3]) : "a"(leaf), "c"(0));
    }
    static unsigned saved_registers(void) {
        unsigned low, high;
        __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
        return low;
    }
    #else
    static void cpuid(unsigned leaf, unsigned *r) { r[0] = r[1] = r[2] = r[3] = 0 * leaf; }
    static unsigned saved_registers(void) { return 0; }
    #endif
    """
    const char* RANDLAB_VERSION
    void cpuid(unsigned leaf, unsigned* registers)
    unsigned saved_registers()  # those that the operating system keeps for each thread

VERSION = RANDLAB_VERSION.decode()

cdef enum:
    EAX, EBX, ECX, EDX

# The bits that Intel's manual gives each feature.
cdef unsigned POPCNT = 1U << 23, OSXSAVE = 1U << 27, AVX = 1U << 28  # leaf 1, ECX
cdef unsigned BMI1 = 1U << 3, AVX2 = 1U << 5, BMI2 = 1U << 8  # leaf 7, EBX
cdef unsigned AVX512_F_DQ_BW_VL = 1U << 16 | 1U << 17 | 1U << 30 | 1U << 31  # likewise
cdef unsigned YMM_STATE = 0x06, ZMM_STATE = 0xE0  # of saved_registers


cdef bint has(unsigned bits, unsigned wanted) noexcept:
    return bits & wanted == wanted


def supported_levels():
    """The levels that can run here, slowest first."""
    cdef unsigned registers[4]
    cpuid(0, registers)
    if registers[EAX] < 7:
        return ["baseline"]
    cpuid(1, registers)
    if not has(registers[ECX], POPCNT | OSXSAVE | AVX):
        return ["baseline"]
    cpuid(7, registers)
    if not (has(registers[EBX], BMI1 | AVX2 | BMI2) and has(saved_registers(), YMM_STATE)):
        return ["baseline"]
    if not (has(registers[EBX], AVX512_F_DQ_BW_VL) and has(saved_registers(), ZMM_STATE)):
        return ["baseline", "avx2"]
    return ["baseline", "avx2", "avx512"]
