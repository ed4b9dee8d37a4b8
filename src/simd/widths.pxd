cdef enum:
    MOST_LANES = 8  # of any instruction set
