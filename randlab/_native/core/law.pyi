from typing import Final, final

CHUNK_SIZE: int
LAYERED_SIZE: int
LAWS: dict[str, Declaration]

@final
class Range:
    def __init__(
        self,
        low: float,
        high: float,
        text: str | None = None,
        integer: bool = False,
        nan_error: type[Exception] = ...,
        is_location: bool = False,
    ) -> None: ...
    is_location: Final[bool]
    low: Final[float]
    high: Final[float]
    integer: Final[bool]
    text: Final[str]

@final
class Declaration:
    def __init__(
        self,
        methods: str,
        *,
        univariate: bool = True,
        discrete: bool = False,
        passes_nan: bool = False,
        **ranges: Range,
    ) -> None: ...
    name: Final[str]
    parameters: Final[tuple[str, ...]]
    ranges: Final[tuple[Range, ...]]
    algorithms: Final[tuple[str, ...]]
    univariate: Final[bool]
    discrete: Final[bool]
    passes_nan: Final[bool]
    bounds: Final[tuple[float | str | None, float | str | None]]
    solves_quantiles: Final[bool]
    affine: Final[tuple[str, ...]]
    @property
    def shortcut_address(self) -> int: ...
    def support(self, *parameters: float) -> tuple[float, float]: ...
    def table_hint(self, *parameters: float) -> tuple[float, float]: ...
