"""OpenDocument spreadsheets."""

import itertools
import operator
import zipfile
from collections.abc import Iterator

from randlab.cli.reading._cells import SHEET_ERROR, read_as
from randlab.cli.reading._types import Cell, Row, check_rows
from randlab.cli.reading.sheets import _common
from randlab.cli.reading.sheets._common import Sheet, duration_text, parse, place

CELL_TAGS = ("table:table-cell", "table:covered-table-cell")
# Comments and drawings hold text, and even tables, that are not the cell's.
ASIDES = ("office:annotation", "draw:frame", "draw:custom-shape", "table:dde-links")


def ods_sheets(archive: zipfile.ZipFile) -> Iterator[Sheet]:
    """All sheets are in one stream, so each must be read before the next."""
    parser = _Parser()
    for index, runs in itertools.groupby(parser.runs(archive), operator.itemgetter(0)):
        name, style = parser.sheets[index]
        yield Sheet(name, style not in parser.hidden_styles, _rows(runs))


def _rows(runs: Iterator[tuple[int, range, list[Cell]]]) -> Iterator[Row]:
    count = 0
    for _, lines, cells in runs:
        check_rows(count := count + len(lines))
        yield from zip(lines, itertools.repeat(cells))


class _Parser:
    def __init__(self) -> None:
        self.sheets: list[tuple[str, str | None]] = []
        self.hidden_styles: set[str] = set()
        self.finished: list[tuple[int, range, list[Cell]]] = []
        self.style = ""
        self.lines, self.column = range(1, 1), 0
        self.cells: list[Cell] = []
        self.attributes: dict[str, str] = {}
        self.text: list[str] = []
        self.asides = 0
        self.cells_above = 0

    def runs(self, archive: zipfile.ZipFile) -> Iterator[tuple[int, range, list[Cell]]]:
        """Each run of equal rows: its sheet's number, its lines and its cells."""
        for _ in parse(archive, "content.xml", self._start, self.text, self._end):
            yield from self.finished
            self.finished.clear()

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.asides or tag in ASIDES:
            self.asides += tag in ASIDES
        elif tag in CELL_TAGS:
            self.attributes = attributes
            self.text.clear()
        elif tag in ("text:p", "text:s", "text:tab", "text:line-break"):
            self.text.append(" ")
        elif tag == "table:table-row":
            repeats = _repeats(attributes, "table:number-rows-repeated")
            self.lines = range(self.lines.stop, self.lines.stop + repeats)
            self.column, self.cells = 0, []
        elif tag == "table:table":
            self.sheets.append(
                (attributes.get("table:name", ""), attributes.get("table:style-name"))
            )
            self.finished.append((len(self.sheets) - 1, range(0), []))
            self.lines, self.cells_above = range(1, 1), 0
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def _end(self, tag: str) -> None:
        if self.asides:
            self.asides -= tag in ASIDES
            self.text.clear()
        elif tag in CELL_TAGS:
            first = self.column
            self.column += _repeats(self.attributes, "table:number-columns-repeated")
            if (cell := _cell(self.attributes, "".join(self.text).strip())) != "":
                # Empty rows cost nothing, so one stray cell far below does no harm.
                span = self.cells_above + max(len(self.lines), 1) * self.column
                _common.check_span(span, self.lines.stop - 1, self.column)
                place(self.cells, first, cell)
                self.cells += [cell] * (self.column - first - 1)
        elif tag == "table:table-row" and self.cells:
            self.finished.append((len(self.sheets) - 1, self.lines, self.cells))
            self.cells_above += len(self.lines) * len(self.cells)


def _repeats(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


def _cell(attributes: dict[str, str], shown: str) -> Cell:
    # Some programs store an error as the number 0. A narrow column shows any number as ###.
    if shown == "#N/A" or (shown.strip("#") and SHEET_ERROR.fullmatch(shown)):
        return shown
    if "office:value" in attributes:
        return float(attributes["office:value"])
    if time := attributes.get("office:time-value"):
        length = read_as(time.removeprefix("-"), ".")
        sign = -1 if time.startswith("-") else 1
        return duration_text(sign * length.value, True) if length else time
    stored = attributes.get("office:date-value") or attributes.get("office:boolean-value")
    text = stored or attributes.get("office:string-value") or shown
    is_unworked = "table:formula" in attributes and "office:value-type" not in attributes
    return text[: _common.LONGEST_TEXT] or (_common.NO_STORED_VALUE if is_unworked else "")
