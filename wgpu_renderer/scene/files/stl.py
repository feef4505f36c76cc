"""STL. trimesh is given only whole binary files: it reads a broken file, or text in any odd form, as what is left."""

import io
import re
from pathlib import Path

import numpy as np
from trimesh.exchange import stl

from ...errors import InputError
from .numbers import read_rows, refuse_first, usual_spelling
from .pieces import Array, Piece, check_primitive_count
from .text import decode_text

_HEADER, _FACET = 84, 50
_VERTEX = re.compile(r"^[ \t]*vertex(.*)", re.MULTILINE)
_SOLID = re.compile(r"^[ \t]*(end[ \t]*)?solid.*", re.MULTILINE)


def read(data: bytes, path: Path) -> list[Piece]:
    stated = int.from_bytes(data[_HEADER - 4 : _HEADER], "little")
    present, spare = divmod(len(data) - _HEADER, _FACET)
    # A binary file may begin with "solid" too, so only the length and the rest of the content can tell.
    if (present, spare) != (stated, 0) and (text := _as_text(data)) is not None:
        positions, colors = _from_text(text), None
    elif present < 0:
        raise InputError("not an STL file: it is too short to be binary, and does not begin with 'solid'")
    else:
        if stated == 0 and spare == 0:  # a writer that streams cannot go back to fill in the count
            stated = present
        if present < stated or data[_HEADER + _FACET * stated + _FACET - 1 :].strip(b"\0"):
            cause = "cut short, or not an STL file" if present < stated else "inconsistent"
            raise InputError(f"{cause}: the header says {stated:,} triangles, and there is data for {present:,}")
        positions, colors = _from_binary(data, stated)
    return [Piece(positions, np.arange(len(positions)).reshape(-1, 3), colors=colors)]


def _as_text(data: bytes) -> str | None:
    try:
        text = decode_text(data).lower()
    except InputError:
        return None
    return text if text.lstrip().startswith(("solid", "facet")) else None


def _from_text(text: str) -> Array:
    marks = _SOLID.findall(text)
    if not marks or not marks[-1]:
        raise InputError("cut short: there is no 'endsolid' at the end")
    text = usual_spelling(_SOLID.sub("", text))  # a solid's name may hold any keyword
    rows = _VERTEX.findall(text)
    facets = text.count("endfacet") + text.count("end facet")
    if len(rows) != 3 * facets or text.count("facet") != 2 * facets:
        raise InputError(f"inconsistent: {facets:,} whole facets need {3 * facets:,} vertices; there are {len(rows):,}")
    if not rows:
        return np.zeros((0, 3))
    check_primitive_count(facets)
    lines = [number for number, line in enumerate(text.split("\n"), 1) if line.lstrip(" \t").startswith("vertex")]
    values, counts = read_rows("\n".join(rows), lines)
    refuse_first(counts != 3, lines, "a vertex needs 3 numbers")
    return values.reshape(-1, 3)


def _from_binary(data: bytes, count: int) -> tuple[Array, Array | None]:
    if not count:
        return np.zeros((0, 3)), None
    check_primitive_count(count)
    whole = data[: _HEADER - 4] + count.to_bytes(4, "little") + data[_HEADER : _HEADER + _FACET * count]
    loaded = stl.load_stl_binary(io.BytesIO(whole))
    colors = _facet_colors(data[: _HEADER - 4], loaded["face_attributes"]["stl"])
    return loaded["vertices"], None if colors is None else np.repeat(colors, 3, axis=0)


def _facet_colors(header: bytes, attributes: Array) -> Array | None:
    """Five bits a channel, in Materialise's way if the header names a colour, and else in VisCAM's."""
    flagged = attributes >= 0x8000
    _, is_materialise, rest = header.partition(b"COLOR=")
    if not (len(rest) >= 3 and is_materialise) and not flagged.any():
        return None
    channels = (attributes[:, None] >> np.array([0, 5, 10], np.uint16) & 31) / np.float32(31)
    if len(rest) >= 3:
        # Some writers name a colour and leave every attribute zero, which does not mean black.
        whole_object = flagged | (not attributes.any())
        return np.where(whole_object[:, None], np.frombuffer(rest[:3], np.uint8) / np.float32(255), channels)
    return np.where(flagged[:, None], channels[:, ::-1], np.float32(0.8))
