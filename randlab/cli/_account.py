"""Telling the user what was read from a file."""

from dataclasses import asdict
from typing import Any

from randlab.cli._output import say
from randlab.cli.reading import Column, quoted


def describe(column: Column) -> None:
    left_out = sum(entry.count for entry in column.left_out)
    say(f"Read {column.values.size:,} values from {quoted(column.name)}; left out {left_out:,}.")
    for entry in column.left_out:
        example = f": {quoted(entry.text)}" if entry.text.strip() else ""
        say(f"  {entry.count:,} {entry.reason}, first on line {entry.line:,}{example}")
    for note in column.notes:
        say(note)


def as_dict(path: str, column: Column) -> dict[str, Any]:
    return {
        "file": path,
        "column": column.name,
        "n": column.values.size,
        "left_out": [asdict(entry) for entry in column.left_out],
        "notes": column.notes,
    }
