"""The overlay's text and badges, as small pictures. Sizes are in logical pixels, times `scale`."""

import functools
import textwrap
import unicodedata
from typing import Any

import numpy as np
import PIL.Image
from PIL import ImageDraw, ImageFont

from ..scene.drawing.overlay import image_of
from ..state.texture import Image

Row = tuple[str, str, str]  # a key, what it does, and the present value

PLAIN, ERROR = (14, 16, 20, 200), (150, 24, 24, 235)
_COLUMN_COLORS = (255, 205, 100), (190, 196, 206), (255, 255, 255)
_TEXT, _LINE, _PADDING = 13, 17, 8
_MOST_LINES = 12
BADGE_RADIUS = 11


@functools.lru_cache(maxsize=8)
def _font(scale: float) -> Any:
    return ImageFont.load_default(max(1, round(_TEXT * scale)))


def _card(width: float, lines: int, scale: float, color: tuple[int, ...]) -> tuple[Any, Any]:
    size = round(width + 2 * _PADDING * scale), round((lines * _LINE + 2 * _PADDING) * scale)
    picture = PIL.Image.new("RGBA", size, (*color[:3], 0))
    pen = ImageDraw.Draw(picture)
    pen.rounded_rectangle((0, 0, size[0] - 1, size[1] - 1), 5 * scale, color)
    return picture, pen


@functools.lru_cache(maxsize=4)
def table(rows: tuple[Row, ...], scale: float) -> Image:
    font = _font(scale)
    widths = [max(font.getlength(text) for text in column) + _PADDING * scale for column in zip(*rows)]
    picture, pen = _card(sum(widths) - _PADDING * scale, len(rows), scale, PLAIN)
    for line, row in enumerate(rows):
        for column, (text, color) in enumerate(zip(row, _COLUMN_COLORS)):
            pen.text((_PADDING * scale + sum(widths[:column]), (_PADDING + line * _LINE) * scale), text, color, font)
    return image_of(picture)


@functools.lru_cache(maxsize=16)
def note(text: str, most_width: int, scale: float, color: tuple[int, ...] = PLAIN) -> Image:
    font = _font(scale)
    columns = max(10, int(most_width / (0.56 * _TEXT * scale)) - 2)
    # Pillow's own font has no accents.
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    lines = textwrap.wrap(text, columns, max_lines=_MOST_LINES) or [""]
    picture, pen = _card(min(max(map(font.getlength, lines)), most_width), len(lines), scale, color)
    for number, line in enumerate(lines):
        pen.text((_PADDING * scale, (_PADDING + number * _LINE) * scale), line, "white", font)
    return image_of(picture)


@functools.lru_cache(maxsize=128)
def badge(label: str, color: tuple[int, ...], filled: bool, scale: float) -> Image:
    """A disc with a label, drawn large and shrunk to smooth its edge."""
    side, large = round(2 * BADGE_RADIUS * scale), 4
    picture = PIL.Image.new("RGBA", (side * large,) * 2)
    pen = ImageDraw.Draw(picture)
    rim, last = round(1.5 * scale * large), side * large - 1
    pen.ellipse((0, 0, last, last), (0, 0, 0, 255))
    pen.ellipse((rim, rim, last - rim, last - rim), color if filled else None, color, rim)
    is_bright = filled and color[0] * 0.3 + color[1] * 0.6 + color[2] * 0.1 > 120
    pen.text((last / 2, last / 2), label, "black" if is_bright else "white", _font(scale * large), anchor="mm")
    return image_of(np.asarray(picture.reduce(large)))
