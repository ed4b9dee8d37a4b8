"""The Sampler's methods for counts."""
include "discrete_methods.pxi"  # from the stub, by tools/write_includes.py
