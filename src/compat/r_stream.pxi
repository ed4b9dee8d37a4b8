# The Python face of the R kernels: argument conversion, recycling and the lock.

cdef enum:
    # Shorter fills take less time than handing over the GIL.
    RELEASE_GIL_FROM = 64
    # sample() changes its method above these; R's manual gives both.
    URN_LIMIT = 10_000_000
    INVERSION_LIMIT = 200

cdef struct Recycled:
    const double *values
    Py_ssize_t length, at


cdef inline double next_value(Recycled *parameter) noexcept nogil:
    cdef double value = parameter.values[parameter.at]
    parameter.at = 0 if parameter.at + 1 == parameter.length else parameter.at + 1
    return value


cdef inline Recycled recycled(cnp.ndarray vector):
    return Recycled(<const double *>cnp.PyArray_DATA(vector), cnp.PyArray_SIZE(vector), 0)


cpdef cnp.ndarray as_vector(str name, values):
    """`values` as a contiguous float64 vector, read by columns as R reads a matrix."""
    cdef cnp.ndarray vector
    if isinstance(values, (float, int)):
        vector = empty(1, cnp.NPY_DOUBLE)
        (<double *>cnp.PyArray_DATA(vector))[0] = values
        return vector
    vector = np.asarray(values)
    if vector.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be a real number or an array of them, not {values!r}")
    if cnp.PyArray_SIZE(vector) == 0:
        raise ValueError(f"{name} must not be empty")
    return np.require(vector.ravel("F"), np.float64, "CA")


cpdef Py_ssize_t as_count(n) except -1:
    """R's reading of `n`: a number is truncated, and a longer vector stands for its length."""
    if not isinstance(n, (int, float)):
        if np.size(n) != 1:
            return np.size(n)
        n = as_vector("n", n)[0]
    if not 0 <= n <= 2**52:
        raise ValueError(f"n must be in [0, 2**52], not {n}")
    return int(n)


cdef int check_all(Law law, Recycled a, Recycled b, Py_ssize_t count) except -1:
    cdef Py_ssize_t _, distinct = count
    if a.length == 1 or b.length == 1 or a.length == b.length:
        distinct = min(count, max(a.length, b.length))
    for _ in range(max(distinct, 1)):
        law.check(next_value(&a), next_value(&b))
    return 0


cdef void fill(
    Source *source, Setups *setups, Draw draw, Recycled *a, Recycled *b, double *out, double *end
) noexcept nogil:
    cdef double first = a.values[0]
    cdef double second = b.values[0]
    cdef Py_ssize_t i
    if a.length == 1 and b.length == 1:
        for i in range(end - out):
            out[i] = draw(source, setups, first, second)
    else:
        for i in range(end - out):
            out[i] = draw(source, setups, next_value(a), next_value(b))


cdef cnp.ndarray as_integers(cnp.ndarray counts):
    """The same memory as int64. Like R, keeps doubles if a value is too large for that."""
    cdef double *values = <double *>cnp.PyArray_DATA(counts)
    cdef Py_ssize_t i, length = cnp.PyArray_SIZE(counts)
    cdef int64_t whole
    for i in range(length):
        if values[i] >= 9223372036854775808.0:
            return counts
    for i in range(length):
        whole = <int64_t>values[i]
        memmove(values + i, &whole, sizeof(whole))
    return counts.view(np.int64)


@cython.final
cdef class RStream:
    """R's variates from the uniforms of one engine."""

    cdef Source source
    cdef Setups setups
    cdef readonly object engine
    cdef object lock

    def __cinit__(
        self, engine, double raw_scale, double one_uniform_limit, bint box_muller, bint rounding,
        double spare,
    ):
        self.source = Source(
            bitgen_of(engine), raw_scale, box_muller, spare, rounding, one_uniform_limit
        )
        self.engine = engine
        self.lock = engine.lock

    @property
    def spare(self):
        """The waiting second value of a Box-Muller pair, or 0."""
        return self.source.spare

    def draw(self, str name, n, first, second=0.0):
        """`n` values of the law `name`, recycling its parameters. All are checked beforehand."""
        cdef Law law = LAWS[name]
        cdef Py_ssize_t count = as_count(n)
        cdef cnp.ndarray firsts = as_vector(law.first, first)
        cdef cnp.ndarray seconds = as_vector(law.second, second)
        cdef Recycled a = recycled(firsts)
        cdef Recycled b = recycled(seconds)
        cdef cnp.ndarray values = empty(count, cnp.NPY_DOUBLE)
        check_all(law, a, b, count)

        cdef double *out = <double *>cnp.PyArray_DATA(values)
        cdef double *end = out + count
        cdef Py_ssize_t step
        with self.lock:
            while end - out >= RELEASE_GIL_FROM:
                step = min(end - out, CHUNK)
                with nogil:
                    fill(&self.source, &self.setups, law.draw, &a, &b, out, out + step)
                out += step
                PyErr_CheckSignals()
            fill(&self.source, &self.setups, law.draw, &a, &b, out, end)
        return as_integers(values) if law.discrete else values

    def sample(self, int64_t n, int64_t size, bint replace, prob):
        """`size` indices from 0 to n - 1."""
        if size > 0 and n < 1:
            raise ValueError("x must not be empty unless size is 0")
        if size > n and not replace:
            raise ValueError(f"size must be at most {n} unless replace is true, not {size}")
        cdef cnp.ndarray indices = empty(size, cnp.NPY_INT64)
        cdef int64_t *out = <int64_t *>cnp.PyArray_DATA(indices)
        if prob is not None:
            self.sample_weighted(normalised(prob, n, 1 if replace else size), replace, out, size)
        elif size > 0:
            with self.lock:
                if replace or size == 1:
                    sample_with_replacement(&self.source, n, out, size)
                elif n > URN_LIMIT and 2 * size <= n:
                    sample_skipping_repeats(&self.source, n, out, size)
                else:
                    sample_from_urn(&self.source, n, out, size)
        return indices

    cdef int sample_weighted(
        self, cnp.ndarray prob, bint replace, int64_t *out, int64_t size
    ) except -1:
        cdef const double *p = <const double *>cnp.PyArray_DATA(prob)
        cdef int64_t i, probable = 0, n = cnp.PyArray_SIZE(prob)
        for i in range(n):
            probable += n * p[i] > 0.1
        with self.lock:
            if not replace:
                sample_sequentially(&self.source, p, n, out, size)
            elif probable > INVERSION_LIMIT:
                sample_by_alias(&self.source, p, n, out, size)
            else:
                sample_by_inversion(&self.source, p, n, out, size)
        return 0


cdef cnp.ndarray normalised(prob, int64_t n, int64_t needed):
    """A copy of the n weights that sums to 1. At least `needed` of them must be positive."""
    cdef cnp.ndarray weights = cnp.PyArray_Copy(as_vector("prob", prob))
    if cnp.PyArray_SIZE(weights) != n:
        raise ValueError(f"prob must have {n} weights, one for each item, not {weights.size}")
    cdef double *p = <double *>cnp.PyArray_DATA(weights)
    cdef double total = 0.0
    cdef int64_t i, positive = 0
    for i in range(n):
        require_finite_nonnegative("prob", p[i])
        total += p[i]
        positive += p[i] > 0.0
    require(0.0 < total < INFINITY, "the sum of prob", "finite and > 0", total)
    if positive < needed:
        raise ValueError(f"prob must have at least {needed} positive weights, not {positive}")
    for i in range(n):
        p[i] /= total
    return weights
