"""The compiled special functions as NumPy ufuncs on float64."""

cimport numpy as cnp
from libc.math cimport fabs, frexp, isfinite, ldexp, sqrt
from libc.stdlib cimport malloc
from libc.string cimport memcpy, memset

from randlab._native.simd.widths cimport MOST_LANES
from randlab._native.special.elementwise cimport evaluate
from randlab._native.special.functions cimport (
    COLUMN, MOST_COLUMNS, Columns, OnColumns, deviances, exp_remainders, log_gamma_peaks,
    log_ratios, normal_mass_ratios,
)
from randlab._native.special.incomplete cimport beta_tails, gamma_tails, log_beta_kernels
from randlab._native.special.pairs cimport Pair, plus, times

cdef extern from "<fenv.h>" nogil:
    int FE_ALL_EXCEPT
    int feclearexcept(int exceptions)

cnp.import_ufunc()

cdef struct Definition:
    OnColumns function  # if NULL, the `elementwise` one of this number
    int number
    int count  # of its arguments
    void* itself

cdef list texts = []  # which the ufuncs point into
cdef cnp.PyUFuncGenericFunction the_loop = <cnp.PyUFuncGenericFunction>loop
cdef char all_doubles[MOST_COLUMNS + 1]
memset(all_doubles, cnp.NPY_FLOAT64, sizeof(all_doubles))


cdef inline void copy_cells(
    char* out, Py_ssize_t out_step, const char* cells, Py_ssize_t step, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i
    if step == out_step == 8:
        memcpy(out, cells, 8 * n)
    else:
        for i in range(n):
            memcpy(out + i * out_step, cells + i * step, 8)


cdef void loop(
    char** arrays, const cnp.npy_intp* lengths, const cnp.npy_intp* steps, void* data
) noexcept nogil:
    cdef const Definition* ufunc = <const Definition*>data
    cdef Columns x
    cdef const double* results = &x.of[2 if ufunc.function == NULL else 0][0]
    cdef Py_ssize_t i, n, done = 0
    cdef int k
    cdef Py_ssize_t run = COLUMN
    for k in range(ufunc.count):  # In `reduce` and `accumulate`, each result is the next argument.
        if arrays[ufunc.count] - arrays[k] == steps[k]:
            run = 1
    while done < lengths[0]:
        n = min(lengths[0] - done, run)
        for k in range(ufunc.count):
            copy_cells(<char*>x.of[k], 8, arrays[k] + done * steps[k], steps[k], n)
            for i in range(n, (n + MOST_LANES - 1) & -MOST_LANES):
                x.of[k][i] = x.of[k][n - 1]
        if ufunc.function == NULL:
            evaluate(ufunc.number, x.of[0], x.of[1], x.of[2], n)
        else:
            ufunc.function(&x, n)
        k = ufunc.count
        copy_cells(arrays[k] + done * steps[k], steps[k], <char*>results, 8, n)
        done += n
    feclearexcept(FE_ALL_EXCEPT)  # lanes whose values are not used would raise NumPy's warnings


cdef object new_ufunc(bytes name, OnColumns function, int count, int number=0, bytes doc=b""):
    cdef Definition* ufunc = <Definition*>malloc(sizeof(Definition))  # for as long as the process
    if ufunc == NULL:
        raise MemoryError
    ufunc[0] = Definition(function, number, count, ufunc)
    texts.append((name, doc))
    return cnp.PyUFunc_FromFuncAndData(
        &the_loop, &ufunc.itself, all_doubles, 1, count, 1, cnp.PyUFunc_None, name, doc, 0
    )


def elementwise_ufunc(str name, str doc=""):
    from randlab._native.special.elementwise import FUNCTIONS

    number, count = FUNCTIONS.index(name), 2 if name == "power" else 1
    return new_ufunc(name.encode(), NULL, count, number, doc.encode())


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


beta_tail = new_ufunc(b"beta_tail", beta_tails, 6)
deviance = new_ufunc(b"deviance", deviances, 3)
exp_remainder = new_ufunc(b"exp_remainder", exp_remainders, 1)
gamma_tail = new_ufunc(b"gamma_tail", gamma_tails, 4)
hypot = new_ufunc(b"hypot", hypotenuses, 2)
log_beta_kernel = new_ufunc(b"log_beta_kernel", log_beta_kernels, 5)
log_gamma_peak = new_ufunc(b"log_gamma_peak", log_gamma_peaks, 1)
log_ratio = new_ufunc(b"log_ratio", log_ratios, 2)
normal_mass_ratio = new_ufunc(b"normal_mass_ratio", normal_mass_ratios, 2)
