from typing_extensions import CapsuleType

__pyx_capi__: dict[str, CapsuleType]

KNUTH_TAOCP: CapsuleType
LAGGED: CapsuleType
LCG_NARROW: CapsuleType
LCG_POWER_OF_TWO: CapsuleType
LCG_WIDE: CapsuleType
LEHMER: CapsuleType
LEHMER_UNIFORMS: CapsuleType
MIDDLE_SQUARE: CapsuleType
MRG32K3A: CapsuleType
MRG32K3A_UNIFORMS: CapsuleType
MRG_SPARSE: CapsuleType
MRG_TABULATED: CapsuleType
MT19937: CapsuleType
MT19937_64: CapsuleType
MT19937_UNIFORMS: CapsuleType
MULTICARRY: CapsuleType
MULTIPLY_WITH_CARRY: CapsuleType
MULTIPLY_WORD_WITH_CARRY: CapsuleType
PHILOX: CapsuleType
PHILOX_UNIFORMS: CapsuleType
SUPER_DUPER: CapsuleType
TAUS88: CapsuleType
WICHMANN_HILL_3: CapsuleType
WICHMANN_HILL_4: CapsuleType
XOSHIRO: CapsuleType
XOSHIRO_JUMP: CapsuleType
XOSHIRO_POWERS: CapsuleType
XOSHIRO_SPREAD: CapsuleType
XOSHIRO_UNIFORMS: CapsuleType

def derived_key(key: int, kind: int, value: int) -> int: ...
