# Describing a univariate law to the driver: its parameters' ranges and its algorithms.

cdef enum:
    MAX_PARAMETERS = 4

LAWS = {}  # by the name of the method


@cython.final
cdef class Range:
    """The closed interval in which a parameter lies. An integer one is read as int64."""
    cdef double low, high
    cdef bint integer
    cdef str text

    def __init__(self, double low, double high, str text=None, bint integer=False):
        self.low, self.high, self.integer = low, high, integer
        self.text = text or f"from {low:g} to {high:g}"

    cdef inline bint covers(self, const Survey* values) noexcept:
        return self.low <= values.least and values.most <= self.high


cdef double SMALLEST = 5e-324
cdef Range ANY = Range(-INFINITY, INFINITY, "a number")
cdef Range FINITE = Range(-DBL_MAX, DBL_MAX, "finite")
cdef Range NON_NEGATIVE = Range(0, INFINITY, ">= 0")
cdef Range POSITIVE = Range(SMALLEST, INFINITY, "> 0")
cdef Range FINITE_NON_NEGATIVE = Range(0, DBL_MAX, "finite and >= 0")
cdef Range FINITE_POSITIVE = Range(SMALLEST, DBL_MAX, "finite and > 0")
cdef Range PROBABILITY = Range(0, 1)


@cython.final
cdef class Condition:
    """A relation between parameters: a `Predicate` among the kernels, and its wording."""
    cdef Predicate holds
    cdef str text
    cdef object error

    def __init__(self, str predicate, str text, error=ValueError):
        self.holds = <Predicate>exported(kernels, predicate)
        self.text, self.error = text, error


@cython.final
cdef class Algorithm:
    """A kernel, by name, and the parameters that it serves in reasonable time.

    A kernel `<name>_singles`, if there is one, writes float32 itself. `slow` says that even one
    value may take long enough to be worth releasing the GIL.
    """
    cdef Kernel kernel, singles
    cdef dict ranges
    cdef Condition condition
    cdef bint slow

    def __init__(self, str kernel, Condition condition=None, bint slow=False, **ranges):
        self.kernel = <Kernel>exported(kernels, kernel)
        if kernel + "_singles" in kernels.__pyx_capi__:
            self.singles = <Kernel>exported(kernels, kernel + "_singles")
        self.ranges, self.condition, self.slow = ranges, condition, slow

    cdef str limits(self):
        texts = [f"{name} {(<Range>limit).text}" for name, limit in self.ranges.items()]
        if self.condition is not None:
            texts.append(self.condition.text)
        return " and ".join(texts)


cdef Algorithm as_algorithm(algorithm):
    return Algorithm(algorithm) if isinstance(algorithm, str) else algorithm


@cython.final
cdef class Law:
    """The keywords give the `Range` of each broadcast parameter, in the kernels' order.

    With `passes_nan`, a NaN parameter gives NaN and takes no draw; otherwise it is an error.
    """
    cdef readonly tuple parameters
    cdef readonly bint discrete
    cdef tuple ranges, conditions
    cdef Algorithm default
    cdef dict named
    cdef bint passes_nan

    def __init__(
        self, str methods, default, dict named=None, *, tuple conditions=(), bint discrete=False,
        bint passes_nan=False, **ranges
    ):
        self.parameters, self.ranges = tuple(ranges), tuple(ranges.values())
        self.default = as_algorithm(default)
        self.named = {name: as_algorithm(algorithm) for name, algorithm in (named or {}).items()}
        self.conditions, self.discrete, self.passes_nan = conditions, discrete, passes_nan
        LAWS.update(dict.fromkeys(methods.split(), self))

    @property
    def algorithms(self):
        return tuple(self.named)
