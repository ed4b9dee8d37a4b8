from typing import Self, final

import numpy as np

@final
class Driver:
    def __new__(cls, bit_generator: np.random.BitGenerator) -> Self: ...
    @property
    def longest(self) -> int: ...

@final
class Plan: ...

@final
class Planner:
    @property
    def plan(self) -> Plan | None: ...
