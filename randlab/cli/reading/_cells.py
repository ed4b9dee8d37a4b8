"""One cell as a number, under either decimal mark."""

import functools
import math
import re
from typing import NamedTuple

from randlab.cli.reading._types import Cell

# Full-width forms, typographic signs, the spaces that group digits, and invisible characters.
PLAIN_FORMS = (
    {0xFF01 + i: 0x21 + i for i in range(94)}
    | dict.fromkeys(map(ord, "−–‑"), ord("-"))
    | dict.fromkeys(map(ord, "\xa0\u2007\u2009\u202f\u3000"), ord(" "))
    | {ord("’"): ord("'")}
    | dict.fromkeys(map(ord, "\0\x1a\u200b\u200e\u200f\ufeff"))
)
SWAP_MARKS = str.maketrans(".,", ",.")
CURRENCY = r"[$€£¥₹]|USD|EUR|GBP|CHF"
UNIT = (
    rf"{CURRENCY}|%|°[CF]?|[nµμum]?s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|days?"
    r"|[nµμumck]?m|[mk]?g|lbs?|m?[lL]|[kMG]?Hz|[kKMG]i?B"
)
AMOUNT = re.compile(
    rf"(?P<sign>[+-]?)(?:(?P<before>{CURRENCY}) ?(?P<inner>-?))?"
    r"(?P<digits>[\d.,](?:[\d.,' ]*\d)?\.?)"
    rf"(?:[eEdD](?P<power>[+-]?\d+))?(?P<outer>-?) ?(?P<after>{UNIT})?"
)
WITH_DECIMAL_POINT = re.compile(
    r"(\d+|[1-9]\d{0,2}(?P<group>[,' ])\d{3}((?P=group)\d{3})*"
    r"|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+"
)
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
DURATION = re.compile(r"(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
DURATION_UNIT = "seconds, from h:mm:ss"
MISSING = re.compile(r"[-–—.?*]*|n\.?/?a\.?|[+-]?nan|null|none|nil|missing|#n/a", re.IGNORECASE)
INFINITE = re.compile(r"[+-]?(inf|infinity|∞)", re.IGNORECASE)
SHEET_ERROR = re.compile(r"#[\w/]+[!?]|#+")
LONGEST_NUMBER = 400


class Reading(NamedTuple):
    """A cell's value if the decimal mark is a point, and if it is a comma; NaN where impossible."""

    point: float
    comma: float
    unit: str = ""


def read(cell: Cell) -> Reading | None:
    """The cell as a finite number, or None."""
    if not isinstance(cell, str):
        return Reading(cell, cell)
    # Nearly every cell is a plain number with one mark at most, and this way is much quicker.
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        return _read_with_care(cell)
    text = cell.strip()
    if not math.isfinite(value) or "_" in text or text[-1] == "," or not text.isascii():
        return _read_with_care(text)
    other = math.nan
    if text[-4:-3] in (".", ",") and GROUPED.fullmatch(text):
        other = float(text[:-4] + text[-3:])
    if "," in text:
        return Reading(other, value)
    return Reading(value, other if "." in text else value)


@functools.lru_cache(maxsize=2**16)
def _read_with_care(text: str) -> Reading | None:
    if len(text) > LONGEST_NUMBER:
        return None
    text = plain(text).removeprefix("'").removeprefix('="').removesuffix('"')
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    if match := DURATION.fullmatch(text):
        seconds = 3600 * float(match[1]) + 60 * float(match[2]) + float(match[3].replace(",", "."))
        return Reading(seconds, seconds, DURATION_UNIT)
    if not (match := AMOUNT.fullmatch(text)):
        return None
    sign = match["sign"] + (match["inner"] or "") + match["outer"]
    if len(sign) > 1:
        return None
    point, comma = (
        float(sign + re.sub("[,' ]", "", digits) + "e" + (match["power"] or "0"))
        if WITH_DECIMAL_POINT.fullmatch(digits)
        else math.nan
        for digits in (match["digits"], match["digits"].translate(SWAP_MARKS))
    )
    if match["power"] and "." in match["digits"]:
        comma = math.nan
    elif match["power"] and "," in match["digits"]:
        point = math.nan
    if not (math.isfinite(point) or math.isfinite(comma)):
        return None
    return Reading(point, comma, match["before"] or match["after"] or "")


def plain(text: str) -> str:
    return text.translate(PLAIN_FORMS).strip()


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not plain(cell)


def why_not(cell: Cell) -> str:
    """Why a cell that `read` refuses is no number."""
    text = plain(str(cell))
    if not text:
        return "empty"
    if MISSING.fullmatch(text):
        return "marked missing"
    if INFINITE.fullmatch(text):
        return "infinite"
    return "spreadsheet error" if SHEET_ERROR.fullmatch(text) else "not a number"


def is_label(cell: Cell) -> bool:
    """Whether the cell holds words, rather than a number or a sign that one is missing."""
    return read(cell) is None and (why_not(cell) == "not a number" or cell == "#")
