"""Fonts for labels and the viewer. ASCII is set in Pillow's own font, so that it is the same on every machine."""

import functools
import unicodedata
from typing import Any

# Pillow looks for these in the system's font folders.
_SYSTEM_FONTS = "DejaVuSans.ttf", "NotoSans-Regular.ttf", "arial.ttf", "Arial Unicode.ttf", "NotoSansCJK-Regular.ttc"
_MONOSPACED = "DejaVuSansMono.ttf", "LiberationMono-Regular.ttf", "consola.ttf", "Menlo.ttc"
_NO_CHARACTER = "\U0010ffff"  # a font draws this as it draws whatever it lacks
_TRIAL_SIZE = 16


@functools.lru_cache(maxsize=32)
def font_of(size: int, name: str | None = None) -> Any:
    """Pillow's own font, or a system font by its file's name, or None if there is no such font."""
    from PIL import ImageFont

    try:
        return ImageFont.truetype(name, size) if name else ImageFont.load_default(size)
    except OSError:
        return None


def monospaced_font(size: int) -> Any:
    """None if the system has none."""
    return next(filter(None, (font_of(size, name) for name in _MONOSPACED)), None)


@functools.lru_cache(maxsize=256)
def lettering(text: str, size: int) -> tuple[str, Any]:
    """The text as it can be drawn, and its font. If no font has it all, accents are dropped and the rest become "?"."""
    text = unicodedata.normalize("NFC", text).expandtabs(4)
    for name in (None, *_SYSTEM_FONTS):
        if all(_has(name, character) for character in text):
            return text, font_of(size, name)
    plain = (character for character in unicodedata.normalize("NFKD", text) if not unicodedata.combining(character))
    return "".join(character if _has(None, character) else "?" for character in plain), font_of(size)


@functools.lru_cache(maxsize=4096)
def _has(name: str | None, character: str) -> bool:
    font = font_of(_TRIAL_SIZE, name)
    if font is None or character == "\n" or " " <= character <= "~":
        return font is not None
    return bytes(font.getmask(character)) != bytes(font.getmask(_NO_CHARACTER))
