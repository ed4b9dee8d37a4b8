"""Feed `randlab stream` to dieharder, and print a Markdown table of its verdicts.

By default this is a subset of dieharder's tests: quick ones that it rates "Good". Each runs at its
default size, from the start of the stream, and a weak result is resolved with more samples.
"""

import argparse
import subprocess
import sys
from collections import Counter

STREAMS = {
    "default": ["--seed", "1"],
    "children": ["--children", "16", "--seed", "1"],
    "randu": ["randu", "--seed", "1"],
}
SUBSET = (0, 1, 3, 4, 8, 10, 11, 12, 15, 100, 101)
RAW_STANDARD_INPUT = ["-g", "200"]
RESOLVE_WEAK_RESULTS = ["-Y", "1", "-k", "2"]


def verdict(stream: str, test: int) -> tuple[str, str]:
    """The test's name, and its verdict in words."""
    source = [sys.executable, "-m", "randlab", "stream", *STREAMS[stream]]
    battery = ["dieharder", *RAW_STANDARD_INPUT, *RESOLVE_WEAK_RESULTS, "-d", str(test)]
    with subprocess.Popen(source, stdout=subprocess.PIPE) as words:
        output = subprocess.check_output(battery, stdin=words.stdout, text=True)
    rows = [[cell.strip() for cell in line.split("|")] for line in output.splitlines()]
    rows = [row for row in rows if row[-1] in ("PASSED", "WEAK", "FAILED")]
    # Resolving repeats the whole test with more samples, and the last round decides.
    final = Counter(row[-1].lower() for row in rows if row[3] == rows[-1][3])
    text = ", ".join(
        word if final.total() == 1 else f"{count} {word}" for word, count in final.items()
    )
    return rows[0][0], text + (" (weak at first)" if rows[0][3] != rows[-1][3] else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tests", type=int, nargs="+", default=SUBSET, help="see dieharder -l")
    parser.add_argument("--streams", nargs="+", choices=STREAMS, default=list(STREAMS))
    arguments = parser.parse_args()
    print("| Test |", " | ".join(arguments.streams), "|")
    print("|---" * (1 + len(arguments.streams)) + "|")
    for test in arguments.tests:
        names, verdicts = zip(*(verdict(stream, test) for stream in arguments.streams), strict=True)
        print(f"| {test} `{names[0]}` |", " | ".join(verdicts), "|", flush=True)


if __name__ == "__main__":
    main()
