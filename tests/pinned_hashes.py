"""Check every pinned hash in one process, with whichever randlab and instruction set it loads.

The test suite does the same. This script also runs under an emulator, and without pytest.
"""

import json
import platform
import sys
from importlib.util import find_spec
from pathlib import Path

TESTS = Path(__file__).parent
sys.path += [str(TESTS / folder) for folder in ("draws", "engines", "sampler", "trials")]
import draws_table  # noqa: E402
import engine_table  # noqa: E402
import pins  # noqa: E402
import sequence_calls  # noqa: E402
import whole_simulation  # noqa: E402

import randlab  # noqa: E402


def found_by_file():
    engines = {
        label: engine_table.digest(make(), 3000) for label, make in engine_table.CASES.items()
    }
    yield TESTS / "engines" / "reference" / "pinned.json", engines
    for family in pins.FAMILIES:
        yield pins.path_of(family), pins.digests(family)
    calls = sequence_calls.CALLS.items()
    yield pins.path_of("sequences"), {name: sequence_calls.digest(call) for name, call in calls}
    yield draws_table.PINNED, draws_table.digests()
    if find_spec("numba"):
        yield whole_simulation.PINNED, whole_simulation.digests()


if __name__ == "__main__":
    total, wrong = 0, []
    for path, found in found_by_file():
        pinned = json.loads(path.read_text())
        total += len(pinned)
        wrong += [f"{path.name}: {name}" for name in pinned if found.get(name) != pinned[name]]
    where = f"{platform.machine()} {randlab.isa()}, {Path(randlab.__file__).parent}"
    print(*wrong, f"{total - len(wrong)} of {total} hashes match on {where}", sep="\n")
    sys.exit(bool(wrong))
