from collections.abc import Callable
from typing import Any, Self, TypeVar, final

_Method = TypeVar("_Method", bound=Callable[..., Any])

@final
class ScalarCall:
    def __new__(cls, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Self: ...
    def then(self, operation: Callable[[Any, Any], Any], operand: Any) -> ScalarCall: ...

def scalar_shortcut(sampler_type: type) -> Callable[[_Method], _Method]: ...
