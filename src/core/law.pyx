"""Declaring a law: its parameters, their ranges, its support and its algorithms.

Each law does so once, in its own file. The Sampler, `Draws`, the law objects, the command and
compiled code all read that declaration.
"""
cimport cython
from cpython.object cimport PyObject
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY

from randlab._native.core.atomics cimport immortalize
from randlab._native.core.job cimport CHUNK, WORTH_LAYERS

LAWS = {}  # by the name of each Sampler method that draws from them

# Values depend on the size of a call through these two.
CHUNK_SIZE, LAYERED_SIZE = <int>CHUNK, <int>WORTH_LAYERS


@cython.final
cdef class Range:
    """The closed interval in which a parameter lies. An integer one is read as int64."""

    def __init__(
        self, double low, double high, str text=None, bint integer=False, nan_error=ValueError,
        bint is_location=False,
    ):
        self.is_location = is_location
        self.low, self.high, self.integer, self.nan_error = low, high, integer, nan_error
        self.text = text or f"from {low:g} to {high:g}"


cdef double SMALLEST = 5e-324
ANY = Range(-INFINITY, INFINITY, "a number")
FINITE = Range(-DBL_MAX, DBL_MAX, "finite")
LOCATION = Range(-INFINITY, INFINITY, "a number", is_location=True)
FINITE_LOCATION = Range(-DBL_MAX, DBL_MAX, "finite", is_location=True)
NON_NEGATIVE = Range(0, INFINITY, ">= 0")
POSITIVE = Range(SMALLEST, INFINITY, "> 0")
FINITE_NON_NEGATIVE = Range(0, DBL_MAX, "finite and >= 0")
FINITE_POSITIVE = Range(SMALLEST, DBL_MAX, "finite and > 0")
PROBABILITY = Range(0, 1)
POSITIVE_PROBABILITY = Range(SMALLEST, 1, "> 0 and <= 1")
COUNT = Range(0, INFINITY, ">= 0", integer=True)


@cython.final
cdef class Condition:
    """A relation between parameters, and its wording."""


cdef Condition new_condition(Predicate holds, str text, error):
    cdef Condition condition = Condition()
    condition.holds, condition.text, condition.error = holds, text, error
    return condition


@cython.final
cdef class Algorithm:
    """A kernel, and the parameters that it serves in reasonable time. Its methods chain."""

    def __init__(self):
        self.ranges = {}

    cdef Algorithm slowly(self):
        self.slow = True
        return self

    cdef Algorithm within(self, str parameter, double low, double high):
        self.ranges[parameter] = Range(low, high)
        return self

    cdef Algorithm provided(self, Predicate holds, str text):
        self.condition = new_condition(holds, text, ValueError)
        return self

    cdef str limits(self):
        texts = [f"{name} {(<Range>limit).text}" for name, limit in self.ranges.items()]
        if self.condition is not None:
            texts.append(self.condition.text)
        return " and ".join(texts)


@cython.final
cdef class Declaration:
    """The keywords give the `Range` of each broadcast parameter, in the order of its struct.

    `methods` names the Sampler's methods that draw from the law, its own name first. With
    `passes_nan`, a NaN parameter gives NaN and takes no draw; otherwise it is an error.
    """

    def __init__(
        self, str methods, *, bint univariate=True, bint discrete=False, bint passes_nan=False,
        **ranges,
    ):
        self.parameters, self.ranges = tuple(ranges), tuple(ranges.values())
        self.univariate, self.discrete, self.passes_nan = univariate, discrete, passes_nan
        self.bounds, self.conditions, self.named, self.affine = (-INFINITY, INFINITY), (), {}, ()
        self.name = methods.partition(" ")[0]
        LAWS.update(dict.fromkeys(methods.split(), self))
        immortalize(<PyObject*>self)

    cdef Algorithm offer(self, str name, Kernel kernel):
        """Add an algorithm. The first is the default, unless `default` is set later.

        One that only picks among the others has no name.
        """
        cdef Algorithm algorithm = Algorithm()
        algorithm.kernel = kernel
        if name is not None:
            self.named[name] = algorithm
        if name == "inversion":
            self.quantiles = kernel
        if self.default is None:
            self.default = algorithm
        return algorithm

    cdef Algorithm offer_quantiles(self, Kernel kernel, Hinter hint=NULL):
        """Add inversion, for a law whose quantile has no closed form."""
        cdef Algorithm algorithm = self.offer("inversion", NULL)
        algorithm.by_quantiles = self.solves_quantiles = True
        self.quantiles, self.hint = kernel, hint
        return algorithm

    cdef int require(self, Predicate holds, str text, error=ValueError) except -1:
        self.conditions += (new_condition(holds, text, error),)
        return 0

    @property
    def algorithms(self):
        """Their names."""
        return tuple(self.named)

    @property
    def shortcut_address(self):
        """0 if the law has no scalar path. Tests watch a path through it."""
        return <size_t>self.shortcut

    def support(self, *parameters):
        """The least and the greatest value, for scalar parameters in their order."""
        cdef double p[MAX_PARAMETERS]
        self.read(parameters, p)
        given = dict(zip(self.parameters, parameters))
        return tuple([
            self.bound(p, upper) if end is None else given.get(end, end)
            for upper, end in enumerate(self.bounds)
        ])

    def table_hint(self, *parameters):
        """The spread and the steepness: see `TableHint`."""
        cdef double p[MAX_PARAMETERS]
        self.read(parameters, p)
        cdef TableHint hint = TableHint(0.0, 1.0) if self.hint == NULL else self.hint(p)
        return hint.spread, hint.steepness

    cdef int read(self, tuple parameters, double* p) except -1:
        if len(parameters) != len(self.ranges):
            raise TypeError(f"{self.name} has {len(self.ranges)} parameters, not {len(parameters)}")
        for k, parameter in enumerate(parameters):
            p[<int>k] = <double>parameter + 0.0  # never -0
        return 0
