"""Run statements in the installed Java."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

PROGRAM = """
import java.util.*;

public class Reference {
    static StringBuilder line = new StringBuilder();

    static void put(long x) { line.append(x).append(' '); }
    static void put(double x) { line.append(x).append(' '); }
    static void put(boolean x) { put(x ? 1 : 0); }

    static void bytes(Random r, int n) {
        byte[] bytes = new byte[n];
        r.nextBytes(bytes);
        for (byte b : bytes) put(b);
    }

    static void shuffle(Random r, int n) {
        List<Integer> items = new ArrayList<>();
        for (int i = 0; i < n; i++) items.add(i);
        Collections.shuffle(items, r);
        for (int item : items) put(item);
    }

    static void finish(Random r) {
        put(r.nextInt());
        System.out.println(line);
        line.setLength(0);
    }

    public static void main(String[] seeds) {
        Random r;
        %s
    }
}
"""


def evaluate(statements, seeds):
    """For each statement, what it puts from all seeds, and the nextInt() that follows each."""
    loops = "\n".join(
        f"for (String s : seeds) {{ r = new Random(Long.parseLong(s)); {statement} finish(r); }}"
        for statement in statements
    )
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "Reference.java")
        source.write_text(PROGRAM % loops)
        printed = subprocess.check_output(["java", source, *map(str, seeds)], text=True)
    lines = iter(printed.splitlines())
    for _ in statements:
        runs = [next(lines).split() for _ in seeds]
        words = [word for run in runs for word in run[:-1]]
        number = float if "." in words[0] else int
        yield np.array([number(word) for word in words]), [int(run[-1]) for run in runs]
