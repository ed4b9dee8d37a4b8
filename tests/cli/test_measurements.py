"""Reading censored cells, suffixes, durations, tallies and timestamps."""

import io
import json
from math import inf

import numpy as np
import pytest
from data_files import left_out, lines, read, xlsx

from randlab.cli import _account
from randlab.cli.reading import ReadError

PLAIN = [12.5, 40, 7.25, 19]


def npy(array):
    np.save(buffer := io.BytesIO(), np.array(array))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("cell", "lower", "upper", "inclusive"),
    [
        ("6+", 6, inf, True),
        ("6 +", 6, inf, True),
        (">6", 6, inf, False),
        ("> 300", 300, inf, False),
        (">=6", 6, inf, True),
        ("≥ 6.5", 6.5, inf, True),
        ("＞6", 6, inf, False),
        ("6 or more", 6, inf, True),
        ("More than 6", 6, inf, False),
        ("1.5K+", 1500, inf, True),
        ("<0.5", -inf, 0.5, False),
        ("<1e-3", -inf, 0.001, False),
        ("<-2", -inf, -2, False),
        ("≤2", -inf, 2, True),
        ("under 5", -inf, 5, False),
        ("10-20", 10, 20, True),
        ("10 – 20", 10, 20, True),
        ("1.5 to 2", 1.5, 2, True),
        ("10-20K", 10_000, 20_000, True),
        ("500-1K", 500, 1000, True),
    ],
)
@pytest.mark.parametrize("place", [0, 2, 4])
@pytest.mark.parametrize("prefix", ["", "a,"])
def test_a_censored_cell_gives_its_bounds(cell, lower, upper, inclusive, place, prefix):
    cells = ["x", *PLAIN[:place], cell, *PLAIN[place:]]
    column = read(lines(*(f"{prefix}{each}" for each in cells)))
    assert column.name == "x"
    assert column.lower.tolist() == [*PLAIN[:place], lower, *PLAIN[place:]]
    assert column.upper.tolist() == [*PLAIN[:place], upper, *PLAIN[place:]]
    assert column.inclusive[place] == inclusive


@pytest.mark.parametrize("header", [[], ["hours"]])
@pytest.mark.parametrize("cell", ["6+", ">6"])
@pytest.mark.parametrize("form", ["column", "numbered", "xlsx", "reversed"])
def test_censored_cells_may_be_most_of_a_column(header, cell, form):
    cells = [1, 2, 3, 4, 5, *[cell] * 100]
    content = {
        "column": lines(*header, *cells),
        "numbered": lines(
            *(f"unit,{h}" for h in header), *(f"{i},{c}" for i, c in enumerate(cells))
        ),
        "xlsx": xlsx([each] for each in header + cells),
        "reversed": lines(*header, *cells[::-1]),
    }[form]
    column = read(content)
    assert sorted(column.lower) == [1, 2, 3, 4, 5, *[6] * 100]
    assert sorted(column.upper) == [1, 2, 3, 4, 5, *[inf] * 100]


@pytest.mark.parametrize("name", ["E", "status", "is_censored", "Event observed", "delta", "died"])
@pytest.mark.parametrize("flags", ["1 0", "TRUE FALSE", "yes no", "1.0 0.0", "dead alive"])
@pytest.mark.parametrize("column", [None, "time"])
def test_a_column_of_censoring_flags_stops_the_reader_until_it_is_explained(name, flags, column):
    yes, no = flags.split()
    text = f"time,{name}\n5.5,{yes}\n9,{no}\n2.5,{yes}\n8,{no}\n"
    with pytest.raises(ReadError, match=f"pass --event '{name}' if 1 is a failure, or --censored"):
        read(text, column=column)
    assert read(text, column=column, event=name).upper.tolist() == [5.5, inf, 2.5, inf]
    opposite = [5.5, inf, 2.5, inf] if yes == "dead" else [inf, 9, inf, 8]
    assert read(text, column=column, censored=name).upper.tolist() == opposite
    assert read(text, column="time", event="none").lower is None


def test_other_columns_that_may_be_flags_are_pointed_out():
    for header, flags in (("time,male", "10"), ("time,status", "AB")):
        rows = (f"{time},{flags[i % 2]}" for i, time in enumerate(PLAIN * 2))
        (note,) = read(lines(header, *rows), column="time").notes
        assert "is not used. If it flags censoring, pass --event" in note


def test_flags_with_counts_and_in_a_workbook():
    column = read("t,E,n\n5.5,1,3\n9,0,4\n2.5,1,1\n", event="E", counts="n")
    assert (column.upper.tolist(), column.counts.tolist()) == ([5.5, inf, 2.5], [3, 4, 1])
    book = xlsx([["t", "E"], [5.5, True], [9, False], [3, 1]])
    assert read(book, event="E").upper.tolist() == [5.5, inf, 3]


@pytest.mark.parametrize("flag", ["2", "", "maybe"])
def test_a_flag_that_is_none(flag):
    with pytest.raises(ReadError, match=f"a flag is 1 or 0, or yes or no, not '{flag}' on line 3"):
        read(f"t,E\n5.5,1\n9,{flag}\n2.5,0\n", event="E")


@pytest.mark.parametrize("name", ["rownames", "row.names", "row_numbers", "ids", "rows"])
def test_rs_row_names_are_not_values(name):
    assert read(f"{name},hours\n1,3\n2,5\n3,7\n").values.tolist() == [3, 5, 7]


@pytest.mark.parametrize(
    "text",
    [
        "city       wait\nNew York   12.5\nBoston      3.0\nLos Alamos  4.1\nReno        7.7\n",
        "city    mean wait\nAustin       12.5\nBoston        3.0\nReno          7.7\n",
    ],
)
def test_columns_of_fixed_width_with_spaces_in_cells_are_named(text):
    with pytest.raises(ReadError, match="columns of fixed width, with spaces inside cells") as stop:
        read(text)
    assert "--delimiter" not in str(stop.value)


def test_bounds_follow_the_decimal_mark_and_the_unit():
    assert read("x;y\n<0,5;a\n1,25;b\n>1.000;c\n").lower.tolist() == [-inf, 1.25, 1000]
    assert read(lines("t", "4m 47s", ">5 min", "1h+")).lower.tolist() == [287, 300, 3600]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1.2K", "950", "3.4M", "12K", "870", "640"], [1200, 950, 3.4e6, 12_000, 870, 640]),
        (["$3.4M", "$950K", "$1.1B", "-$2k"], [3.4e6, 950e3, 1.1e9, -2000]),
        (["£3.4m", "£1.1bn", "£500"], [3.4e6, 1.1e9, 500]),
        (["1.1m", "12k", "950"], [1.1e6, 12_000, 950]),
        (["1,2K", "950", "3,4M"], [1200, 950, 3.4e6]),
        (["1.2 million", "3 thousand"], [1.2e6, 3000]),
        (["1.5 m", "2 m", "0.25 m"], [1.5, 2, 0.25]),
        (["1.5 MB", "2 MB"], [1.5, 2]),
        (["4m 47s", "47s", "5m", "1h 2m", "1h2m3.5s"], [287, 47, 300, 3720, 3723.5]),
        (["4 min 47 sec", "2 hours, 5 minutes", "0"], [287, 7500, 0]),
        (["90 s", "2 min", "1.1 h", "250 ms"], [90, 120, 3960, 0.25]),
        (["4m 47s", "12m 30s"], [287, 750]),
        (["2 weeks", "3 days", "1 day"], [1_209_600, 259_200, 86_400]),
        (["PT4M47S", "P1DT6H", "PT0.5S"], [287, 108_000, 0.5]),
        (["1 day, 6:00:00", "0:04:47", "2 days, 0:00:01"], [108_000, 287, 172_801]),
        (["0 days 00:04:47", "1 days 06:00:00"], [287, 108_000]),
        (["4:47", "1:02:03", "12:30"], [287, 3723, 750]),
        (["4:47", "1:02:03", "1:10:00", "2:00:00"], [287, 3723, 4200, 7200]),
        (["4:47.5", "3:59.25"], [287.5, 239.25]),
        (["0:00:07", "0:01:30", "0:04:47"], [7, 90, 287]),
        (["1:00:00", "5:00:00", "30:00:00"], [3600, 18_000, 108_000]),
    ],
)
@pytest.mark.parametrize("row", ["{}", "a;{}", 'a,"{}"'])
def test_suffixes_and_durations(cells, values, row):
    column = read(lines(*map(row.format, ["views", *cells])))
    assert (column.name, column.values.tolist(), column.left_out) == ("views", values, [])


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["4m 47s"], [287]),
        (["4m 47s", "12m 30s"], [287, 750]),
        (["4m 47s", "58s", "12s"], [287, 58, 12]),
        (["4:47", "1:02:03", "1:10:00"], [287, 3723, 4200]),
        (["1.2K", "950", "870"], [1200, 950, 870]),
    ],
)
def test_a_first_cell_in_such_notation_is_no_header(cells, values):
    assert read(lines(*cells)).values.tolist() == values


def test_a_suffix_says_how_coarsely_a_value_is_rounded():
    assert read(lines("1.2K", 950, "3.4M", "12K")).resolution.tolist() == [100, 1, 1e5, 1000]


@pytest.mark.parametrize("row", ["{1}", "{0},{1}", "site {0},{1}", "{0}{0},{1}"])
def test_two_fields_may_be_minutes_or_hours(row):
    content = lines(
        *(row.format(i or "", c) for i, c in enumerate(["took", "4:47", "0:30", "12:05", "3:00"]))
    )
    with pytest.raises(ReadError, match="'4:47' on line 2 may be m:ss or h:mm; pass --time-format"):
        read(content)
    assert read(content, time_format="m:ss").values.tolist() == [287, 30, 725, 180]
    assert read(content, time_format="h:mm").values.tolist() == [17_220, 1800, 43_500, 10_800]
    assert read(content.replace("took", "took (mm:ss)")).values.tolist() == [287, 30, 725, 180]


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("site,<5,65+\na,1.5,2.5\nb,3,7\n", {"65+": [2.5, 7]}),
        ("site,0-4,5-9\na,1.5,2.5\nb,3,7\n", {"5-9": [2.5, 7]}),
        ("site,30d\na,2.5\nb,7\n", {None: [2.5, 7]}),
        ("name,5K\na,21.5\nb,27\n", {"5K": [21.5, 27]}),
        ("Sales\n2023-2024\n2.5\n7\n", {None: [2.5, 7]}),
        ("net,x\n4G,2.5\n5G,7\n3G,1\n", {None: [2.5, 7, 1]}),
        ("age,x\n18-24,2.5\n65+,7\n18-24,1\n", {None: [2.5, 7, 1]}),
        ("at,x\n8:15,2.5\n7:10,7\n9:00,1\n", {None: [2.5, 7, 1]}),
        ("08:15,5\n08:10,7\n09:00,1\n", {None: [5, 7, 1]}),
        ("2026-03-02 08:00:02,15\n2026-03-02 08:00:09,7\n", {None: [15, 7]}),
        ("day, took\nMar 1, 0:09:00\nMar 2, 0:03:52\n", {None: [540, 232]}),
        ("day took\n1/3/2024 0:01:39\n2/3/2024 0:01:19\n", {None: [99, 79]}),
        ("8:05;7\n8:15;3\n8:25;4\n", {None: [7, 3, 4]}),
        ("12A,9.5\n5b,2\n3B,7\n5b,1\n", {None: [9.5, 2, 7, 1]}),
        ("Rows,2\n\nsize,x\n<5,2.5\n>5,7\n", {None: [2.5, 7]}),
        ("day,count\n1,109\n2,65\n3,22\n4,3\n", {None: [109, 65, 22, 3]}),
        ("machine,faults\n1,4\n2,9\n3,2\n4,8\n5,1\n", {None: [4, 9, 2, 8, 1]}),
        ("site,count\na,109\nb,65\nc,22\n", {None: [109, 65, 22]}),
    ],
)
def test_names_and_labels_that_look_like_measurements(content, values):
    assert {name: read(content, column=name).values.tolist() for name in values} == values


TAILS = [
    "timeout",
    "Timed out",
    "DNF",
    "ND",
    "<LOD",
    ">max",
    "too high",
    "1.2X",
    "300*",
    "9 lakh",
    "10^6",
]


@pytest.mark.parametrize("cells", [*([c] for c in TAILS), ["gave up"] * 3, ["inf"] * 2], ids=str)
@pytest.mark.parametrize("place", [0, 4])
def test_cells_that_may_be_one_tail_stop_the_reading(cells, place):
    content = lines("x", *PLAIN[:place], *cells, *PLAIN[place:])
    with pytest.raises(ReadError, match=f"on line {place + 2} .*largest or smallest.*--missing"):
        read(content)
    column = read(content, missing=[cells[0]])
    assert (column.values.tolist(), left_out(column)) == (PLAIN, {"marked missing": len(cells)})


def test_missing_takes_patterns_and_codes():
    content = lines("x", 1.5, "-999", "1.2X", 7, "30X", "-999.0")
    assert read(content, missing=["*x", "-999"]).values.tolist() == [1.5, 7]
    assert read(content, missing=["*"]).values.tolist() == [1.5, -999, 7, -999]
    assert read(npy([1.5, -999, 7]), missing=["-999"]).values.tolist() == [1.5, 7]


def test_slips_and_repeated_headers_do_not_stop_it():
    column = read(lines(*["x", 1.5, "unknown", 7] * 4, "12..5", "oops", "(8 rows)"))
    assert (column.values.size, left_out(column)) == (8, {"not a number": 10})


def test_the_account_shows_the_first_few_cells_left_out(capsys):
    column = read("site,x\na,1.5\nb,NA\nc,>7\nd,n/a\ne,\nf,null\ng,none\nh,<1\n")
    _account.describe(column)
    assert capsys.readouterr().out.splitlines() == [
        "Read 3 values from 'x'; left out 5.",
        "  4 marked missing, first on line 3: 'NA'; then line 5: 'n/a', line 7: 'null'",
        "  1 empty, first on line 6",
        "Censored values: 1 above a bound, 1 below a bound.",
    ]
    found = json.loads(json.dumps(_account.as_dict("x.csv", column)))
    assert found["censored"] == {"right": 1, "left": 1, "interval": 0}
    assert found["left_out"][0].items() >= {"count": 4, "line": 3, "text": "NA"}.items()


def test_a_quoted_empty_cell_in_one_column_is_counted():
    assert left_out(read('x\n1.5\n""\n\n2.5\n')) == {"empty": 1}


KICKS = [(0, 109), (1, 65), (2, 22), (3, 3), (4, 1)]
ROWS = lines(*(f"{value},{count}" for value, count in KICKS))
TALLIES = {
    "named": ("deaths,count\n" + ROWS, "count"),
    "other names": ("deaths,corps years\n" + ROWS, "corps years"),
    "n and frequency": ("n,Frequency\n" + ROWS, "frequency"),
    "with shares": (lines("deaths,count,%", *(f"{v},{c},{c / 2}" for v, c in KICKS)), "count"),
    "no header": (ROWS.replace(",", "\t"), "2"),
    "counts first": (lines("n,deaths", *(f"{c},{v}" for v, c in KICKS)), "n"),
    "total": ("deaths,count\n" + ROWS + "5,0\n6,\nTotal,200\n", "count"),
    "commas, no header": (ROWS, "2"),
    "uniq -c": (lines(*(f"{c:7} {v}" for v, c in KICKS)), "1"),
    "R": (lines('"","Var1","Freq"', *(f'"{v + 1}","{v}",{c}' for v, c in KICKS)), "Freq"),
    "xlsx": (xlsx([("deaths", "count"), *KICKS]), "count"),
}


@pytest.mark.parametrize(("content", "name"), TALLIES.values(), ids=TALLIES)
def test_a_tally_is_offered_and_read(content, name):
    with pytest.raises(ReadError, match="pass --counts"):
        read(content)
    column = read(content, counts=name)
    assert (list(zip(column.values, column.counts, strict=True)), column.size) == (KICKS, 200)


@pytest.mark.parametrize(
    "content",
    [
        "children,families\n0,30\n1,80\n2,95\n3,70\n4,40\n",
        "accidents,days\n1,30\n2,20\n3,9\n4,3\n7,1\n",
        "size;count\n1,5;1.090\n2,5;650\n",
    ],
)
def test_other_tallies_are_offered(content):
    with pytest.raises(ReadError, match="pass --counts"):
        read(content)


def test_the_columns_of_a_tally_can_be_chosen():
    content = "deaths,count\n" + ROWS
    assert read(content, column="count").values.tolist() == [109, 65, 22, 3, 1]
    assert read(content, exact=True).values.tolist() == [109, 65, 22, 3, 1]
    with pytest.raises(ReadError, match="pass --counts 'count'"):
        read(content, column="deaths")
    assert read(npy(KICKS), counts="2").counts.tolist() == [109, 65, 22, 3, 1]


@pytest.mark.parametrize(
    ("classes", "lower", "upper"),
    [
        (["0", "1", "2", "3+"], [0, 1, 2, 3], [0, 1, 2, inf]),
        (["0-10", "10-20", "20-30", ">30"], [0, 10, 20, 30], [10, 20, 30, inf]),
        (["<10", "10-19", "20-29", "30+"], [-inf, 9.5, 19.5, 29.5], [9.5, 19.5, 29.5, inf]),
        (['"(0, 1]"', '"(1, 2.5]"', '"(2.5, 4]"', '"(4, 9]"'], [0, 1, 2.5, 4], [1, 2.5, 4, 9]),
    ],
)
def test_a_tally_of_classes(classes, lower, upper):
    content = lines("size,count", *map("{},{}".format, classes, [5, 30, 12, 2]))
    with pytest.raises(ReadError, match="pass --counts 'count'"):
        read(content)
    column = read(content, counts="count")
    assert (column.lower.tolist(), column.upper.tolist(), column.size) == (lower, upper, 49)


GAPS = [73, 0, 3525.0, 86_400 * 11]
TIMES = np.datetime64("2026-03-02T11:59:02") + np.cumsum([0, *GAPS]).astype("m8[s]")
MOMENTS = TIMES.tolist()


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%Y-%m-%d %H:%M:%S +0100",
        "%Y-%m-%d %H:%M:%S UTC",
        "%Y/%m/%d %H:%M:%S",
        "%d/%m/%Y %H:%M:%S",
        "%m/%d/%y %I:%M:%S %p",
        "%d.%m.%Y %H:%M:%S",
        "%d %b %Y %H:%M:%S",
        "%d-%b-%y %H:%M:%S",
        "%B %d, %Y %I:%M:%S %p",
        "%a, %d %b %Y %H:%M:%S GMT",
        "%a %b %d %H:%M:%S %Y",
        "%b %d %H:%M:%S",
        "[%d/%b/%Y:%H:%M:%S -0700]",
        "%Y-%m-%d;%H:%M:%S",
    ],
)
@pytest.mark.parametrize("row", ["{1}", "{0};{1};Bern"])
@pytest.mark.parametrize("has_header", [False, True])
def test_gaps_are_offered_and_read(form, row, has_header):
    header = [row.format("id", "day;at" if ";" in form else "arrival time")] * has_header
    content = lines(*header, *(row.format(i, t.strftime(form)) for i, t in enumerate(MOMENTS)))
    with pytest.raises(ReadError, match="pass --gaps"):
        read(content)
    column = read(content, gaps=True)
    assert (column.values.tolist(), column.unit, column.left_out) == (GAPS, "seconds", [])


@pytest.mark.parametrize(
    ("content", "options", "gaps"),
    [
        (lines("08:00:02", "08:01:15", "08:05:00"), {}, [73, 225]),
        (lines("at", "8:00", "8:05", "9:30"), {}, [300, 5100]),
        (lines("at", "8:00", "8:05", "9:30"), {"time_format": "m:ss"}, [5, 85]),
        (lines("11:59 AM", "12:01 PM", "1:00 pm"), {}, [120, 3540]),
        (lines("23:59:00", "23:59:50", "00:00:10"), {}, [50, 20]),
        (lines("00:00:10", "23:59:50", "23:59:00"), {}, [20, 50]),
        (lines(*MOMENTS[::-1]), {}, GAPS[::-1]),
        (lines(*MOMENTS[2:], *MOMENTS[:2]), {}, GAPS),
        (lines("at", *MOMENTS[:2], "NA", *MOMENTS[2:]), {}, [73, *GAPS[2:]]),
        (lines("at", *MOMENTS[:2], "at", *MOMENTS[2:]), {}, GAPS),
        (lines(*(f"{t} {x}" for t, x in zip(MOMENTS, [5, 1, 9, 2, 4], strict=True))), {}, GAPS),
        (lines("2026-03-29T01:59:00+01:00", "2026-03-29T03:01:00+02:00"), {}, [120]),
        (lines("2026-03-02 08:00:02,100", "2026-03-02 08:00:02,350"), {}, [0.25]),
        (lines("20260302T080002Z", "20260302T080102Z"), {}, [60]),
        (lines("day", 20260228, 20260301, 20260305), {}, [86_400, 345_600]),
        (xlsx([[20260302085900], [20260302090102]]), {}, [122]),
        (lines("2026-03-02", "2026-03-05"), {}, [259_200]),
        (lines("01/02/2026 08:00", "01/02/2026 08:05"), {}, [300]),
        (lines("01/02/2026", "01/03/2026"), {"time_format": "mdy"}, [86_400]),
        (lines("01/02/2026", "01/03/2026"), {"time_format": "dmy"}, [86_400 * 28]),
        (lines("t", 1772438402.1, 1772438402.4, 1772438403), {}, [0.3, 0.6]),
        ("t,x\n0.1,5\n0.3,2\n0.7,9\n1.0,1\n1.5,4\n", {}, [0.2, 0.4, 0.3, 0.5]),
        ("in,out\n08:00:02,08:10:00\n08:01:15,08:12:00\n", {"column": "out"}, [120]),
        (xlsx([["at"], *([t] for t in MOMENTS)]), {}, GAPS),
        (xlsx([[t.date(), t.time()] for t in MOMENTS]), {}, GAPS),
        (npy(TIMES), {}, GAPS),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_gaps(content, options, gaps):
    assert read(content, gaps=True, **options).values.tolist() == gaps


def test_times_of_day_in_order_are_not_taken_for_durations():
    content = lines("08:00:02", "08:01:15", "08:05:00")
    with pytest.raises(ReadError, match=r"pass --gaps .* or --time-format seconds"):
        read(content)
    assert read(content, time_format="seconds").values.tolist() == [28_802, 28_875, 29_100]
    shifts = [f"{hour}:{minute}:00" for hour in range(10, 18) for minute in (10, 40)] * 3
    for cells in (shifts, shifts[::-1], range(1772438402, 1772439402, 77)):
        with pytest.raises(ReadError, match="pass --gaps"):
            read(lines(*cells))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (lines("x", *PLAIN, "**>90**"), {}, "on line 6 cannot be read"),
        (lines("x", *PLAIN * 9, "\x1b[31m>90\x1b[0m"), {}, "on line 38 cannot be read"),
        ("4:47", {}, "may be m:ss or h:mm"),
        (lines("x", *PLAIN * 30, "~300", "~400", "~500"), {}, "'~300' on line 122 and 2 like it"),
        (lines("service start", "08:00:02", "08:01:15", "08:03:15"), {}, "pass --gaps"),
        (lines("512B", "1.2KB"), {}, "mixes units"),
        (lines("t", "4m 47s", 12), {}, "mixes units.*--time-format seconds"),
        (lines("x", 0.5, ">0.9"), {"exact": True}, "'>0.9' on line 3 is a bound"),
        (lines("01/02/2026", "01/03/2026"), {"gaps": True}, "--time-format dmy or"),
        (lines("13/02/2026", "14/02/2026", "02/15/2026"), {"gaps": True}, "in another order"),
        (lines("2026-03-02T08:00Z", "2026-03-02T09:00"), {"gaps": True}, "only one has"),
        (lines("16:00:00", "17:00:00", "08:00:00"), {"gaps": True}, "go back at '08:00:00'"),
        (lines("at", MOMENTS[0]), {"gaps": True}, "needs two"),
        ("a,b\n" + lines(*(f"{t},{t}" for t in MOMENTS)), {"gaps": True}, "several columns"),
        ("x,n\n1,2.5\n2,3\n", {"counts": "n"}, "whole number from 0 up, not '2.5' on line 2"),
        ("x,n\n1,-2\n2,3\n", {"counts": "n"}, "whole number from 0 up"),
        ("x,n\n1,2\n2,NA\n3,1\n", {"counts": "n"}, "not 'NA' on line 3"),
        ("x,n\n1,0\n2,0\n", {"counts": "n"}, "all counts are 0"),
        ("x,n\n1,2\n2,3\nmany,4\n", {"counts": "n"}, "'many' on line 4 cannot be read"),
        ("x,n\n1,2\n2,3\n", {"counts": "n", "column": "n"}, "another of counts"),
        ("x,n\n1,2\n2,3\n", {"counts": "m"}, "no column 'm'"),
        ("x,n\n1,2\n2,3\n", {"counts": "n", "gaps": True}, "together"),
        (npy(TIMES), {}, "--gaps"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_doubts_are_named(content, options, message):
    with pytest.raises(ReadError, match=message):
        read(content, **options)
