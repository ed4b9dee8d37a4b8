# Laws whose values are vectors. Their kernels write whole rows of `job.table_size` cells.
from randlab import _checks
from randlab._multivariate_normal import LEAST_SHARE, correlated_normals


cdef enum:
    CELLS_PER_BLOCK = 1 << 15  # rows are drawn in blocks that stay in cache. It shapes streams.
    # So many single draws cost as much as one binomial, or one hypergeometric.
    TRIALS_PER_SPLIT = 6
    BALLS_PER_SPLIT = 12
    TRIALS_PER_CALL = 64  # what the splits of a single row cost besides, their vectors being empty

ctypedef bint (*Preparer)(
    const double* mean, const double* cov, Py_ssize_t d, double tol, double least_share,
    double* table,
) noexcept nogil
cdef Preparer prepare_normal_vectors = <Preparer>exported(kernels, "prepare_normal_vectors")
cdef Kernel NORMAL_VECTORS = <Kernel>exported(kernels, "normal_vectors")
cdef Kernel DIRICHLET = <Kernel>exported(kernels, "dirichlet")
cdef Law PROBABILITY_VECTOR = Law(
    "",
    "simplex_dirichlet",
    {name: "simplex_" + name for name in ("dirichlet", "normalized_uniforms")},
)
cdef Law MULTINOMIAL = Law("", "multinomial_splitting", discrete=True, n=COUNT)
cdef Kernel MULTINOMIAL_COUNTING = <Kernel>exported(kernels, "multinomial_counting")
cdef Law URN = Law("", "urn_marginals", {"marginals": "urn_marginals", "count": "urn_count"})
cdef Kernel URN_COUNT = <Kernel>exported(kernels, "urn_count")


cdef void fill_rows(
    Job* job, Kernel kernel, const Arguments* arguments, const Layout* layout, double* out
) noexcept nogil:
    cdef Chunk chunk
    cdef Py_ssize_t n, start = 0, most = max(1, min(CHUNK, CELLS_PER_BLOCK // job.table_size))
    while start < layout.total and job.status == RUNNING:
        n = min(most, layout.total - start)
        read_chunk(arguments, layout, start, n, &chunk)
        kernel(job, chunk.p, out + start * job.table_size, n)
        start += n


cdef cnp.ndarray draw_rows(
    Driver source, Kernel kernel, const Arguments* arguments, const void* table, Py_ssize_t k,
    size, int type_number,
):
    """With no kernel, the rows are left empty."""
    cdef Job job
    cdef Shape shape
    cdef Layout layout
    if size is None:
        broadcast_shape(arguments, &shape)
    else:
        read_size(size, &shape)
    if shape.ndim == 64:
        raise ValueError("size must have at most 63 dimensions")
    shape.dims[shape.ndim] = k
    cdef cnp.ndarray result = cnp.PyArray_EMPTY(shape.ndim + 1, shape.dims, type_number, False)
    cdef double* data = doubles_of(result)
    lay_out(arguments, &shape, False, &layout)
    if kernel == NULL or k == 0:
        return result
    job.table, job.table_size = <const double*>table, k
    source.begin(&job, layout.total)
    if layout.total * k >= WORTH_RELEASING_GIL or kernel == URN_COUNT:
        with nogil:
            fill_rows(&job, kernel, arguments, &layout, data)
    else:
        fill_rows(&job, kernel, arguments, &layout, data)
    source.finish(&job)
    return result


cdef void set_pair(Arguments* arguments, const void* first, const void* second) noexcept:
    arguments.count, arguments.has_array = 2, False
    set_word(arguments, 0, (<const uint64_t*>first)[0])
    set_word(arguments, 1, (<const uint64_t*>second)[0])


cdef cnp.ndarray read_pvals(given):
    """The last probability of each row becomes what the others leave, if need be in a copy."""
    cdef Survey found
    cdef cnp.ndarray pvals = surveyed(given, "pvals", False, &found)
    cdef int ndim = cnp.PyArray_NDIM(pvals)
    cdef Py_ssize_t i, k = cnp.PyArray_DIM(pvals, ndim - 1) if ndim else 0
    cdef double* row
    cdef double rest
    cdef bint copied = False
    if k == 0:
        raise ValueError("pvals must have a last dimension that is not empty")
    if found.has_nan or not PROBABILITY.covers(&found):
        refuse("pvals", PROBABILITY, &found)
    for i in range(cnp.PyArray_SIZE(pvals) // k):
        row = doubles_of(pvals) + i * k
        rest = 1.0 - total_of(row, k - 1)
        if rest < -1e-12:
            raise ValueError(f"pvals[:-1] must sum to at most 1, not {1.0 - rest}")
        # Within rounding, the given value is the better one: it may be tiny, or 0.
        if abs(rest - row[k - 1]) > 1e-15:
            if not copied:
                pvals, copied = cnp.PyArray_NewCopy(pvals, cnp.NPY_CORDER), True
            doubles_of(pvals)[i * k + k - 1] = max(rest, 0.0)
    return pvals


cdef cnp.ndarray read_colors(given, int64_t* balls):
    cdef cnp.ndarray colors = as_array(given)
    cdef Py_ssize_t i, k = cnp.PyArray_SIZE(colors)
    cdef uint64_t count, total = 0
    if cnp.PyArray_NDIM(colors) != 1 or (k and not cnp.PyArray_ISINTEGER(colors)):
        raise ValueError("colors must be a one-dimensional sequence of integers")
    colors = cnp.PyArray_FROM_OTF(
        colors, cnp.NPY_INT64, cnp.NPY_ARRAY_IN_ARRAY | cnp.NPY_ARRAY_FORCECAST
    )
    for i in range(k):
        count = (<uint64_t*>doubles_of(colors))[i]
        total += count
        if count > total or total > 4000000000000000000ULL:
            raise ValueError("colors must be >= 0 and sum to at most 4e18")
    balls[0] = total
    return colors


cdef bint counting_is_cheaper(int64_t balls, int64_t taken, Py_ssize_t k, size) except -1:
    """The urn must stay in cache, and filling it must not cost more than the draws."""
    cdef Shape shape
    cdef double draws = taken
    cdef int axis
    if size is not None:
        read_size(size, &shape)
        for axis in range(shape.ndim):
            draws *= shape.dims[axis]
    return taken <= BALLS_PER_SPLIT * (k - 1) and balls <= min(2.0 ** 17, 1024 + 16 * draws)


cdef object few_correlated_normals(
    Driver source, cnp.ndarray mean, cnp.ndarray cov, double tol, size
):
    """None, with nothing drawn, unless cov is small and plainly positive definite."""
    cdef Arguments arguments
    cdef double table[(FEW_DIMENSIONS + 1) * (FEW_DIMENSIONS + 8)]
    cdef Py_ssize_t d = cnp.PyArray_SIZE(mean)
    if not (
        cnp.PyArray_NDIM(mean) == 1 and cnp.PyArray_NDIM(cov) == 2
        and 0 < d == cnp.PyArray_DIM(cov, 0) == cnp.PyArray_DIM(cov, 1) <= FEW_DIMENSIONS
        and cnp.PyArray_CanCastSafely(cnp.PyArray_TYPE(mean), cnp.NPY_FLOAT64)
        and cnp.PyArray_CanCastSafely(cnp.PyArray_TYPE(cov), cnp.NPY_FLOAT64)
    ):
        return None
    mean, cov = as_cells(mean, "mean", False), as_cells(cov, "cov", False)
    if not prepare_normal_vectors(doubles_of(mean), doubles_of(cov), d, tol, LEAST_SHARE, table):
        return None
    arguments.count = 0
    return draw_rows(source, NORMAL_VECTORS, &arguments, table, d, size, cnp.NPY_FLOAT64)


class MultivariateMethods:
    __slots__ = ()

    def multivariate_normal(
        self, mean, cov, size=None, check_valid="raise", tol=1e-8, *, method=None
    ):
        """Normal vectors with the given `mean` and covariance matrix `cov`, which may be singular.

        If `cov` is further than `tol` from symmetric and positive semidefinite, `check_valid`
        says whether to ``"raise"``, ``"warn"`` or ``"ignore"``; the last two go on with the
        nearest matrix that is. Methods: ``"cholesky"`` (the default), ``"eigh"`` and ``"svd"``.
        """
        cdef Shape shape
        mean, cov = as_array(mean), as_array(cov)
        if (method is None or method == "cholesky") and check_valid in ("raise", "warn", "ignore"):
            result = few_correlated_normals(driver(self), mean, cov, tol, size)
            if result is not None:
                return result
        shape.ndim = 0
        if size is not None:
            read_size(size, &shape)
        return correlated_normals(self, mean, cov, as_tuple(&shape), check_valid, tol, method)

    def dirichlet(self, alpha, size=None):
        """Dirichlet vectors, which sum to 1. `alpha` is finite, >= 0 and not all 0."""
        cdef Arguments arguments
        cdef Survey found
        cdef cnp.ndarray shapes = surveyed(alpha, "alpha", False, &found)
        cdef Py_ssize_t k = cnp.PyArray_SIZE(shapes)
        if cnp.PyArray_NDIM(shapes) != 1:
            error = ValueError if cnp.PyArray_NDIM(shapes) else TypeError
            raise error(f"alpha must have one dimension, not {cnp.PyArray_NDIM(shapes)}")
        if not FINITE_NON_NEGATIVE.covers(&found):
            refuse("alpha", FINITE_NON_NEGATIVE, &found)
        if found.most == 0.0 and not found.has_nan:
            raise ValueError("alpha must hold a positive number")
        set_pair(&arguments, &found.least, &found.most)
        result = draw_rows(
            driver(self), NULL if found.has_nan else DIRICHLET, &arguments, doubles_of(shapes), k,
            size, cnp.NPY_FLOAT64,
        )
        if found.has_nan:
            result.fill(NAN)
        return result

    def probability_vector(self, n, size=None, *, method=None):
        """Vectors of `n` >= 1 probabilities that sum to 1.

        Methods: ``"dirichlet"`` (the default), for which all such vectors are equally likely, and
        ``"normalized_uniforms"``, n uniforms divided by their sum. That is another law, which
        favours the centre.
        """
        cdef Arguments arguments
        cdef Kernel kernel = PROBABILITY_VECTOR.default.kernel
        if type(n) is not int or not 1 <= n < 2 ** 63:
            n = _checks.integer("n", n, 1, 2 ** 63 - 1)
        arguments.count = 0
        if method is not None:
            kernel = named_algorithm(PROBABILITY_VECTOR, method, &arguments).kernel
        return draw_rows(driver(self), kernel, &arguments, NULL, n, size, cnp.NPY_FLOAT64)

    def multinomial(self, n, pvals, size=None):
        """How often each outcome comes up in `n` trials, given its probability in `pvals`.

        The last outcome takes what the others leave of 1. `n` broadcasts against all but the last
        axis of `pvals`.
        """
        cdef Arguments arguments
        cdef Kernel kernel = MULTINOMIAL.default.kernel
        cdef cnp.ndarray table = read_pvals(pvals)
        cdef Py_ssize_t k = cnp.PyArray_DIM(table, cnp.PyArray_NDIM(table) - 1)
        arguments.count, arguments.has_array, arguments.has_nan = 3, False, False
        n = read_parameter(&arguments, MULTINOMIAL, 0, n)
        cdef double most = max(arguments.surveys[0].most, 0.0)
        set_word(&arguments, 1, 0)
        set_word(&arguments, 2, <uint64_t>most)
        if cnp.PyArray_NDIM(table) > 1:
            rows = np.arange(table.size // k, dtype=np.int64).reshape(np.shape(table[..., 0]))
            set_words(&arguments, 1, rows)
        elif most <= TRIALS_PER_SPLIT * (k - 1) + TRIALS_PER_CALL * (size is None):
            kernel = MULTINOMIAL_COUNTING
        return draw_rows(
            driver(self), kernel, &arguments, doubles_of(table), k, size, cnp.NPY_INT64
        )

    def multivariate_hypergeometric(self, colors, nsample, size=None, method=None):
        """How many of each colour are among `nsample` balls taken from an urn.

        The urn holds ``colors[i]`` balls of colour i, and at most 4e18 in all. Methods:
        ``"marginals"``, a hypergeometric for each colour, and ``"count"``, which takes the balls
        one by one and needs 8 bytes for each in the urn.
        """
        cdef Arguments arguments
        cdef Kernel kernel = URN.default.kernel
        cdef int64_t balls, wanted
        cdef cnp.ndarray table = read_colors(colors, &balls)
        cdef Py_ssize_t k = cnp.PyArray_SIZE(table)
        if not hasattr(nsample, "__index__") or not 0 <= index(nsample) <= balls:
            raise ValueError(f"nsample must be an integer from 0 to {balls}, not {nsample!r}")
        wanted = index(nsample)
        set_pair(&arguments, &wanted, &balls)
        if method is not None:
            kernel = named_algorithm(URN, method, &arguments).kernel
        elif counting_is_cheaper(balls, min(wanted, balls - wanted), k, size):
            kernel = URN_COUNT
        return draw_rows(
            driver(self), kernel, &arguments, doubles_of(table), k, size, cnp.NPY_INT64
        )
