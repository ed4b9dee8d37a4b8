"""The continuous laws. Importing this module declares them."""
from randlab._native.core.law import LAWS as LAWS  # no-cython-lint: for those who need these

cimport randlab._native.continuous.ahrens_dieter as ahrens_dieter


def gd_constants(shape):
    return ahrens_dieter.gd_constants(shape)


include "continuous_declarations.pxi"  # from tools/write_includes.py
