import datetime
import io

import numpy as np
import openpyxl
import pytest

from randlab.cli.reading import Options, ReadError, read_column

VALUES = [1.25, 1234.5, -0.375, 12.125]
CLEAN = "id,site,time\n1,Zürich,1.25\n2,Bern,1234.5\n3,Bern,-0.375\n4,Genève,12.125\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
ONE_COLUMN = "1.25\n1234.5\n-0.375\n12.125\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_column(str(path), Options(**options))

    return read


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


SHEET = [["site", "time"], *(["Bern", value] for value in VALUES)]
NAMED = {
    "clean": CLEAN,
    **{e: CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "mac": CLEAN.replace("\n", "\r").encode("mac-roman"),
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "thousands points": GERMAN.replace("1234", "1.234"),
    "thousands spaces": GERMAN.replace("1234", "1\xa0234").encode("cp1252"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "tabs": GERMAN.replace(";", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": GERMAN.replace(";", " "),
    "declared": "sep=;\n" + GERMAN,
    "title": "Service times, 2024\n\n" + CLEAN,
    "padded title": "Report 7,,\n,,\n" + CLEAN,
    "details": "Samples,4\nOperator,Ana\n\n" + CLEAN,
    "details of the same width": "n,4\n\nsite,time\na,1.25\nb,1234.5\nc,-0.375\nd,12.125\n",
    "comments": "# seed 42\n# 3, 4, 5\n" + CLEAN + "# end\n",
    "groups": "Where,,What\n" + CLEAN,
    "units": CLEAN.replace("time\n", "time\n,,(s)\n"),
    "unit in the name": CLEAN.replace("time", " Time (s) "),
    "blank rows": CLEAN.replace("\n3", "\n\n  \n,,\n3"),
    "total": CLEAN + "Total,,1247.5\nMean,,311.9\n",
    "subtotals": CLEAN.replace("\n3", "\nA total,,1235.75\n3") + "B total,,11.75\n",
    "footnote": CLEAN + "\nSource: the help desk\n",
    "repeated header": CLEAN.replace("\n3", "\n\nid,site,time\n3"),
    "line break in a cell": CLEAN.replace("Zürich", '"Zürich\nWest 2"'),
    "semicolons in a cell": CLEAN.replace("Bern", "a;b").replace("Zürich", "c;d"),
    "typographic minus": CLEAN.replace("-", "−"),
    "accountant's minus": CLEAN.replace("-0.375", "(0.375)"),
    "currency": "time\n$1.25\n$1234.50\n-$0.375\n$12.125\n",
    "unit in each cell": "time\n" + ONE_COLUMN.replace("\n", " ms\n"),
    "markdown": "```\n| id | time |\n|---|--:|\n|1|1.25|\n|2|1234.5|\n|3|-0.375|\n|4|12.125|\n```",
    "R": '"site" "time"\n"1" "a b" 1.25\n"2" "c" 1234.5\n"3" "d" -0.375\n"4" "e" 12.125\n',
    "savetxt": "# id time\n1 1.25\n2 1234.5\n3 -0.375\n4 12.125\n",
    "one column": "time\n" + ONE_COLUMN,
    "one column, title": "Run 7\ntime\n" + ONE_COLUMN,
    "one column, commas": "time\n" + ONE_COLUMN.replace(".", ","),
    "one column, thousands": "time\n" + ONE_COLUMN.replace("1234", "1,234"),
    "xlsx": workbook(data=SHEET),
    "xlsx, notes and title": workbook(notes=[["version", 2]], data=[["Times"], [], *SHEET]),
    "xlsx, offset": workbook(data=[[], *([None, *row] for row in SHEET)]),
    "xlsx, text": workbook(data=[["time"], ["1,25"], ["1.234,5"], [-0.375], [12.125]]),
}
UNNAMED = {
    "one column": ONE_COLUMN,
    "table": CLEAN.partition("\n")[2],
    "title": "Times\n" + GERMAN.partition("\n")[2],
    "one line": ", ".join(map(str, VALUES)),
    "list": str(VALUES),
    "pandas": ",0\n0,1.25\n1,1234.5\n2,-0.375\n3,12.125\n",
    "unlabelled total": ONE_COLUMN + "1247.5\n",
}


@pytest.mark.parametrize("column", [None, "time"])
@pytest.mark.parametrize("content", NAMED.values(), ids=NAMED)
def test_forms_of_one_table(read, content, column):
    found = read(content, column=column)
    assert found.values.tolist() == VALUES
    assert found.name.lower().startswith("time")


@pytest.mark.parametrize("content", UNNAMED.values(), ids=UNNAMED)
def test_forms_without_a_header(read, content):
    assert read(content).values.tolist() == VALUES


@pytest.mark.parametrize(
    ("content", "options", "values"),
    [
        ("a,b\n1,5\n2,7\n4,8\n", {"column": "b"}, [5, 7, 8]),
        ("1,5\n2,7\n4,8\n", {"column": "2"}, [5, 7, 8]),
        ("1,5\n2,7\n4,8\n", {"decimal": ","}, [1.5, 2.7, 4.8]),
        ("1,5\n2,07\n4,8\n", {}, [1.5, 2.07, 4.8]),
        ("1,5\n2\n4,8\n", {}, [1.5, 2, 4.8]),
        ("x\n1,5\n2,7\n4,8\n", {}, [1.5, 2.7, 4.8]),
        ("1,5\n2,7\n3,8\n4,1\n", {}, [5, 7, 8, 1]),
        ('x\n"1,004"\n996\n12\n870\n', {}, [1004, 996, 12, 870]),
        ("x\n1.004\n996\n12\n870\n", {}, [1004, 996, 12, 870]),
        ("15 Jan 2024,15\n16 Jan 2024,25\n18 Jan 2024,2\n", {}, [15, 25, 2]),
        ("name,x\nBob,1.5\nAnn,2.5\nMax,3.5\n", {}, [1.5, 2.5, 3.5]),
        ("name,x\nBob,1.5\nAnn,2.5\nMax,2.5\n", {}, [1.5, 2.5]),
        ("ticket,x\n#101,1.5\n#102,2.5\n#107,7\n", {}, [1.5, 2.5, 7]),
        ("site,PM 2.5\na,1.5\nb,2.5\n", {"column": "pm 2.5"}, [1.5, 2.5]),
        ("id,x\nA7,1.5\n2,2.5\n3,7\n4,8\n", {}, [1.5, 2.5, 7, 8]),
        ("By,Ana\nn,2\n\nsite,x\na,1.5\nb,2.5\nc,7\n", {}, [1.5, 2.5, 7]),
        ("2024-01-01 10:00:00 1.5\n2024-01-01 10:00:05 2.5\n", {}, [1.5, 2.5]),
        ("x\n1.234\n2.500\n", {}, [1.234, 2.5]),
        ("x;y\n1,234;a\n2,500;b\n", {}, [1.234, 2.5]),
        ("x;y\n1.200;0,5\n987;1,5\n", {"column": "x"}, [1200, 987]),
        ('x,y\n"1,200",0.5\n987,1.5\n', {"column": "x"}, [1200, 987]),
        ("x\n1.200\n987\n", {"decimal": ","}, [1200, 987]),
        ("site,2023,2024\na,1.5,2.5\nb,3.5,4.5\nc,1,2\n", {"column": "2024"}, [2.5, 4.5, 2]),
        ("year,x\n2001,1999\n2002,2003\n2003,5\n", {}, [1999, 2003, 5]),
        ("grade,x\naverage,1\ngood,7\naverage,2\n", {}, [1, 7, 2]),
        ("x\n1\n2\n1\n4\n", {}, [1, 2, 1, 4]),
        ("start,took\n09:00:00,0:01:30\n09:05:00,0:00:07.5\n", {}, [90, 7.5]),
        ("0.1 0.2\n0.3 0.4\n0.5\n", {"column": "all"}, [0.1, 0.2, 0.3, 0.4, 0.5]),
        ("n;Время\n5;1,5\n3;2,5\n".encode("cp1251"), {"column": "время"}, [1.5, 2.5]),
        ("n,時間\n5,1.5\n3,2.5\n".encode("cp932"), {"column": "時間"}, [1.5, 2.5]),
        (workbook(a=SHEET, b=[[7], [9]]), {"sheet": "B"}, [7, 9]),
        (workbook(a=[[datetime.timedelta(seconds=s)] for s in (90.5, 7)]), {}, [90.5, 7]),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_doubts_that_the_file_or_an_option_settles(read, content, options, values):
    assert read(content, **options).values.tolist() == values


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,5\n2,7\n4,8\n", "'1,5' may be one number or 2; pass --delimiter"),
        ("Zeit, s\n1,5\n2,7\n", "may be one number or 2"),
        ('x\n"1,234"\n"2,500"\n', "'1,234' on line 2 may be 1234 or 1.234; pass --decimal"),
        ("x\n1.200\n987\n", "may be 1.2 or 1200"),
        ("x\n" + "1.234\n" * 50 + '"2,5"\n', "may be 1.234 or 1234"),
        ("a,b\n1.5,2\n0.5,7\n", "several columns hold numbers: 'a', 'b'; choose with --column"),
        ("site,x\na,1,5\nb,2,25\n", "line 2 has 3 cells where the table has 2"),
        ("a b c\nx y 1.5\nx 2.5\nx y 3.5\nx y 7\n", "line 3 has 2 cells"),
        ('site,x\na,1.5\n"b,2.5\nc,3.5\nd,7\n', "never closed"),
        ("x\n1.5 s\n200 ms\n", "mixes units, '1.5 s' on line 2 and '200 ms' on line 3"),
        (CLEAN + "\nid,site,cost\n5,Bern,7\n", "a second table begins on line 7"),
        ("id,x\n1,\n2,\n3,\n4,\n", "just counts the rows"),
        ("a,b\nu,1.5\nv,2.5\n\nc,d\nx,3\n", "a second table begins on line 5"),
        ("", "empty"),
        ("id,time\n", "no numbers"),
        (bytes(range(256)) * 4, "not text"),
        (workbook(a=SHEET, b=SHEET), "several sheets hold numbers: a, b; choose with --sheet"),
        (workbook(a=SHEET)[:900], "damaged"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_what_cannot_be_settled_is_named(read, content, message):
    with pytest.raises(ReadError, match=message):
        read(content)


def test_a_wrong_column_lists_the_right_ones(read):
    with pytest.raises(ReadError, match="no column 'tim'; there are 'id', 'site', 'time'"):
        read(CLEAN, column="tim")
    with pytest.raises(ReadError, match="--column 1 or 2"):
        read("x,x\n1.5,2.5\n", column="x")


def test_cells_left_out_are_counted_by_reason(read):
    cells = ["about 1.5", "2.5", "", "NA", "nan", "inf", "#DIV/0!", "1_0", "3.5", "7", "8", "9"]
    column = read("site,x\n" + "".join(f"a,{cell}\n" for cell in cells) + "Total,30\n")
    assert column.values.tolist() == [2.5, 3.5, 7, 8, 9]
    assert [(entry.reason, entry.count, entry.line) for entry in column.left_out] == [
        ("not a number", 2, 2),
        ("empty", 1, 4),
        ("marked missing", 2, 5),
        ("infinite", 1, 7),
        ("spreadsheet error", 1, 8),
        ("total or summary", 1, 14),
    ]


def test_a_spoilt_first_cell_is_not_taken_for_a_header(read):
    column = read("site,calls\na,about 1004\nb,996\nc,1011\n")
    assert (column.name, column.left_out[0].text) == ("calls", "about 1004")


def test_doubles_are_read_exactly_beyond_the_first_rows(read):
    rng = np.random.default_rng(1)
    values = rng.normal(size=5000) * 10.0 ** rng.integers(-300, 300, size=5000)
    text = "".join(f"{i};{value!r}\n" for i, value in enumerate(values.tolist()))
    assert np.array_equal(read(text).values, values)
    assert np.array_equal(read(text.replace(".", ",")).values, values)


def test_npy(read):
    np.save(buffer := io.BytesIO(), np.array([[1, 2.5], [3, np.nan], [5, 6.5]]))
    column = read(buffer.getvalue(), column="2")
    assert (column.values.tolist(), column.left_out[0].count) == ([2.5, 6.5], 1)
    with pytest.raises(ReadError, match="from 1 to 2"):
        read(buffer.getvalue())


def test_large_files_are_refused_unread(read, tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(256_000_001)
    with pytest.raises(ReadError, match="over 256 MB"):
        read_column(str(tmp_path / "huge"), Options())
    with pytest.raises(ReadError, match="more than 5,000,000 rows"):
        read("1\n" * 5_001_000)
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD5000"] = 1
    book.save(buffer := io.BytesIO())
    with pytest.raises(ReadError, match="spans over 30,000,000 cells"):
        read(buffer.getvalue())
