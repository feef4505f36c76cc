"""Measures GLUT's fonts from freeglut: bitmaps from the pixels it draws, strokes in feedback mode.

Run it under xvfb-run.
"""

import json
from pathlib import Path

import numpy as np
from OpenGL import GL, GLUT

from measuring import open_window, primitives

DATA = Path(__file__).resolve().parent.parent / "wgpu_renderer" / "opengl" / "data"
BITMAP_FONTS = (
    "9_BY_15", "8_BY_13", "TIMES_ROMAN_10", "TIMES_ROMAN_24", "HELVETICA_10", "HELVETICA_12", "HELVETICA_18",
)  # fmt: skip
SIDE = 96
PEN = SIDE // 2


def bitmap_glyph(font: object, code: int) -> list:
    """The advance; the ink's left, bottom and width; and its rows from the bottom, as packed bits in hexadecimal."""
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GL.glWindowPos2f(PEN + 0.25, PEN + 0.25)
    GLUT.glutBitmapCharacter(font, code)
    advance = round(GL.glGetFloatv(GL.GL_CURRENT_RASTER_POSITION)[0] - PEN)
    assert advance == GLUT.glutBitmapWidth(font, code)
    pixels = GL.glReadPixels(0, 0, SIDE, SIDE, GL.GL_RED, GL.GL_UNSIGNED_BYTE)
    ink = np.frombuffer(pixels, np.uint8).reshape(SIDE, SIDE) > 0
    if not ink.any():
        return [advance, 0, 0, 0, ""]
    rows, columns = ink.nonzero()
    box = ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    return [advance, int(columns.min()) - PEN, int(rows.min()) - PEN, box.shape[1], np.packbits(box).tobytes().hex()]


def stroke_glyph(font: object, code: int) -> list:
    """The advance, then each line strip as x, y, x, y..."""
    strips: list[list[float]] = []
    for _, rows in primitives(lambda: GLUT.glutStrokeCharacter(font, code), 256):
        start, end = (np.round(rows[:, :2], 3) + 0).tolist()
        if not strips or strips[-1][-2:] != start:
            strips.append(start)
        strips[-1] += end
    return [round(float(GL.glGetFloatv(GL.GL_MODELVIEW_MATRIX)[3][0]), 4), *strips]


def write(name: str, fonts: dict[str, dict]) -> None:
    rows = (f'"{font}":{json.dumps(table, separators=(",", ":"))}' for font, table in fonts.items())
    (DATA / name).write_text("{\n" + ",\n".join(rows) + "\n}\n")


def main() -> None:
    open_window(SIDE)
    bitmaps, strokes = {}, {}
    for name in (f"GLUT_BITMAP_{each}" for each in BITMAP_FONTS):
        font = getattr(GLUT, name)
        glyphs = [[0, 0, 0, 0, ""]] + [bitmap_glyph(font, code) for code in range(1, 256)]
        bitmaps[name] = {"height": GLUT.glutBitmapHeight(font), "glyphs": glyphs}
    for name in ("GLUT_STROKE_ROMAN", "GLUT_STROKE_MONO_ROMAN"):
        font = getattr(GLUT, name)
        glyphs = [stroke_glyph(font, code) for code in range(128)]
        strokes[name] = {"height": round(GLUT.glutStrokeHeight(font), 4), "glyphs": glyphs}
    write("bitmap_fonts.json", bitmaps)
    write("stroke_fonts.json", strokes)


if __name__ == "__main__":
    main()
