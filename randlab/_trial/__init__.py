"""Trials side by side: the user writes one, and Numba compiles it to run in many lanes at once.

`source` reads the function and its helpers into one piece of Numba's IR, which Numba types as
scalar code. `schedule` finds which variables differ between lanes, and `lowering` puts Numba's own
code for each statement into a loop over the lanes, which LLVM turns into vector instructions.
"""
