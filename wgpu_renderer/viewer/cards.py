"""The status bar, the list of keys, notes and badges, as small pictures. Sizes are in logical pixels, times `scale`."""

import functools
import math
import textwrap
from typing import Any

import numpy as np
import PIL.Image
from PIL import ImageDraw

from ..scene.drawing.fonts import font_of, lettering, monospaced_font
from ..scene.drawing.overlay import image_of
from ..state.texture import Image

Row = tuple[str, str, str]  # a key, what it does, and the present value

PLAIN, ERROR = (14, 16, 20, 215), (150, 24, 24, 235)
_KEY_COLOR, _NAME_COLOR, _VALUE_COLOR = (255, 205, 100), (165, 172, 184), (255, 255, 255)
_TEXT, _LINE, _PADDING = 13, 17, 8
_MOST_LINES = 12
BADGE_RADIUS = 11


def _font(scale: float) -> Any:
    return font_of(max(1, round(_TEXT * scale)))


def _card(width: float, lines: float, scale: float, color: tuple[int, ...]) -> tuple[Any, Any]:
    size = round(width + 2 * _PADDING * scale), round((lines * _LINE + 2 * _PADDING) * scale)
    picture = PIL.Image.new("RGBA", size, (*color[:3], 0))
    pen = ImageDraw.Draw(picture)
    pen.rounded_rectangle((0, 0, size[0] - 1, size[1] - 1), 5 * scale, color)
    return picture, pen


def bar_height(description: str, scale: float) -> int:
    return round((_LINE * (2 if description.strip() else 1) + _PADDING) * scale)


@functools.lru_cache(maxsize=4)
def bar(description: str, settings: tuple[tuple[str, str, int], ...], rate: str, width: int, scale: float) -> Image:
    """The description over the status line. Settings of the lowest ranks are left out until the rest fit."""
    picture = PIL.Image.new("RGBA", (max(width, 1), bar_height(description, scale)), (*PLAIN[:3], 255))
    pen, font, gap = ImageDraw.Draw(picture), _font(scale), _PADDING * scale
    top = gap / 2
    if description.strip():
        text, its_font = lettering(" ".join(description.split())[:400], font.size)
        while len(text) > 4 and its_font.getlength(text) > width - 2 * gap:
            text = text[: -4 - len(text) // 20].rstrip() + "..."
        pen.text((gap, top), text, _VALUE_COLOR, its_font)
        top += _LINE * scale
    pen.text((width - gap, top), "H: keys", _KEY_COLOR, font, anchor="ra")
    right = width - 2 * gap - font.getlength("H: keys")
    kept = [*settings, (rate, "", -1)]
    while kept and sum(font.getlength(name + value) + 2 * gap for name, value, _ in kept) > right:
        kept.remove(min(reversed(kept), key=lambda setting: setting[2]))
    left = gap
    for name, value, _ in kept:
        pen.text((round(left), top), name, _NAME_COLOR, font)
        pen.text((round(left + font.getlength(name) + gap / 2), top), value, _VALUE_COLOR, font)
        left += font.getlength(name + value) + 2 * gap
    return image_of(picture)


@functools.lru_cache(maxsize=4)
def table(rows: tuple[Row, ...], most_height: int, scale: float) -> Image:
    """In as many blocks, side by side, as the height needs."""
    font, gap = _font(scale), _PADDING * scale
    count = math.ceil(len(rows) / _lines_in(most_height, scale))
    length = math.ceil(len(rows) / count)
    blocks = [rows[first : first + length] for first in range(0, len(rows), length)]
    columns = [column for block in blocks for column in zip(zip(*block), (_KEY_COLOR, _NAME_COLOR, _VALUE_COLOR))]
    widths = [round(max(map(font.getlength, texts)) + gap) for texts, _ in columns]
    picture, pen = _card(sum(widths) - gap, length, scale, PLAIN)
    for place, (texts, color) in enumerate(columns):
        for line, text in enumerate(texts):
            pen.text((gap + sum(widths[:place]), gap + line * _LINE * scale), text, color, font)
    return image_of(picture)


@functools.lru_cache(maxsize=16)
def note(text: str, most_width: int, scale: float, color: tuple[int, ...] = PLAIN) -> Image:
    text, font = lettering(text, _font(scale).size)
    columns = max(10, int(most_width / (0.56 * _TEXT * scale)) - 2)
    lines = textwrap.wrap(text, columns, max_lines=_MOST_LINES) or [""]
    picture, pen = _card(min(max(map(font.getlength, lines)), most_width), len(lines), scale, color)
    for number, line in enumerate(lines):
        pen.text((_PADDING * scale, (_PADDING + number * _LINE) * scale), line, "white", font)
    return image_of(picture)


@functools.lru_cache(maxsize=2)
def listing(lines: tuple[str, ...], room: tuple[int, int], scale: float) -> Image:
    """Text in columns. Its letters shrink to fit the width, down to a limit; past that, lines wrap."""
    inner, longest = max(room[0] - 2 * _PADDING * scale, 1), max(map(len, lines), default=0) or 1
    cell = min(max(inner // longest, round(6 * scale)), round(7 * scale)) or 1
    columns, size = max(int(inner // cell), 20), round(cell / 0.6)
    wrapped = [line[at : at + columns] for line in lines for at in range(0, len(line) or 1, columns)]
    spacing = 1.2 * size / _LINE
    most = max(int((room[1] - 2 * _PADDING * scale) / (_LINE * spacing)), 2)
    if len(wrapped) > most:
        wrapped[most - 1 :] = [f"({len(wrapped) - most + 1} more lines: turn the wheel)"]
    picture, pen = _card(cell * max(map(len, wrapped)), len(wrapped) * spacing / scale, scale, (*PLAIN[:3], 235))
    font = monospaced_font(size) or font_of(size)
    for row, line in enumerate(wrapped):
        for column, character in enumerate(line):  # one by one, so that columns line up in any font
            if character != " ":
                place = round(_PADDING * scale + (column + 0.5) * cell), round(_PADDING * scale + row * _LINE * spacing)
                pen.text(place, character, _VALUE_COLOR, font, anchor="ma")
    return image_of(picture)


def _lines_in(height: int, scale: float) -> int:
    return max(int((height / scale - 2 * _PADDING) / _LINE), 4)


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
