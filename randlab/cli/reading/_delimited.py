"""Text as rows of cells, whatever separates them."""

import csv
import io
import itertools
import re
import statistics
from collections.abc import Iterator, Sequence

from randlab.cli.reading._cells import is_label, read
from randlab.cli.reading._types import MOST_ROWS, Options, ReadError, Row, Table, quoted

# No text holds this character, so splitting at it leaves one column.
NO_DELIMITER = "\x1f"
DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "none": NO_DELIMITER}
# A comma may be a decimal mark, so it yields to the others.
BY_PREFERENCE = ("\t", ";", "|", ",")
SAMPLE_LINES = 400
SAMPLE_CHARACTERS = 500_000
DECLARATION = re.compile(r'\A"?sep=(.)"?\W*?$', re.IGNORECASE | re.MULTILINE)
DATE_THEN_COMMA = re.compile(r"[a-z]{3}\.? (\d\d?,? )?(19|20)\d\d,", re.IGNORECASE)
# The fences and rules of a table copied from Markdown or a terminal.
DECORATION = re.compile(r"\s*(```.*|~~~.*|[-=+|: ]*(---|===)[-=+|: ]*)\s*")


def text_table(text: str, options: Options, notes: list[str]) -> Table:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MOST_ROWS + SAMPLE_LINES:
        raise ReadError(f"there are more than {MOST_ROWS:,} rows; use a part of the file")
    if text.startswith("[") and text.count("[") == 1 and text.rstrip().endswith("]"):
        text = re.sub(r"[,\s]+", "\n", text.strip()[1:-1])
    delimiter = DELIMITER_NAMES.get(options.delimiter or "", options.delimiter)
    if declared := DECLARATION.match(text):
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    if delimiter is None:
        delimiter = _find_delimiter(text, options)
    elif len(delimiter) != 1 or delimiter in '"\n\r':
        raise ReadError("--delimiter must be one character, or tab, space or none")
    if delimiter == " ":
        text = text.replace("\t", " ")
    return Table(_rows(text, delimiter), delimiter, notes)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = width = 0
    try:
        for cells in reader:
            start, line = line + 1, reader.line_num
            if line > start and _swallowed_rows(cells, delimiter, width):
                raise csv.Error
            content = "".join(cells).strip()
            if content and not (content[0] in "`~-=+|:" and DECORATION.fullmatch(content)):
                width = len(cells)
                yield start, cells
    except csv.Error:
        raise ReadError(f"a quote near line {line} is never closed, or a cell is huge") from None


def _swallowed_rows(cells: list[str], delimiter: str, width: int) -> bool:
    """Whether a cell of several lines holds what look like rows of the table."""
    inner_rows = (line.split(delimiter) for cell in cells for line in cell.split("\n")[1:])
    return any(len(row) >= width and any(map(read, row)) for row in inner_rows)


def _fields(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) or [""]


def _find_delimiter(text: str, options: Options) -> str:
    lines = [
        line[:10_000]
        for line in text[:SAMPLE_CHARACTERS].split("\n")[:SAMPLE_LINES]
        if line.strip() and not DECORATION.fullmatch(line[:200])
    ]
    numeric = [line for line in lines if re.search(r"\d", line) and not line.startswith("# ")]
    # Titles come first, so the later lines are the more typical.
    typical = numeric[len(numeric) // 3 :] or lines
    if not typical:
        return NO_DELIMITER
    splitting = [
        delimiter
        for delimiter in BY_PREFERENCE
        if statistics.median_high(len(_fields(line, delimiter)) for line in typical) > 1
    ]
    best = max(splitting, key=lambda delimiter: _coverage(typical, delimiter), default=None)
    if best not in (",", None):
        return best
    if _coverage(typical, NO_DELIMITER) == 1:
        return _one_column_or_two(lines, best or " ", options)
    if best and (_has_header(lines, typical, best) or not _commas_are_in_numbers(typical)):
        return best
    return " " if _coverage(typical, " ") else best or NO_DELIMITER


def _coverage(lines: Sequence[str], delimiter: str) -> float:
    """The share of a typical line's digits that splitting leaves in numbers."""

    def digits(text: str) -> int:
        return sum(map(str.isdigit, text))

    return statistics.median_high(
        sum(digits(cell) for cell in _fields(line, delimiter) if read(cell)) / max(1, digits(line))
        for line in lines
    )


def _has_header(lines: list[str], typical: list[str], delimiter: str) -> bool:
    width = statistics.mode(len(_fields(line, delimiter)) for line in typical)
    rows = (_fields(line, delimiter) for line in lines)
    return any(len(row) == width and not any(map(read, row)) for row in rows)


def _commas_are_in_numbers(lines: list[str]) -> bool:
    if any(map(DATE_THEN_COMMA.search, lines)):
        return False
    return all(read(word) for line in lines for word in line.split() if "," in word)


def _one_column_or_two(lines: list[str], delimiter: str, options: Options) -> str:
    """Settle lines like 12,5 or 1 234, which are one number or two."""
    above = list(itertools.takewhile(lambda line: not read(_fields(line, NO_DELIMITER)[0]), lines))
    split = [(line, _fields(line, delimiter)) for line in lines]
    if any(len(row) > 1 and not read(line) and not any(map(is_label, row)) for line, row in split):
        return delimiter
    rows = [row for line, row in split if read(line)]
    if not rows or any(len(row) != len(rows[0]) or len(row) == 1 for row in rows):
        return NO_DELIMITER
    if options.decimal == "," or any(re.match(r"0\d|\D", row[1]) for row in rows):
        return NO_DELIMITER

    header = above[-1].removeprefix("# ") if above else None
    if header and len(_fields(header, delimiter)) != len(rows[0]):
        return NO_DELIMITER
    # "Time, s" is one name; the header of a real table is spaced as its rows are.
    if (header and ", " not in header) or (options.column or "").isdigit():
        return delimiter
    if len(rows) > 3 and all(row[0] == str(i) for i, row in enumerate(rows, start=1)):
        return delimiter
    if all(row[0] == "0" for row in rows):
        return NO_DELIMITER
    raise ReadError(
        f"{quoted(delimiter.join(rows[0]))} may be one number or {len(rows[0])}; pass "
        f"--delimiter none for one, or --delimiter {'space' if delimiter == ' ' else delimiter}"
    )
