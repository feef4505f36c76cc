"""A PLY file's elements as columns of numbers."""

import io
import re
import struct
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from trimesh.exchange import ply

from ...errors import InputError
from .numbers import ranges, read_rows, usual_spelling
from .pieces import Array
from .text import decode_text, wide_encoding

_TYPES = {"char": "b", "uchar": "B", "short": "h", "ushort": "H", "int": "i", "uint": "I", "float": "f", "double": "d"}
_TYPES |= {np.dtype(code).name: code for code in "bBhHiIqQefd"}
_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
_HEADER_END = re.compile(rb"[\r\n][ \t]*end_header[ \t]*(\r\r\n|\r\n|\r|\n|\Z)", re.IGNORECASE)


class Column(NamedTuple):
    values: Array
    type: np.dtype[Any]  # as the header declares it
    sizes: Array | None = None  # of each record's list


Table = dict[str, Column]


class _Property(NamedTuple):
    name: str
    type: str
    size_type: str | None


class _Element(NamedTuple):
    name: str
    length: int
    properties: list[_Property]

    def cut_short(self) -> InputError:
        return InputError(f"cut short: the header says {self.length:,} of {self.name!r}, and the data ends before that")


def read_tables(data: bytes) -> tuple[dict[str, Table], list[str]]:
    """The elements by name, and the header's comments."""
    if wide_encoding(data[:64]):
        data = decode_text(data).encode()
    if not data.lstrip(b"\xef\xbb\xbf \t\r\n")[:3].lower() == b"ply":
        raise InputError("not a PLY file: it does not begin with 'ply'")
    end = _HEADER_END.search(data)
    if end is None:
        raise InputError("cut short: there is no 'end_header'")
    header = decode_text(data[: end.start()]).split("\n")
    order, elements, comments = _header(header)
    if not order:
        return _from_text(decode_text(data[end.end() :]), elements, len(header) + 2), comments
    # Binary data may begin with a line feed, after a header whose lines end with a bare return.
    body = data[end.end() - (end[1] == b"\r\n" and b"\n" not in data[: end.start() + 1]) :]
    return _from_binary(body, order, elements), comments


def _header(lines: list[str]) -> tuple[str, list[_Element], list[str]]:
    order, elements, comments = None, list[_Element](), []
    for number, line in enumerate(lines, 1):
        match line.lower().split():
            case ["format", kind, *_] if kind in _ORDERS:
                order = _ORDERS[kind]
            case ["element", name, count] if re.fullmatch("[0-9]{1,18}", count):
                elements.append(_Element(name, int(count), []))
            case ["property", kind, name] if elements and kind in _TYPES:
                elements[-1].properties.append(_Property(name, _TYPES[kind], None))
            case ["property", "list", size, kind, name] if (
                elements and kind in _TYPES and _TYPES.get(size, "f") not in "efd"
            ):
                elements[-1].properties.append(_Property(name, _TYPES[kind], _TYPES[size]))
            case ["format" | "element" | "property", *_]:
                raise InputError(f"line {number}: cannot understand {line.strip()[:60]!r}")
            case _:
                comments.append(line)
    if order is None:
        raise InputError("the header has no 'format' line")
    return order, [element for element in elements if element.length and element.properties], comments


def _from_text(text: str, elements: list[_Element], first_line: int) -> dict[str, Table]:
    values, counts = read_rows(usual_spelling(text), range(first_line, first_line + text.count("\n") + 1))
    lines = np.flatnonzero(counts) + first_line
    counts = counts[counts > 0]
    starts = np.r_[0, np.cumsum(counts)]
    tables, row = {}, 0
    for element in elements:
        if row + element.length > len(counts):
            raise element.cut_short()
        rows = slice(row, row + element.length)
        cursor, ends = starts[rows], starts[1:][rows]
        table = {}
        for name, kind, size_type in element.properties:
            firsts, sizes = values.take(cursor, mode="clip"), None
            if size_type is not None:
                sizes = np.where((firsts >= 0) & (firsts < ends - cursor), firsts, ends - cursor).astype(np.intp)
                sizes = np.maximum(sizes, 0)
                firsts = values.take(ranges(cursor + 1, sizes), mode="clip")
            table[name] = Column(firsts, np.dtype(kind), sizes)
            cursor = cursor + 1 + (0 if sizes is None else sizes)
        if (wrong := cursor != ends).any():
            at = row + int(wrong.argmax())
            raise InputError(
                f"line {lines[at]}: {counts[at]} numbers do not make a {element.name!r} as the header has it"
            )
        tables[element.name], row = table, rows.stop
    if row < len(counts):
        raise InputError(f"line {lines[row]}: inconsistent: the data goes on past the counts in the header")
    return tables


def _from_binary(body: bytes, order: str, elements: list[_Element]) -> dict[str, Table]:
    tables, offset = {}, 0
    for element in elements:
        least = sum(struct.calcsize(order + (size_type or kind)) for _, kind, size_type in element.properties)
        if offset + element.length * least > len(body):
            raise element.cut_short()
        end = offset + element.length * (_walk(body, offset, order, element._replace(length=1))[1] - offset)
        table = _even_table(body[offset:end], order, element) if end <= len(body) else None
        tables[element.name], offset = (table, end) if table else _walk(body, offset, order, element)
    if body[offset:].strip(b"\0 \r\n"):
        raise InputError(f"inconsistent: {len(body) - offset:,} bytes are left after the counts in the header")
    return tables


def _even_table(data: bytes, order: str, element: _Element) -> Table | None:
    """By trimesh, which takes every list to be as long as the first. None if that is not so."""
    # Names that trimesh does not know keep it from interpreting the numbers.
    header = ["ply", f"format binary_{'little' if order == '<' else 'big'}_endian 1.0", f"element e {element.length}"]
    for number, (_, kind, size_type) in enumerate(element.properties):
        size = f"list {np.dtype(size_type).name} " if size_type else ""
        header.append(f"property {size}{np.dtype(kind).name} p{number}")
    stream = io.BytesIO("\n".join([*header, "end_header\n"]).encode() + data)
    records = ply.load_ply(stream, skip_materials=True)["metadata"]["_ply_raw"]["e"]["data"]
    table = {}
    for number, (name, kind, size_type) in enumerate(element.properties):
        values, sizes = records[f"p{number}"], None
        if size_type:
            values, sizes = values["f1"].ravel(), values["f0"].astype(np.intp)
            if (sizes != sizes[0]).any():
                return None
        table[name] = Column(values.astype(kind), np.dtype(kind), sizes)
    return table


def _walk(body: bytes, offset: int, order: str, element: _Element) -> tuple[Table, int]:
    """Record by record, for lists of uneven length. Also gives the offset after the element."""
    steps: list[tuple[int, int, Callable[..., Any], list[bytes]]] = []
    for _, kind, size_type in element.properties:
        size = struct.Struct(order + (size_type or ""))
        steps.append((size.size, struct.calcsize(order + kind), size.unpack_from, []))
    try:
        for _ in range(element.length):
            for size_bytes, item_bytes, size_at, chunks in steps:
                start = offset + size_bytes
                offset = start + item_bytes * (size_at(body, offset)[0] if size_bytes else 1)
                if not start <= offset <= len(body):
                    raise struct.error
                chunks.append(body[start:offset])
    except struct.error:
        raise InputError(f"cut short or damaged: the data ends in the middle of a {element.name!r}") from None
    table = {}
    for (name, kind, size_type), (_, item_bytes, _, chunks) in zip(element.properties, steps):
        sizes = np.fromiter(map(len, chunks), np.intp) // item_bytes if size_type else None
        table[name] = Column(np.frombuffer(b"".join(chunks), order + kind).astype(kind), np.dtype(kind), sizes)
    return table, offset
