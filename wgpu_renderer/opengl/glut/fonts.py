"""GLUT's bitmap and stroke fonts. tools/make_fonts.py makes their data, which is read when first needed."""

import ctypes
import functools
import itertools
import json
import warnings
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ...errors import RendererWarning
from ..base.arguments import to_array, to_int
from ..base.enums import DATA, GL
from ..context.context import Context
from ..context.registry import export, remember, wrapped
from ..pixels.bitmaps import Bitmap, draw_bitmap
from ..recording import stream
from ..recording.effects import Keyed
from ..vertices.matrices import translate

_BITMAP_NAMES = "9_BY_15 8_BY_13 TIMES_ROMAN_10 TIMES_ROMAN_24 HELVETICA_10 HELVETICA_12 HELVETICA_18"
_font_numbers = itertools.count()


@functools.cache
def _table(file: str) -> dict[str, Any]:
    table: dict[str, Any] = json.loads((DATA / file).read_bytes())
    return table


class Font(Keyed):
    """Each glyph's data starts with its advance."""

    FILE: str

    def __init__(self, name: str) -> None:
        self.name, self.effect_key = name, next(_font_numbers)

    def __repr__(self) -> str:
        return self.name

    @property
    def height(self) -> Any:
        return _table(self.FILE)[self.name]["height"]

    @functools.cached_property
    def advances(self) -> dict[int, float]:
        return {code: glyph[0] for code, glyph in enumerate(_table(self.FILE)[self.name]["glyphs"])}

    def length(self, text: bytes) -> int:
        """That of the longest line."""
        return int(max(sum(self.advances.get(code, 0) for code in line) for line in text.split(b"\n")) + 0.5)


class BitmapFont(Font):
    FILE = "bitmap_fonts.json"

    @functools.cached_property
    def glyphs(self) -> dict[int, Bitmap]:
        glyphs = {}
        for code, (advance, left, bottom, width, digits) in enumerate(_table(self.FILE)[self.name]["glyphs"]):
            bits = np.unpackbits(np.frombuffer(bytes.fromhex(digits), np.uint8))
            rows = len(bits) // max(width, 1)
            glyphs[code] = Bitmap(bits[: rows * width].reshape(rows, width), -left, -bottom, advance, 0)
        del glyphs[0]
        return glyphs


class Strokes(NamedTuple):
    entries: bytes
    advance: float
    rise: float = 0.0


class StrokeFont(Font):
    FILE = "stroke_fonts.json"

    @functools.cached_property
    def glyphs(self) -> dict[int, Strokes]:
        glyphs = enumerate(_table(self.FILE)[self.name]["glyphs"])
        return {code: Strokes(b"".join(map(_strip_entries, strips)), advance) for code, (advance, *strips) in glyphs}


def _strip_entries(strip: list[float]) -> bytes:
    vertices = [value for x, y in zip(strip[::2], strip[1::2]) for value in (stream.VERTEX, x, y, 0, 1)]
    return stream.BEGINS[GL.LINE_STRIP] + stream.packed(*vertices) + stream.END_ENTRY


FONTS: dict[str, Font] = {
    font.name: font
    for font in (
        *(BitmapFont(f"GLUT_BITMAP_{name}") for name in _BITMAP_NAMES.split()),
        *(StrokeFont(f"GLUT_STROKE_{name}") for name in ("ROMAN", "MONO_ROMAN")),
    )
}

Kind = TypeVar("Kind", bound=Font)


def _font(given: Any, kind: type[Kind]) -> Kind | None:
    """As freeglut does, this warns of the wrong kind of font and lets the program go on."""
    if isinstance(given, kind):
        return given
    wanted = "GLUT_BITMAP_*" if kind is BitmapFont else "GLUT_STROKE_*"
    warnings.warn(f"this call needs one of the fonts {wanted}, not {given!r:.60}", RendererWarning, stacklevel=3)
    return None


def _code(character: Any) -> int:
    return ord(character) if isinstance(character, str) and len(character) == 1 else to_int(character)


def _text(string: Any) -> bytes:
    """Up to the first zero, as in C. The fonts are in Latin-1."""
    if isinstance(string, ctypes.c_char_p | ctypes._Pointer):
        string = ctypes.cast(string, ctypes.c_char_p).value
    return b"" if string is None else to_array(string, np.uint8).tobytes().partition(b"\0")[0]


@export()
def glutBitmapCharacter(font: Any, character: Any) -> None:
    chosen = font if type(font) is BitmapFont else _font(font, BitmapFont)
    if chosen and (glyph := chosen.glyphs.get(character if type(character) is int else _code(character))):
        draw_bitmap(glyph)


@export()
def glutBitmapString(font: Any, string: Any) -> None:
    if chosen := _font(font, BitmapFont):
        before = None
        for line in _text(string).split(b"\n"):
            if before is not None:
                draw_bitmap(Bitmap(np.zeros((0, 0)), 0, 0, -chosen.length(before), -chosen.height))
            for code in line:
                draw_bitmap(chosen.glyphs[code])
            before = line


def _add_strokes(context: Context, letters: Any) -> None:
    """Letters are copied into the stream, where they join one draw with whatever lines are around them."""
    for entries, advance, rise in letters:
        if entries:
            if context.stale:
                context.sync()
            context.stream += entries
        translate(context, advance, rise, 0.0)
        if context.is_full:
            context.flush(whole=False)


_draw_strokes = wrapped("glutStrokeCharacter", _add_strokes)


@export()
def glutStrokeCharacter(font: Any, character: Any) -> None:
    if (chosen := _font(font, StrokeFont)) and (glyph := chosen.glyphs.get(_code(character))):
        _draw_strokes((glyph,))


def _add_character(context: Context, font: Any, character: int) -> None:
    if isinstance(font, StrokeFont) and character in font.glyphs:
        _add_strokes(context, [font.glyphs[character]])


remember("glutStrokeCharacter", _add_character)


@export()
def glutStrokeString(font: Any, string: Any) -> None:
    if chosen := _font(font, StrokeFont):
        letters: list[Strokes] = []
        for line in _text(string).split(b"\n"):
            letters += [chosen.glyphs[code] for code in line if code in chosen.glyphs]
            letters.append(Strokes(b"", -sum(chosen.advances.get(code, 0) for code in line), -chosen.height))
        _draw_strokes(letters[:-1])


def _publish_metrics(style: str, kind: type[Font]) -> None:
    @export(f"glut{style}Width")
    def width(font: Any, character: Any) -> int:
        return int(chosen.advances.get(_code(character), 0) + 0.5) if (chosen := _font(font, kind)) else 0

    @export(f"glut{style}Length")
    def length(font: Any, string: Any) -> int:
        return chosen.length(_text(string)) if (chosen := _font(font, kind)) else 0

    @export(f"glut{style}Height")
    def height(font: Any) -> Any:
        return chosen.height if (chosen := _font(font, kind)) else 0


_publish_metrics("Bitmap", BitmapFont)
_publish_metrics("Stroke", StrokeFont)
