# A window on the elementary functions, so that their accuracy can be tested.

ctypedef void (*Elementary)(int function, double* x, Py_ssize_t n) noexcept nogil


def evaluate(str function, x):
    """The kernels' own log, log1p, exp, expm1, sinpi or cospi of an array."""
    cdef int number = ("log", "log1p", "exp", "expm1", "sinpi", "cospi").index(function)
    x = as_cells(x, "x", False)
    cdef cnp.ndarray padded = np.resize(x, (x.size + 7) // 8 * 8)
    (<Elementary>exported(kernels, "elementary"))(
        number, <double*>cnp.PyArray_DATA(padded), padded.size
    )
    return padded[:x.size].reshape(x.shape)
