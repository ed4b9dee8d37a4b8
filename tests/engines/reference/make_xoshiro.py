"""Write xoshiro.json from randomgen, whose xoshiro256** has the states of xoshiro256++."""

import json
from pathlib import Path

import numpy as np
from randomgen import Xoshiro256

cases = []
for start in ([1, 2, 3, 4], [0, 0, 0, 2**63], [2**64 - 1] * 4):
    engine = Xoshiro256(0)
    engine.state = {**engine.state, "s": np.array(start, np.uint64)}
    jumped = [start] + [engine.jumped(j).state["s"].tolist() for j in range(1, 8)]
    engine.random_raw(10_000)
    cases.append({"start": start, "jumped": jumped, "after_10000": engine.state["s"].tolist()})
lines = ",\n".join(json.dumps(case) for case in cases)
Path(__file__).with_name("xoshiro.json").write_text(f"[\n{lines}\n]\n")
