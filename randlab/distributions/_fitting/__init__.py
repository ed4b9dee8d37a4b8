"""Estimation for any family. It names no law: a family brings its own formulas."""
