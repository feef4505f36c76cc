"""Lays a scene's labels out on the picture, and draws them over it. They change no depth."""

import functools
import unicodedata
import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import RendererWarning
from ...gpu.commands import Draw
from ...state.texture import Image
from ..camera import View
from ..checks import rgba, shown
from ..label import Label
from ..placement import PlacedLabel, Placement
from .fonts import lettering
from .overlay import Overlay, image_of

_LEAST_PICTURE = 100  # pixels a side: labels would hide a smaller one
_LEAST_SIZE, _MOST_SIZE, _SIZES_TO_A_PICTURE = 9, 128, 36
_WAYS = {"below": (0, 1), "above": (0, -1), "left": (-1, 0), "right": (1, 0), "center": (0, 0)}
_ROWS_TRIED = 0, 1, -1, 2, -2  # away from its object, when a label's own place is taken
_PLATE_ALPHA = 190
_LINE_HEIGHT = 1.2  # of the letters' size


class Plate(NamedTuple):
    """A label's picture and its top left corner."""

    label: Label
    image: Image
    left: int
    top: int


def label_draws(plates: list[Plate], size: tuple[int, int]) -> list[Draw]:
    if not plates:
        return []
    overlay = Overlay(size)
    for plate in plates:
        overlay.picture(plate.image, plate.left, plate.top)
    return overlay.draws


def laid_out(placement: Placement, view: View, size: tuple[int, int]) -> list[Plate]:
    """In the scene's order. No two overlap: a label that finds no room near its object is left out."""
    if min(size) < _LEAST_PICTURE or not placement.labels:
        return []
    usual_size = min(max(min(0.75 * size[0], size[1]) / _SIZES_TO_A_PICTURE, _LEAST_SIZE), _MOST_SIZE)
    plates, taken = [], np.zeros(size[::-1], bool)
    for placed in placement.labels:
        label = placed.label
        if not label.text.strip() or (box := _box_in_picture(placed, placement, view, size)) is None:
            continue
        letter_size = round(label.size or usual_size)
        _warn_of_missing_letters(label.text, letter_size)
        width, height = extent = _plate_size(label.text, letter_size)
        way = _WAYS[label.side]
        x, y = ((box[0] + box[1] - extent) / 2 + way * ((box[1] - box[0] + extent) / 2 + letter_size / 5)).tolist()
        left = max(min(round(x), size[0] - width), 0)
        for rows in _ROWS_TRIED:
            top = max(min(round(y + rows * (way[1] or 1) * (height + 1)), size[1] - height), 0)
            if not (room := taken[top : top + height, left : left + width]).any():
                room[:] = True
                plates.append(Plate(label, _plate_image(label.text, letter_size, rgba(label.color)), left, top))
                break
    return plates


def _box_in_picture(
    placed: PlacedLabel, placement: Placement, view: View, size: tuple[int, int]
) -> NDArray[np.float64] | None:
    """The least and the greatest pixel of what a label names, or None if that is out of sight."""
    if placed.label.position is None and placed.things:
        points = placement.outline(placed.things)
    else:
        points = (placed.matrix @ (*(placed.label.position or (0, 0, 0)), 1))[None, :3]
    matrix = view.projection @ view.matrix
    clip = points @ matrix[:, :3].T + matrix[:, 3]
    clip = clip[clip[:, 3] > 0]
    if not len(clip):
        return None
    # The planes are fitted round the meshes, so they may cut off a bare point that is well in sight.
    is_cut_away = (clip[:, 2] < -clip[:, 3]).all() or (clip[:, 2] > clip[:, 3]).all()
    if is_cut_away and len(points) > 1:
        return None
    pixels = (clip[:, :2] / clip[:, 3:] * (1, -1) + 1) / 2 * size
    box = np.array([pixels.min(axis=0), pixels.max(axis=0)])
    return np.clip(box, 0, size) if (box[0] <= size).all() and (box[1] >= 0).all() else None


def _warn_of_missing_letters(text: str, size: int) -> None:
    drawn = lettering(text, size)[0]
    if drawn != unicodedata.normalize("NFC", text).expandtabs(4):
        cause = "no font that was found has all its letters; DejaVu Sans, Noto Sans and Arial are looked for"
        warnings.warn(f"the label {shown(text)} is drawn as {shown(drawn)}: {cause}", RendererWarning, stacklevel=1)


def _oversampling(size: int) -> int:
    """Small letters are spaced more evenly when they are drawn large and shrunk."""
    return 4 if size < 16 else 1


@functools.lru_cache(maxsize=16384)
def _plate_size(text: str, size: int) -> tuple[int, int]:
    large = _oversampling(size)
    text, font = lettering(text, size * large)
    lines = text.splitlines()
    width = min(round(max(map(font.getlength, lines)) / large + 0.7 * size), 4096)
    return width, len(lines) * round(_LINE_HEIGHT * size) + 2 * round(0.08 * size)


@functools.lru_cache(maxsize=1024)
def _plate_image(text: str, size: int, color: tuple[float, ...]) -> Image:
    """Text on a plate that is dark for a light colour and light for a dark one, so it can be read over anything."""
    import PIL.Image
    from PIL import ImageDraw

    large, (width, height) = _oversampling(size), _plate_size(text, size)
    text, font = lettering(text, size * large)
    lines, line_height = text.splitlines(), round(_LINE_HEIGHT * size)
    shade = 0 if np.dot(color[:3], (0.3, 0.6, 0.1)) > 0.35 else 255
    plate = PIL.Image.new("RGBA", (width, height), (shade,) * 3 + (0,))
    letters = PIL.Image.new("L", (width * large, height * large))
    ImageDraw.Draw(plate).rounded_rectangle((0, 0, width - 1, height - 1), size / 4, (shade,) * 3 + (_PLATE_ALPHA,))
    for row, line in enumerate(lines):
        middle = large * (width // 2), large * round(height / 2 + (row - (len(lines) - 1) / 2) * line_height)
        ImageDraw.Draw(letters).text(middle, line, round(255 * color[3]), font, anchor="mm")
    plate.paste((*(round(255 * channel) for channel in color[:3]), 255), mask=letters.reduce(large))
    return image_of(plate)
