/* Precompiled once for each instruction set: parsing the intrinsics takes longer than compiling
 * most modules. */
#include "plain.h"
#if defined(__AVX2__)
#include <immintrin.h>
#endif
