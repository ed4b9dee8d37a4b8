"""Reading xlsx, xls and ods, as other libraries write them."""

import datetime
import io
import sys
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt
from data_files import archive, left_out, read, saved, with_member, xlsx
from odf import office, opendocument, style, table, text
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from randlab.cli.reading import ReadError

HOUR = datetime.timedelta(hours=1)
ERRORS = ("#DIV/0!", "#N/A")


def xls(rows, number_format=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            shown = "yyyy-mm-dd h:mm:ss" if isinstance(value, datetime.datetime) else number_format
            if value in ERRORS:
                sheet.row(i).set_cell_error(j, value.rstrip("!") + "!")
            elif value is not None:
                number = value / (24 * HOUR) if isinstance(value, datetime.timedelta) else value
                sheet.write(i, j, number, xlwt.easyxf(num_format_str=shown))
    return saved(book)


def ods_cell(value, **attributes):
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        time = f"PT{minutes // 60:02.0f}H{minutes % 60:02.0f}M{seconds:g}S"
        attributes |= {"valuetype": "time", "timevalue": time}
    elif isinstance(value, datetime.datetime):
        attributes |= {"valuetype": "date", "datevalue": value.isoformat()}
    elif isinstance(value, int | float):
        attributes |= {"valuetype": "float", "value": value}
    elif value in ERRORS:
        attributes |= {"valuetype": "float", "value": 0, "formula": "of:=1/0"}
    elif value is not None:
        attributes |= {"valuetype": "string"}
    cell = table.TableCell(**attributes)
    if value is not None:
        cell.addElement(text.P(text=str(value)))
    return cell


def ods_row(*cells, **attributes):
    row = table.TableRow(**attributes)
    for cell in cells:
        row.addElement(cell)
    return row


def ods_book(**sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    hidden = style.Style(name="hidden", family="table")
    hidden.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(hidden)
    for name, rows in sheets.items():
        sheet = table.Table(name=name, **({"stylename": hidden} if name == "hidden" else {}))
        for row in rows:
            sheet.addElement(row)
        book.spreadsheet.addElement(sheet)
    book.write(buffer := io.BytesIO())
    return buffer.getvalue()


def ods(rows, number_format=None):
    return ods_book(data=[ods_row(*map(ods_cell, row)) for row in rows])


every_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


@every_format
def test_a_table(write):
    cells = [1.25, "1234.5", -0.375, None, ">300", 7]
    column = read(write([["Times"], [], ["site", "time"], *(["Zürich", cell] for cell in cells)]))
    assert (column.name, column.values.tolist()) == ("time", [1.25, 1234.5, -0.375, 300, 7])
    assert [(entry.count, entry.line) for entry in column.left_out] == [(1, 7)]


@every_format
@pytest.mark.parametrize("beside", [[], ["a"]])
def test_errors_are_counted(write, beside):
    cells = ["x", ERRORS[0], 1.5, ERRORS[1], 2.5, 7, ERRORS[0]]
    column = read(write([*beside, cell] for cell in cells))
    assert (column.values.tolist(), sum(left_out(column).values())) == ([1.5, 2.5, 7], 3)


def test_a_formula_without_a_stored_value_is_counted():
    assert left_out(read(xlsx([["x"], [1.5], ["=A2*2"], [7], ["=A4"]]))) == {"spreadsheet error": 2}
    rows = [ods_row(ods_cell(1.5)), ods_row(ods_cell(None, formula="of:=2")), ods_row(ods_cell(7))]
    assert left_out(read(ods_book(data=rows))) == {"spreadsheet error": 1}


@every_format
@pytest.mark.parametrize("number_format", ["h:mm:ss", "[h]:mm:ss", "h:mm", "mm:ss.0"])
def test_durations_of_a_day_or_more(write, number_format):
    hours = [30, 0.5, 24, 5.25, 100, 2000]
    column = read(write([["t"], *([h * HOUR] for h in hours)], number_format))
    assert (column.values.tolist(), column.left_out) == ([3600 * h for h in hours], [])


@every_format
def test_timestamps(write):
    start = datetime.datetime(2026, 3, 2, 23, 58, 47)
    content = write([["at"], *([start + datetime.timedelta(seconds=s)] for s in (0, 73, 4000))])
    with pytest.raises(ReadError, match="pass --gaps"):
        read(content)
    assert read(content, gaps=True).values.tolist() == [73, 3927]


@pytest.mark.parametrize(
    ("write", "number"), [(xlsx, 1e15), (xlsx, -1e15), (xlsx, 1e308), (xls, -1e15)]
)
def test_an_impossible_date_is_refused_in_one_line(write, number, capfd):
    with pytest.raises(ReadError, match="date"):
        read(write([[46_000], [number]], "yyyy-mm-dd"))
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("shown", ['0.0 "days"', "0.00E+00", "[Red]#,##0.00", r"0\ \m\s", "0%"])
def test_formats_that_are_not_dates(shown):
    assert read(xlsx([[1.5], [7]], shown)).values.tolist() == [1.5, 7]


def test_an_empty_cell_far_away_costs_nothing():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A2"] = 1.5, 7
    book.active.cell(1_048_576, 30).font = Font(bold=True)
    assert read(saved(book)).values.tolist() == [1.5, 7]
    padding = ods_row(ods_cell(None, numbercolumnsrepeated=16_384), numberrowsrepeated=1_048_000)
    rows = [ods_row(ods_cell(1.5)), ods_row(ods_cell(7), numberrowsrepeated=2), padding]
    assert read(ods_book(data=rows)).values.tolist() == [1.5, 7, 7]


def ods_with_stray_cell(line, column):
    stray = ods_row(ods_cell(None, numbercolumnsrepeated=column - 1), ods_cell(3))
    gap = ods_row(ods_cell(None), numberrowsrepeated=line - 5)
    return ods_book(data=[*(ods_row(ods_cell(x)) for x in (1.5, 7, 2, 4)), gap, stray])


def test_a_stray_cell_far_away_is_passed_over():
    assert read(ods_with_stray_cell(6000, 1000)).values.tolist() == [1.5, 7, 2, 4]
    assert read(ods_with_stray_cell(60_000, 1000)).values.tolist() == [1.5, 7, 2, 4]


@pytest.mark.parametrize("repeats", [(10**9, 1), (1, 10**9), (6_000_000, 1)])
def test_a_small_ods_cannot_unfold_without_limit(repeats):
    row = ods_row(ods_cell(1, numbercolumnsrepeated=repeats[1]), numberrowsrepeated=repeats[0])
    with pytest.raises(ReadError, match=r"spans over|more than 5,000,000 rows"):
        read(ods_book(data=[row]))


def test_the_sheets_of_an_ods():
    def rows(*values):
        return [ods_row(ods_cell(value)) for value in values]

    noted = ods_cell("x")
    noted.insertBefore(note := office.Annotation(), noted.firstChild)
    note.addElement(text.P(text="checked"))
    content = ods_book(empty=[], hidden=rows(5, 9), data=[ods_row(noted), *rows(1.5, 7)])
    assert (read(content).name, read(content).values.tolist()) == ("x", [1.5, 7])
    assert read(content, sheet="hidden").values.tolist() == [5, 9]
    with pytest.raises(ReadError, match="the sheets are empty, hidden, data"):
        read(content, sheet="other")


def test_a_long_sheet_of_regular_and_odd_rows():
    start, values = datetime.datetime(2026, 3, 2), [i * i % 977 / 8 for i in range(3000)]
    cells = [*values[:1500], "#N/A", *values[1500:]]
    rows = [[start + i * HOUR, None, cell] for i, cell in enumerate(cells)]
    content = xlsx([["at", None, "x"], *rows])
    column = read(content)
    assert (column.values.tolist(), column.left_out[0].examples) == (values, [(1502, "#N/A")])
    assert read(content, gaps=True).values.tolist() == [3600] * 3000


def test_rich_text_in_a_header():
    name = CellRichText("ti", TextBlock(InlineFont(b=True), "me"))
    assert read(xlsx([[name], [1.5], [7]])).name == "time"


def test_the_xml_of_other_programs():
    """Prefixes, no cell names, indentation, inline strings, and a footer after the cells."""
    cells = [f'<x:c t="inlineStr"><x:is><x:t>{escape(">300")}</x:t></x:is></x:c>']
    cells += ["<x:c>\n <x:f>1+1</x:f>\n <x:v>2</x:v>\n</x:c>", "<x:c t='n'><x:v>1.5E1</x:v></x:c>"]
    rows = "".join(f"<x:row>{cell}</x:row>" for cell in cells)
    sheet = (
        f"<x:worksheet xmlns:x='x'><x:sheetData>{rows}</x:sheetData><x:oddFooter>7</x:oddFooter>"
    )
    content = with_member(xlsx([[1]]), "xl/worksheets/sheet1.xml", sheet + "</x:worksheet>")
    assert read(content).values.tolist() == [300, 2, 15]


@pytest.mark.parametrize(
    "content",
    [
        xls([[1.5], [7]])[:1500],
        ods([[1.5], [7]])[:600],
        archive({"word/document.xml": "<a/>"}),
        archive({"xl/workbook.bin": "none"}),
        archive({"content.xml": '<!DOCTYPE a [<!ENTITY b "bb">]><a>&b;</a>'}),
        with_member(xlsx([[1]]), "xl/worksheets/sheet1.xml", "<worksheet><row r='x'>"),
        with_member(xlsx([[1]]), "xl/worksheets/sheet1.xml", "<a><c t='s'><v>9</v></c></a>"),
    ],
    ids=["xls", "ods", "docx", "xlsb", "entities", "row", "string"],
)
def test_damage_is_named(content):
    with pytest.raises(ReadError, match="damaged"):
        read(content)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_a_stray_cell_in_an_xls_cannot_exhaust_memory():
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    sheet.write(0, 0, 1.5)
    sheet.write(65_535, 255, 7)
    with pytest.raises(ReadError, match="too much memory; delete stray cells"):
        read(saved(book))


def test_a_library_that_cannot_load_is_named(tmp_path, monkeypatch):
    (tmp_path / "python_calamine.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(ReadError, match=r"needs python-calamine, which cannot load.*DLL"):
        read(xls([[1.5], [2.5]]))
