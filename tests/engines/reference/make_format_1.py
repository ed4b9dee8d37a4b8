"""Write format_1.pickle: each engine, its state and a hash of its next draws.

It was run once, with ``PYTHONPATH=tests/engines``. The file stands for what users have stored, so
a later format gets a file of its own and this one stays.
"""

import pickle
from pathlib import Path

import numpy as np
from engine_table import CASES, digest

stored = []
for case in CASES.values():
    engine = case()
    np.random.Generator(engine).integers(2**32, size=11, dtype=np.uint32)
    stored.append((pickle.loads(pickle.dumps(engine)), engine.state, digest(engine)))
Path(__file__).with_name("format_1.pickle").write_bytes(pickle.dumps(stored, protocol=5))
