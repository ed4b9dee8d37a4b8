"""Office Open XML workbooks (ECMA-376)."""

import collections
import datetime
import enum
import functools
import posixpath
import re
import zipfile
from collections.abc import Iterator

from randlab.cli.reading._timestamps import DAY
from randlab.cli.reading._types import Cell, ReadError, Row
from randlab.cli.reading.sheets import _common
from randlab.cli.reading.sheets._common import Sheet, duration_text, parse, place
from randlab.cli.reading.sheets._xlsx_runs import Run, find_run


class Format(enum.Enum):
    DATE = enum.auto()
    TIME = enum.auto()
    DURATION = enum.auto()


BUILT_IN_FORMATS = {
    str(number): kind
    for kind, numbers in {
        Format.DATE: (14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)),
        Format.TIME: (18, 19, 20, 21, 32, 33),
        Format.DURATION: (45, 46, 47),
    }.items()
    for number in numbers
}
# Quoted and escaped characters, padding, and brackets other than the [h] of elapsed time.
LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general')
LONGEST_FORMAT = 255
# More days than this in a cell formatted as a time are a date that the format hides.
MOST_DAYS_IN_A_DURATION = 3653
TAGS_OF_RICH_TEXT = {
    *("t", "r", "rPr", "rFont", "charset", "family", "b", "i", "strike", "outline", "shadow"),
    *("condense", "extend", "color", "sz", "u", "vertAlign", "scheme"),
}
# Stands in for a run of rows, so that they come out in their place among the others.
RUN_TAG = "randlab-run"
ESCAPED_CONTROL = re.compile(r"_x00[01][0-9A-F]_")


def xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[Sheet]:
    book = _Workbook(archive)
    for tag, sheet in book.elements:
        if tag == "sheet":
            key = next((value for name, value in sheet.items() if name.endswith(":id")), "")
            kind, part = book.links[key]
            if kind == "worksheet":
                is_visible = sheet.get("state", "visible") == "visible"
                yield Sheet(sheet["name"], is_visible, _SheetParser(book).rows(part))


class _Workbook:
    """What the sheets share: strings, formats and the day from which dates count."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        main = dict(self._links("").values()).get("officeDocument", "xl/workbook.xml")
        if main not in self.members:
            raise ValueError("it holds no sheets")
        self.elements = self._elements(main)
        self.links = self._links(main)
        parts = dict(self.links.values())
        self.strings = self._strings(parts.get("sharedStrings", "xl/sharedstrings.xml"))
        self.formats = self._formats(parts.get("styles", "xl/styles.xml"))
        is_mac = any(found.get("date1904") in ("1", "true") for _, found in self.elements)
        self.epoch = datetime.datetime(1904, 1, 1) if is_mac else datetime.datetime(1899, 12, 30)

    def _elements(self, part: str) -> list[tuple[str, dict[str, str]]]:
        """The tags and attributes of a small part, which may be absent."""
        found: list[tuple[str, dict[str, str]]] = []
        if part in self.members:
            name = self.members[part]
            list(parse(self.archive, name, lambda tag, rest: found.append((_local(tag), rest))))
        return found

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        return {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/").lower(),
            )
            for tag, link in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"))
            if tag == "Relationship"
        }

    def _strings(self, part: str) -> list[str]:
        strings: list[str] = []
        text: list[str] = []
        is_open = False

        def start(tag: str, _: dict[str, str]) -> None:
            nonlocal is_open
            # A string's pronunciation, rPh, follows its text.
            if (tag := _local(tag)) in ("si", "rPh"):
                if is_open:
                    strings.append(_string(text))
                is_open = tag == "si"
                text.clear()

        if part in self.members:
            list(parse(self.archive, self.members[part], start, text))
        start("si", {})
        return strings

    def _formats(self, part: str) -> dict[str, Format]:
        """The styles that show a number as a date or a time."""
        kinds: dict[str, Format | None] = dict(BUILT_IN_FORMATS)
        styles: list[str] = []
        section = ""
        for tag, found in self._elements(part):
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                kinds[found["numFmtId"]] = _format(found.get("formatCode", ""))
            elif (section, tag) == ("cellXfs", "xf"):
                styles.append(found.get("numFmtId", ""))
        return {str(i): kind for i, number in enumerate(styles) if (kind := kinds.get(number))}


class _SheetParser:
    """Handles opening tags alone, for speed: a cell ends where the next cell or row begins."""

    def __init__(self, book: _Workbook) -> None:
        self.book = book
        self.finished: list[Row] = []
        self.line, self.column = 0, -1
        self.cells: list[Cell] = []
        self.attributes: dict[str, str] | None = None
        self.text: list[str] = []
        self.has_value = self.has_formula = False
        self.runs: collections.deque[Run] = collections.deque()

    def rows(self, part: str) -> Iterator[Row]:
        name = self.book.members[part]
        for _ in parse(self.book.archive, name, self._start, self.text, shorten=self._take_run):
            yield from self.finished
            self.finished.clear()
        self._start("row", {})
        yield from self.finished

    def _take_run(self, chunk: bytes) -> bytes:
        if not (run := find_run(chunk)):
            return chunk
        self.runs.append(run)
        return chunk[: run.start] + f"<{RUN_TAG}/>".encode() + chunk[run.end :]

    def _add_run(self, run: Run) -> None:
        columns = [(_column(letters), attributes) for letters, attributes in run.columns]
        for line, *texts in run.rows:
            self._begin_row(int(line))
            for (self.column, attributes), text in zip(columns, texts, strict=True):
                if (cell := self._cell(text, attributes)) != "":
                    place(self.cells, self.column, cell)

    def _begin_row(self, line: int) -> None:
        if self.cells:
            _common.check_span(max(self.line, 1) * len(self.cells), self.line, len(self.cells))
            self.finished.append((self.line, self.cells))
        self.line, self.column, self.cells = line, -1, []

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "v" or tag == "is":
            self.text.clear()
            self.has_value = True
        elif tag == "c":
            if self.attributes is not None:
                self._end_cell(self.attributes)
            self.attributes = attributes
            name = attributes.get("r")
            self.column = _column(name.rstrip("0123456789")) if name else self.column + 1
        elif ":" in tag:
            self._start(_local(tag), attributes)
        elif tag == RUN_TAG:
            self._start("row", {})
            self._add_run(self.runs.popleft())
        elif tag == "f" and not self.has_value:
            self.has_formula = True
        elif tag not in TAGS_OF_RICH_TEXT:
            if self.attributes is not None:
                self._end_cell(self.attributes)
            if tag == "row":
                self._begin_row(int(attributes.get("r", self.line + 1)))

    def _end_cell(self, attributes: dict[str, str]) -> None:
        if self.has_value and (text := "".join(self.text).strip()):
            cell = self._cell(text, attributes)
        else:
            # A formula whose result is an empty string does have a stored value.
            is_worked = self.has_value and attributes.get("t") == "str"
            cell = _common.NO_STORED_VALUE if self.has_formula and not is_worked else ""
        self.attributes, self.has_value, self.has_formula = None, False, False
        if cell != "":
            place(self.cells, self.column, cell)

    def _cell(self, text: str, attributes: dict[str, str]) -> Cell:
        kind = attributes.get("t", "n")
        if kind == "s":
            return self.book.strings[int(text)]
        if kind != "n":
            return str(text != "0") if kind == "b" else _string([text])
        try:
            number = float(text)
        except ValueError:
            return text
        shown_as = self.book.formats.get(attributes.get("s", "0"))
        return self._time(number, shown_as) if shown_as else number

    def _time(self, number: float, kind: Format) -> str:
        try:
            is_short = abs(number) < MOST_DAYS_IN_A_DURATION
            if 0 <= number < 1 or kind == Format.DURATION or (kind == Format.TIME and is_short):
                return duration_text(DAY * number, kind != Format.DURATION)
            since = datetime.timedelta(milliseconds=round(1000 * DAY * number))
            return str(self.book.epoch + since).removesuffix(" 00:00:00")
        except (OverflowError, ValueError):
            raise ReadError(
                f"row {self.line}, column {self.column + 1} is formatted as a date or time, but "
                f"{number:g} is none; correct the cell or format it as a number"
            ) from None


def _format(code: str) -> Format | None:
    code = LITERALS.sub("", code[:LONGEST_FORMAT].lower()).partition(";")[0]
    if "[" in code or ("s" in code and not re.search("[ydh]", code)):
        return Format.DURATION
    if "h" in code and "y" not in code:
        return Format.TIME
    return Format.DATE if re.search("[ymd]", code) else None


def _string(pieces: list[str]) -> str:
    return ESCAPED_CONTROL.sub(" ", "".join(pieces).strip()[: _common.LONGEST_TEXT])


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


@functools.lru_cache(maxsize=2**14)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"no column is called '{letters[:10]}'")
    return sum(26**i * (int(letter, 36) - 9) for i, letter in enumerate(letters[::-1])) - 1
