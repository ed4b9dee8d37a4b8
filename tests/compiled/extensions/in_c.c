/* Valid as C and as C++. The test compiles it as both, and names the module by MODULE. */
#include "randlab.h"

#include "every_law.h" /* which the test writes: the function `draw_every_law` */

/* The calls of `simulate` in test_extensions.py. */
static PyObject *simulate(PyObject *module, PyObject *arguments) {
    PyObject *sampler, *source, *family;
    Py_buffer buffer;
    double shape, *out;
    randlab_sampler rng;
    randlab_draws draws;
    randlab_streams streams;
    randlab_stream memory;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "OOOdw*", &sampler, &source, &family, &shape, &buffer)) {
        return NULL;
    }
    out = (double *)buffer.buf;
    PyBuffer_Release(&buffer); /* the caller keeps it */
    if (randlab_get_sampler(sampler, &rng) || randlab_get_draws(source, &draws)
        || randlab_get_streams(family, &streams)) {
        return NULL;
    }
    Py_BEGIN_ALLOW_THREADS
    for (int i = 0; i < 1000; i++) {
        out[i] = randlab_standard_normal(&rng);
        out[i] += randlab_standard_exponential(&rng);
        out[i] += randlab_random(&rng);
        out[i] += randlab_gamma(&rng, shape, 2.0);
        out[i] += (double)randlab_binomial(&rng, i, 0.3);
        out[i] += (double)randlab_integers(&rng, -5, i);
        out[i] += randlab_next(&draws);
        out[i] += randlab_standard_normal(randlab_start_stream(&streams, (uint64_t)i, &memory));
    }
    randlab_fill_normal(&rng, 1.0, 2.0, out + 1000, 2000);
    randlab_take(&draws, RANDLAB_FLOAT64, out + 3000, 100);
    randlab_shuffle(&rng, out, 3100, sizeof *out);
    Py_END_ALLOW_THREADS
    if (randlab_check(&rng) || randlab_check_draws(&draws)) return NULL;
    Py_RETURN_NONE;
}

static PyObject *every_law(PyObject *module, PyObject *arguments) {
    PyObject *sampler;
    Py_buffer buffer;
    randlab_sampler rng;
    int failed;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "Ow*", &sampler, &buffer)) return NULL;
    if (!(failed = randlab_get_sampler(sampler, &rng))) {
        draw_every_law(&rng, (double *)buffer.buf);
        failed = randlab_check(&rng);
    }
    PyBuffer_Release(&buffer);
    if (failed) return NULL;
    Py_RETURN_NONE;
}

static PyMethodDef methods[] = {
    {"simulate", simulate, METH_VARARGS, NULL},
    {"every_law", every_law, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "extension", NULL, -1, methods, NULL, NULL, NULL, NULL,
};

PyMODINIT_FUNC MODULE(void) {
    PyObject *module = randlab_import() ? NULL : PyModule_Create(&definition);
#ifdef Py_GIL_DISABLED
    if (module) PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED);
#endif
    return module;
}
