"""The Sampler's methods for the gamma family."""
include "gamma_family_methods.pxi"  # from the stub, by tools/write_includes.py
