"""From a file's bytes to its text, within the limits."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Iterator
from itertools import islice

from augviz.model import Doubt, InputError
from augviz.model.limits import MAX_BYTES, MAX_EDGES, MAX_NESTING, MAX_NODES, check_count

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_PACKERS = (
    ("gzip", rb"\x1f\x8b", gzip),
    ("bzip2", rb"BZh[1-9](?:1AY&SY|\x17rE8P)", bz2),
    ("xz", rb"\xfd7zXZ\x00", lzma),
)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"The file holds more than {MAX_BYTES // 10**6} MB, which is the limit.")


def check_depth(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"The nesting is more than {MAX_NESTING} deep, which is the limit.")


def check_occurrences(text: str, pattern: str, what: str) -> None:
    """Refuse a file with too many nodes or edges before the slower work of parsing it."""
    most = MAX_NODES if what == "nodes" else MAX_EDGES
    if len(text) > 2 * most:
        check_count(sum(1 for _ in islice(re.finditer(pattern, text), most + 1)), what)


def unpacked(data: bytes) -> bytes:
    """Return the content of a gzip, bzip2 or xz file, or any other data as it is."""
    check_size(len(data))
    for name, sign, packer in _PACKERS:
        if re.match(sign, data):
            try:
                size = 0
                with packer.open(io.BytesIO(data)) as stream:  # measured first, so that a refusal costs no memory
                    while chunk := stream.read(1 << 22):
                        size += len(chunk)
                        check_size(size)
                with packer.open(io.BytesIO(data)) as stream:
                    return stream.read(size)
            except (OSError, EOFError, zlib.error, lzma.LZMAError):
                raise InputError(f"The {name} file is damaged or cut short.") from None
    return data


def decoded(data: bytes, notes: list[str]) -> str:
    """Return the text, with every kind of line end as a newline."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    head = data[:400]
    if not encoding and head.count(0) * 4 > len(head):
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or error.reason == "unexpected end of data":
            raise InputError(f"The text is damaged or cut short at byte {error.start:,}.") from None
        text = _in_older_encoding(data, notes)
    if re.search(r"[\x00-\x08]", text[:10_000]):
        raise InputError("This is no text file, and not in a format that augviz reads.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line's number and text, without holding them all."""
    for number, match in enumerate(re.finditer(r"([^\n]*)\n|([^\n]+)", text), start=1):
        yield number, match[1] or match[2] or ""


def line_at(text: str, offset: int) -> str:
    """Return "Line 12" for a place in the text."""
    return "Line " + str(text.count("\n", 0, offset) + 1)


def words(line: str) -> list[str]:
    """Split at blanks, but keep a quoted name whole. A quote that is never closed runs to the end of the line."""
    if '"' not in line:
        return line.split()
    return [
        match[1] if match[2] is None else match[2] for match in re.finditer(r'"(.*?)(?:"(?=\s|$)|\s*$)|(\S+)', line)
    ]


def _in_older_encoding(data: bytes, notes: list[str]) -> str:
    if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", data[:200]):
        try:
            return data.decode(declared[1].decode())
        except (LookupError, UnicodeError):
            pass
    note = "The text is not UTF-8, so it is read as Windows-1252."
    # Western words have an accent here and there; other scripts give runs of such bytes, or ones that it lacks.
    if re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data):
        note = Doubt(f"{note} Its names look garbled, and some may be mixed up. Save it as UTF-8.")
    notes.append(note)
    return data.decode("cp1252", errors="replace")
