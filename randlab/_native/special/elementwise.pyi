from typing_extensions import CapsuleType

__pyx_capi__: dict[str, CapsuleType]

FUNCTIONS: tuple[str, ...]
SYMBOLS: dict[str, int]
