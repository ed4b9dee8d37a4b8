"""Which instruction sets this CPU and its operating system support."""

cdef extern from *:
    """
    #if defined(__GNUC__) && defined(__x86_64__)
    #define HAS(feature) __builtin_cpu_supports(feature)
    #else
    #define HAS(feature) 0
    #endif
    #define HAS_AVX2 (HAS("avx2") && HAS("bmi") && HAS("bmi2") && HAS("popcnt"))
    #define HAS_AVX512 (HAS("avx512f") && HAS("avx512dq") && HAS("avx512vl") && HAS("avx512bw"))
    """
    const bint HAS_AVX2
    const bint HAS_AVX512


def supported_levels():
    """The levels that can run here, slowest first."""
    levels = ["baseline"]
    if HAS_AVX2:
        levels.append("avx2")
        if HAS_AVX512:
            levels.append("avx512")
    return levels
