"""The discrete laws. Importing this module declares them."""
from randlab._native.core.law import LAWS as LAWS  # no-cython-lint: for those who need these

include "counts_declarations.pxi"  # from tools/write_includes.py
