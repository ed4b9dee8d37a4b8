"""Bytes as text, whatever program saved them."""

import codecs
import unicodedata

from randlab.cli.reading._types import Options, ReadError

# The mark of UTF-32 begins with that of UTF-16, so it comes first.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
CODE_PAGES = (
    *(f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874)),
    *("gb18030", "cp932", "cp949", "cp950", "mac-roman", "cp850", "cp866", "koi8-r"),
)
SAMPLE_BYTES = 8192
# Bytes that are not UTF-8 decode to surrogates, and these are their meanings in Western Windows.
STRAY_BYTES = {0xDC00 + i: bytes([i]).decode("cp1252", "replace") for i in range(128, 256)}
CONTROL_BYTES = bytes([*range(1, 9), *range(14, 26), *range(28, 32)])


def decode(data: bytes, options: Options) -> tuple[str, list[str]]:
    """The text, and a note if its encoding had to be assumed."""
    encoding = options.encoding or _marked_encoding(data)
    if encoding and (options.encoding or encoding != "utf-8-sig"):
        try:
            return data.decode(encoding).removeprefix("\ufeff"), []
        except LookupError:
            raise ReadError(f"there is no encoding called '{encoding}'") from None
        except UnicodeDecodeError as error:
            raise ReadError(f"byte {error.start:,} is not valid {encoding}") from None

    sample = data[:SAMPLE_BYTES]
    if len(sample.translate(None, CONTROL_BYTES)) < 0.97 * len(sample):
        raise ReadError("this is not text, a spreadsheet or a .npy file; unpack or export it first")
    try:
        return data.decode("utf-8-sig"), []
    except UnicodeDecodeError:
        pass
    # Code pages agree on digits, so the choice matters only for finding a column by its name.
    encoding = _code_page_that_spells(options.column, sample)
    if encoding:
        text = data.decode(encoding, "replace")
    else:
        text = data.decode("utf-8-sig", "surrogateescape").translate(STRAY_BYTES)
    return text, [f"Text that is not UTF-8 is read as {encoding or 'cp1252'}; see --encoding."]


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = (data[i:SAMPLE_BYTES:2].count(0) for i in (0, 1))
    if abs(even - odd) > min(len(data), SAMPLE_BYTES) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page_that_spells(name: str | None, sample: bytes) -> str | None:
    if name is None or name.isascii():
        return None
    name = unicodedata.normalize("NFC", name).casefold()
    for encoding in ("utf-8", *CODE_PAGES):
        if name in sample.decode(encoding, "replace").casefold():
            return None if encoding == "utf-8" else encoding
    return None
