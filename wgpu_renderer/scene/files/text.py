"""Text as editors and exporters save it."""

import codecs
import re
from xml.etree import ElementTree

from ...errors import InputError
from .paths import FilePath, naming, read_bytes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows-1252 leaves five bytes undefined. They stay as they are, so that no byte of another code page is lost.
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def read_text(path: FilePath) -> str:
    """A file's text with "\\n" for every line end. What is not UTF-8, 16 or 32 is taken as Windows-1252."""
    data = read_bytes(path)
    with naming(path):
        return decode_text(data)


def decode_text(data: bytes) -> str:
    encoding = wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"the {encoding.upper()} text is cut short or damaged at byte {error.start}") from None
        text = codecs.charmap_decode(data.removeprefix(codecs.BOM_UTF8), "strict", _WINDOWS_1252)[0]
    # Joined files have marks in the middle. DOS ended a file with Ctrl-Z, and some writers with a zero.
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("not a text file: it holds zero bytes")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def parse_xml(data: bytes) -> ElementTree.Element:
    """In whatever encoding it really has, which is often not the one it declares."""
    text = re.sub(r"\A(\s*)<\?xml[^>]*>", r"\1", decode_text(data))
    if "<!ENTITY" in text:
        raise InputError("its XML declares entities, which are not read")
    try:
        return ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise InputError(f"the XML is damaged or cut short: {error}") from None


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 by its mark, or else by where the zero bytes of mostly Latin text fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 8 and min(even, odd) * 8 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
