"""The Sampler: NumPy's Generator on randlab's kernels."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from randlab._choices import RowMethods
from randlab._late import late_import
from randlab._multivariate_normal import FACTORISATIONS
from randlab._native import sampling
from randlab._native.docstrings import attach
from randlab._native.draws.sequence import Draws, draws_of_method
from randlab._numba import register_if_loaded
from randlab._processes import ProcessMethods
from randlab.engines.base import Engine
from randlab.engines.xoshiro import Xoshiro256x8


class Sampler(  # type: ignore[misc]
    sampling.BasicMethods,
    sampling.IntegerMethods,
    sampling.ChoiceMethods,
    sampling.PermutationMethods,
    sampling.MultivariateMethods,
    sampling.GammaFamilyMethods,
    sampling.DiscreteMethods,
    sampling.ContinuousMethods,
    sampling.PhaseTypeMethods,
    RowMethods,
    ProcessMethods,
    np.random.Generator,
):
    """A `numpy.random.Generator` whose methods run on vectorised kernels.

    Every method of NumPy's class keeps its name, arguments and conventions. Parameters may be
    arrays, which broadcast against each other and against `size`. A univariate method returns one
    number, or an array if there is a `size`, an `out` or an array parameter. Each takes these
    keywords:

    size
        The shape of the result, as an integer or a tuple. By default it is that of `out` or of the
        parameters.
    dtype
        float64 or float32 for a continuous law, and any integer type or bool for a discrete one.
        By default it is that of `out`, or else float64 or int64.
    out
        A contiguous array to fill and return, in C or Fortran order.
    method
        The name of an algorithm. Each method lists its own, and marks the default. A *long call*,
        for which some build a table, has scalar parameters and at least 200 counts or 16,384
        continuous values.

    Parameters
    ----------
    bit_generator : numpy.random.BitGenerator
        One of randlab's engines, or any other.

    Examples
    --------
    >>> import randlab
    >>> rng = randlab.Sampler(randlab.Xoshiro256x8(42))
    >>> rng.gamma(0.6, size=(2, 500), method="ahrens_dieter").shape
    (2, 500)
    """

    __slots__ = ("_driver", "_place")

    def __init__(self, bit_generator: np.random.BitGenerator) -> None:
        if isinstance(bit_generator, type):
            name = bit_generator.__name__
            raise TypeError(f"bit_generator must be an instance, such as {name}(42), not a class")
        if getattr(bit_generator, "capsule", None) is None:
            raise TypeError(f"bit_generator must be a BitGenerator, not {bit_generator!r}")
        self._driver = sampling.Driver(bit_generator)
        self._place: list[int] | None = None  # of another library's engine, at the first spawn
        super().__init__(bit_generator)

    @property
    def __class__(self) -> type[Self]:
        register_if_loaded()
        return type(self)

    @__class__.setter
    def __class__(self, cls: type[Self]) -> None:
        vars(object)["__class__"].__set__(self, cls)

    def draws(self, name: str, /, *arguments: Any, **keywords: Any) -> Draws:
        """One law, set up once, for a simulation that takes one value or a few at a time.

        Parameters
        ----------
        name : str
            A univariate method, ``"choice"``, or a multivariate method.
        *arguments, **keywords
            That method's parameters, which must describe one law, and its `method` and `dtype`.

        Returns
        -------
        Draws
            It has a stream of its own, spawned from this one, whose values it leaves as they were.

        Examples
        --------
        >>> import randlab
        >>> rng = randlab.default_rng(42)
        >>> service = rng.draws("gamma", 2.5, scale=2.0)
        >>> kind = rng.draws("choice", ["gold", "basic"], p=[0.2, 0.8])
        >>> service() > 0, kind() in ("gold", "basic"), service(1000).shape
        (True, True, (1000,))
        """
        return draws_of_method(self, name, arguments, keywords)

    def spawn(self, n_children: int) -> list[Self]:  # type: ignore[override]
        """Samplers with new, independent streams, on engines of this one's kind.

        They follow from the engine's seed, or from where it was advanced, jumped or restored to.

        Parameters
        ----------
        n_children : int
            How many. Each call gives new ones.

        Examples
        --------
        >>> import randlab
        >>> first, second = randlab.default_rng(42).spawn(2)
        >>> first.random() == second.random()
        False
        """
        return [*map(type(self), self._child_engines(n_children))]

    def _child_engines(self, count: int) -> Sequence[np.random.BitGenerator]:
        engine = self.bit_generator
        if isinstance(engine, Engine):
            return engine.spawn(count)
        foreign = late_import("randlab.engines.foreign")
        if self._place is None:
            self._place = foreign.place_of(engine)
        children: list[np.random.BitGenerator] = foreign.children_of(engine, self._place, count)
        return children

    def __reduce__(self) -> tuple[Any, ...]:
        place = () if self._place is None else (self._place,)
        stored = type(self), self.bit_generator, *place
        return _rebuild, stored, getattr(self, "__dict__", None) or None

    def __setstate__(self, state: Any) -> None:
        """Restore the attributes of a subclass or, as in NumPy, take a state of the engine."""
        if isinstance(state.get("bit_generator"), str):
            self.bit_generator.state = state
        else:
            vars(self).update(state)


attach(*(cls for cls in Sampler.__bases__ if cls.__module__.startswith("randlab._native.")))


def _rebuild(
    cls: type[Sampler], bit_generator: np.random.BitGenerator, place: list[int] | None = None
) -> Sampler:
    """Leaves out the constructor of a subclass, whose arguments are unknown."""
    sampler = cls.__new__(cls)
    Sampler.__init__(sampler, bit_generator)
    sampler._place = place
    return sampler


def default_rng(seed: Any = None) -> Sampler:
    """A `Sampler` on the default engine, `Xoshiro256x8`.

    Parameters
    ----------
    seed : int, sequence of ints, SeedSequence, BitGenerator, Generator or RandomState, optional
        By default, fresh entropy from the operating system. A `Sampler` is returned as it is.
        Any other generator keeps its bit generator, which the two then share.

    Examples
    --------
    >>> import randlab
    >>> randlab.default_rng(42).normal(size=3).round(3)
    array([ 0.27 ,  1.971, -1.434])
    """
    if isinstance(seed, Sampler):
        return seed
    if isinstance(seed, np.random.Generator):
        return Sampler(seed.bit_generator)
    if isinstance(seed, np.random.RandomState):
        return Sampler(seed._bit_generator)
    return Sampler(seed if hasattr(seed, "capsule") else Xoshiro256x8(seed))


class Univariate(NamedTuple):
    """What tools need to know of a univariate method."""

    parameters: tuple[str, ...]
    broadcast: tuple[str, ...]  # those that may differ from one value to the next
    algorithms: tuple[str, ...]
    discrete: bool


def _describe(name: str, law: sampling.Declaration) -> Univariate:
    arguments = getattr(Sampler, name).__code__.co_varnames
    parameters = arguments[1 : arguments.index("size")]
    keywords = arguments[len(parameters) + 1 :]
    parameters += tuple(keyword for keyword in keywords if keyword in law.parameters)
    broadcast = tuple(parameter for parameter in parameters if parameter in law.parameters)
    return Univariate(parameters, broadcast, law.algorithms, law.discrete)


UNIVARIATE = {
    name: _describe(name, law) for name, law in sorted(sampling.LAWS.items()) if law.univariate
}

#: The names that each method takes as ``method=``.
ALGORITHMS = {name: law.algorithms for name, law in sorted(sampling.LAWS.items())} | {
    "multivariate_normal": FACTORISATIONS,
    "wishart": ("bartlett",),
}
