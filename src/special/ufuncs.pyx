"""The compiled special functions as NumPy ufuncs on float64."""
cimport numpy as cnp
from libc.math cimport fabs, frexp, isfinite, ldexp, sqrt
from libc.string cimport memset

from randlab._native.simd.widths cimport MOST_LANES
from randlab._native.special.functions cimport (
    COLUMN, MOST_COLUMNS, Columns, OnColumns, deviances, exp_remainders, log_gamma_peaks,
    log_ratios, normal_mass_ratios,
)
from randlab._native.special.incomplete cimport beta_tails, gamma_tails, log_beta_kernels
from randlab._native.special.pairs cimport Pair, plus, times

cdef extern from "<fenv.h>" nogil:
    int FE_ALL_EXCEPT
    int feclearexcept(int exceptions)

cnp.import_array()
cnp.import_ufunc()

cdef enum:
    MOST_UFUNCS = 32

cdef struct Definition:
    OnColumns function
    int count  # of its arguments
    void* itself

cdef Definition definitions[MOST_UFUNCS]
cdef int defined = 0
cdef cnp.PyUFuncGenericFunction the_loop = <cnp.PyUFuncGenericFunction>loop
cdef char all_doubles[MOST_COLUMNS + 1]
memset(all_doubles, cnp.NPY_FLOAT64, sizeof(all_doubles))


cdef void loop(
    char** arrays, const cnp.npy_intp* lengths, const cnp.npy_intp* steps, void* data
) noexcept nogil:
    cdef const Definition* ufunc = <const Definition*>data
    cdef Columns x
    cdef Py_ssize_t i, n, done = 0
    cdef int k
    while done < lengths[0]:
        n = min(lengths[0] - done, COLUMN)
        for k in range(ufunc.count):
            for i in range(n):
                x.of[k][i] = (<double*>(arrays[k] + (done + i) * steps[k]))[0]
            for i in range(n, (n + MOST_LANES - 1) & -MOST_LANES):
                x.of[k][i] = x.of[k][n - 1]
        ufunc.function(&x, n)
        for i in range(n):
            (<double*>(arrays[ufunc.count] + (done + i) * steps[ufunc.count]))[0] = x.of[0][i]
        done += n
    feclearexcept(FE_ALL_EXCEPT)  # lanes whose values are not used would raise NumPy's warnings


cdef object new_ufunc(const char* name, OnColumns function, int count):
    global defined
    if defined == MOST_UFUNCS:
        raise ImportError("there are more ufuncs than MOST_UFUNCS")
    cdef Definition* ufunc = definitions + defined
    defined += 1
    ufunc[0] = Definition(function, count, ufunc)
    return cnp.PyUFunc_FromFuncAndData(
        &the_loop, &ufunc.itself, all_doubles, 1, count, 1, cnp.PyUFunc_None, <char*>name, NULL, 0
    )


cdef void hypotenuses(Columns* x, Py_ssize_t n) noexcept nogil:
    """Rounded correctly, and so alike on every system. The C library's need not be."""
    cdef Py_ssize_t i
    cdef int exponent = 0
    cdef double longer, root
    cdef Pair a, b, total
    for i in range(n):
        longer = max(fabs(x.of[0][i]), fabs(x.of[1][i]))
        if longer == 0 or not isfinite(x.of[0][i] - x.of[1][i]):
            x.of[0][i] = fabs(x.of[0][i]) + fabs(x.of[1][i])
            continue
        frexp(longer, &exponent)
        a, b = Pair(ldexp(x.of[0][i], -exponent), 0.0), Pair(ldexp(x.of[1][i], -exponent), 0.0)
        total = plus(times(a, a), times(b, b))
        root = sqrt(total.high)
        root += plus(total, times(Pair(root, 0.0), Pair(-root, 0.0))).high / (2 * root)
        x.of[0][i] = ldexp(root, exponent)


beta_tail = new_ufunc("beta_tail", beta_tails, 6)
deviance = new_ufunc("deviance", deviances, 3)
exp_remainder = new_ufunc("exp_remainder", exp_remainders, 1)
gamma_tail = new_ufunc("gamma_tail", gamma_tails, 4)
hypot = new_ufunc("hypot", hypotenuses, 2)
log_beta_kernel = new_ufunc("log_beta_kernel", log_beta_kernels, 5)
log_gamma_peak = new_ufunc("log_gamma_peak", log_gamma_peaks, 1)
log_ratio = new_ufunc("log_ratio", log_ratios, 2)
normal_mass_ratio = new_ufunc("normal_mass_ratio", normal_mass_ratios, 2)
