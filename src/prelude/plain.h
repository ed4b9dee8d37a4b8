/* Precompiled once for all plain modules. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>
