"""The tables of the phase-type laws, whose parameters are packed for the compiled quantiles."""

import math
from functools import partial

import numpy as np

from randlab._inversion._tables import table_of
from randlab._native.inversion import phases
from randlab._types import Floats

# Phases with very different rates leave a valley in the density, where a quantile is steep.
STEEPNESS = 2.0


def _pack_hyperexponential(p: Floats, rates: Floats) -> Floats:
    rest = 1 - p[: rates.size - p.size]  # for two rates, the first probability will do
    return np.concatenate([[rates.size], p, rest, np.log(rates)])


def _pack_coxian(p: Floats, rates: Floats) -> Floats:
    generator = np.zeros((rates.size, rates.size))
    generator.flat[:: rates.size + 1] = -rates
    with np.errstate(under="ignore"):
        generator.flat[1 :: rates.size + 1] = p * rates[:-1]
        absorption = rates.copy()
        absorption[:-1] *= 1 - p
    return phases.pack_chain(np.eye(1, rates.size), generator, absorption)


def _pack_phase_type(initial: Floats, generator: Floats) -> Floats:
    absorption = [-math.fsum(row) for row in generator.reshape(initial.size, -1).tolist()]
    return phases.pack_chain(initial, generator, absorption)


PHASE_TYPES = {
    "coxian": _pack_coxian,
    "hyperexponential": _pack_hyperexponential,
    "phase_type": _pack_phase_type,
}


class PhaseTable:
    """It counts the packed parameters too, which may take more memory than the cells."""

    def __init__(self, name: str, parameters: tuple[Floats, ...], upper: bool) -> None:
        packed = PHASE_TYPES[name](*(array.ravel() for array in parameters))
        exact = partial(phases.quantiles, name != "hyperexponential", packed)
        self._table, self._packed_bytes = table_of(exact, upper, 0.0, STEEPNESS), packed.nbytes

    @property
    def nbytes(self) -> int:
        return self._table.nbytes + self._packed_bytes

    def invert(self, u: Floats, least: float, /) -> Floats:
        return self._table.invert(u, least)
