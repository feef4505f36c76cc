"""Point clouds as rows of numbers.

trimesh's reader takes normals for colours, runs uneven rows together and refuses a header.
"""

import re
from pathlib import Path

import numpy as np

from ...errors import InputError
from .numbers import read_rows, refuse_first, usual_spelling
from .pieces import Array, Piece, color_fractions, warn
from .text import decode_text

_NUMBER = re.compile(r"[-+\u2212]?(?:\.?\d[\d.]*(?:e[-+]?\d+)?|nan|inf)", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?)")  # or it would pass for a comment
_WORD = re.compile(r"[^\s,;]+")
_NAMES = {
    "positions": ("x y z", "easting northing elevation"),
    "normals": ("nx ny nz", "normal_x normal_y normal_z", "normalx normaly normalz"),
    "colors": ("r g b", "red green blue", "rf gf bf"),
}
_MOST_HEADER_LINES = 20


def read(data: bytes, path: Path) -> list[Piece]:
    text = _SPREADSHEET_ERROR.sub("nan", decode_text(data).replace('"', ""))
    first = next((line for line in re.finditer(".+", text) if _is_row(line[0])), None)
    header = text[: first.start() if first else None].split("\n")[:-1]
    stated = [line.strip() for line in header if line.strip(" \t,;") and not line.lstrip().startswith("#")]
    if first and stated and stated[0].isdigit() and re.match(r"\s*[A-Z][a-z]?\s", first[0]):
        raise InputError("it lists the atoms of a molecule; only point clouds are read")
    if first is None or len(stated) > _MOST_HEADER_LINES:
        raise InputError("not a point cloud: it does not begin with rows of x, y and z")
    body = _spaced(text[first.start() :], first[0])
    values, counts = read_rows(body, range(len(header) + 1, len(header) + body.count("\n") + 2))
    lines, counts = np.flatnonzero(counts) + len(header) + 1, counts[counts > 0]
    refuse_first(counts < 3, lines, "a point needs 3 numbers")
    refuse_first(counts != counts[0], lines, f"cut short or inconsistent: the first point has {counts[0]} numbers")
    if len(stated) == 1 and stated[0].isdigit() and int(stated[0]) != len(counts):
        raise InputError(f"cut short or inconsistent: the header says {stated[0]} points, and there are {len(counts)}")

    table = values.reshape(len(counts), -1)
    places = _named_columns(header, table)
    if not places:
        table = table[:, (np.arange(table.shape[1]) < 3) | ~np.isnan(table).all(axis=0)]
        places = _guessed_columns(table)
    if table.shape[1] >= 6 and len(places) == 1:
        warn(path, "drawn without the columns after x, y and z, which look like neither colours nor normals")
    if blank := [axis for axis, column in zip("xyz", places["positions"]) if np.isnan(table[:, column]).all()]:
        raise InputError(f"the column for {blank[0]} has no numbers")
    arrays = {name: table[:, chosen] for name, chosen in places.items()}
    colors = arrays.get("colors")
    if colors is not None:
        is_placed = np.isfinite(arrays["positions"]).all(axis=1)
        refuse_first(is_placed & np.isnan(colors.sum(axis=1)), lines, "a point's colour lacks a number")
        colors = colors / 65535 if np.nanmax(colors) > 255 else color_fractions(colors)
    return [Piece(arrays["positions"], np.arange(len(table))[:, None], arrays.get("normals"), colors)]


def _is_row(line: str) -> bool:
    """Whether it is mostly numbers. A damaged first row must not pass for a header."""
    words = _WORD.findall(re.sub(r"(^|\s)(#|//).*", "", line))
    return sum(bool(_NUMBER.fullmatch(word)) for word in words) > max(len(words) / 2, 1)


def _spaced(text: str, first_row: str) -> str:
    """With spaces between the numbers. A comma is a decimal mark if something else separates them."""
    if ";" in first_row:
        text = _separated(text, ";")
    elif re.search(r",\s|\s,", first_row) or ("," in first_row and len(first_row.split("#")[0].split()) < 3):
        text = _separated(text, ",")
    elif _has_empty_tab_cells(text):
        text = _separated(text, "\t")
    return usual_spelling(text)


def _has_empty_tab_cells(text: str) -> bool:
    """Tabs also indent and pad. They separate cells if every row has as many, and they are not spread evenly."""
    if not re.search(r"(?m)(^|\t) *\t", text):
        return False
    layouts = {row for row in re.sub(r"[^\t\n]+", "0", re.sub(r" |#.*", "", text)).split("\n") if "0" in row}
    if len({row.count("\t") for row in layouts}) > 1:
        return False
    return len(layouts) > 1 or any(len(set(row.split("0")[1:-1])) > 1 for row in layouts)


def _separated(text: str, mark: str) -> str:
    """An empty cell is no number. Without one in its place, the cells after it would move into other columns."""
    if any(f"{before}{mark}" in f"\n{text}" for before in (mark, " ", "\n")):
        text = re.sub(rf"(?m)(^|{mark}) *(?={mark}[{mark} ]*[^{mark}\s])", r"\1nan", text)
    return text.replace(mark, " ")


def _named_columns(header: list[str], table: Array) -> dict[str, list[int]]:
    width = table.shape[1]
    for line in reversed(header):
        words = re.findall(r"[^\s,;/#]+", re.sub(r"\(.*?\)|\[.*?\]", "", line.lower().rpartition(":")[2]))
        if len(words) == width - 1 and (line.startswith((",", ";", "\t")) or _are_row_numbers(table[:, 0])):
            words.insert(0, "")  # pandas and R give their row numbers no name
        places = {
            name: [words.index(word) for word in spelling.split()]
            for name, spellings in _NAMES.items()
            for spelling in spellings
            if set(spelling.split()) <= set(words)
        }
        if "positions" in places and len(words) == width:
            return places
        if "positions" in places and len(places) > 1 and words[0] == "x":
            raise InputError(f"inconsistent: the header names {len(words)} columns, and the points have {width}")
    return {}


def _are_row_numbers(column: Array) -> bool:
    return len(column) > 2 and column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def _guessed_columns(table: Array) -> dict[str, list[int]]:
    """After x, y and z, three columns of unit length are normals, and three in a colour's range are a colour."""
    places = {"positions": [0, 1, 2]}
    sample = np.nan_to_num(table[:: 1 + len(table) // 10_000])
    triples = [[start, start + 1, start + 2] for start in range(3, table.shape[1] - 2)]
    for triple in sorted(triples[::3] + triples, key=lambda each: sample[:, each].min() >= 0):
        values = sample[:, triple]
        lengths = np.linalg.norm(values, axis=1)
        are_primaries = np.isin(values, (0, 1)).all()  # pure red, green and blue have unit length too
        if not are_primaries and ((np.abs(lengths - 1) < 0.02) | (lengths == 0)).all():
            places["normals"] = triple
            break
    free = [triple for triple in triples if not set(triple) & set(places.get("normals", ()))]
    # Of four columns, the last is alpha if it is full throughout. Otherwise the first is intensity, as in PTS files.
    if len(free) == 2 and not any((sample[:, free[1][2]] == full).all() for full in (1, 255)):
        free.reverse()
    for triple in free:
        values = sample[:, triple]
        are_levels = values.max() <= 65535 and (values == np.floor(values)).all()
        if values.min() >= 0 and (are_levels or values.max() <= 1):
            return places | {"colors": triple}
    return places
