"""Compares a frame with a stored PNG. Under pytest, the `assert_picture` fixture picks the file's name."""

import contextlib
import os
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..errors import InputError
from ..frame import Frame
from ..output import writing
from ..stored_pictures import FAILURES_FOLDER, UPDATE_VARIABLE

_ADVICE = f"run pytest with --update-pictures, or set {UPDATE_VARIABLE}=1"
_KINDS = ("expected", "actual", "difference")

_WHY_BLANK = (
    "Nothing may have been drawn in view; or it was drawn in another context or window than the one captured; or it "
    "needs a display list, texture or buffer that was made in an earlier test's context. "
    "If the picture is right, pass allow_blank=True."
)

_Pixels = NDArray[np.uint8]


class PictureMismatch(AssertionError):
    """`evidence` has the files that were written, by kind."""

    def __init__(self, message: str, evidence: dict[str, str] | None = None) -> None:
        super().__init__(message)
        self.evidence = evidence or {}


def assert_matches(
    frame: Frame | _Pixels,
    path: str | os.PathLike[str],
    *,
    tolerance: int = 2,
    max_pixels: int = 0,
    failures: str | os.PathLike[str] = FAILURES_FOLDER,
    allow_blank: bool = False,
) -> None:
    """Fails if more than `max_pixels` pixels have a channel more than `tolerance` levels from the PNG at `path`.

    A failure writes the expected, actual and difference pictures in the folder `failures`. With
    WGPU_RENDERER_UPDATE_PICTURES=1, the frame is stored at `path` where it would have failed. A frame that a blank
    one would match is stored only with `allow_blank`.
    """
    __tracebackhide__ = True
    path, actual = Path(path), _pixels_of(frame)
    if path.suffix.lower() != ".png":
        raise InputError(f"{path}: a stored picture's name must end in .png")
    if not (0 <= tolerance <= 255 and max_pixels >= 0):
        raise InputError(f"tolerance must be from 0 to 255 and max_pixels 0 or more, not {tolerance} and {max_pixels}")

    complaint, pictures = _compare(actual, path, tolerance, max_pixels)
    evidence = {kind: Path(failures, f"{path.stem}-{kind}.png") for kind in _KINDS}
    for stale in evidence.values():
        if stale.is_file():
            stale.unlink(missing_ok=True)
    if not complaint:
        return
    shown, advice = _as_shown(actual, _is_of_window(frame)), f"To store the actual picture, {_ADVICE}."
    if os.environ.get(UPDATE_VARIABLE, "").lower() in ("1", "true", "yes"):
        if allow_blank or not (reason := _blankness(shown, tolerance, max_pixels)):
            _write(shown, path)
            return
        complaint, advice = f"not stored, because {reason}", _WHY_BLANK
    lines, written = [f"{path}: {complaint}"], {}
    for kind, pixels in ({"actual": actual} | pictures).items():
        try:
            _write(_as_shown(pixels, _is_of_window(frame)), evidence[kind])
            written[kind] = str(evidence[kind].absolute())
            lines.append(f"  {kind}: {evidence[kind]}")
        except InputError as error:  # a read-only folder must not hide the finding
            lines.append(f"  {kind}: {error}")
    raise PictureMismatch("\n".join([*lines, advice]), written)


def _blankness(pixels: _Pixels, tolerance: int, max_pixels: int) -> str:
    """How a frame of nothing but the background would pass for this picture, or ""."""
    background = tuple(np.median(pixels, axis=(0, 1)).astype(int).tolist())
    distance = np.abs(pixels - np.array(background, np.int16)).max(axis=2)
    if not distance.any():
        return f"every pixel is {background}"
    if np.count_nonzero(distance > tolerance) > max_pixels:
        return ""
    return f"a frame that is all {background} would match it, with tolerance={tolerance} and max_pixels={max_pixels}"


def _is_of_window(frame: Frame | _Pixels) -> bool:
    return isinstance(frame, Frame) and frame._measurements is None


def _as_shown(pixels: _Pixels, is_of_window: bool) -> _Pixels:
    """Without alpha, unless that is coverage. A window ignores GL's alpha, which is 0 after the usual glClearColor."""
    if pixels.shape[2] == 3:
        return pixels
    hides_colors = pixels[pixels[..., 3] == 0].any()
    return pixels[..., :3] if is_of_window or hides_colors else pixels


def _pixels_of(frame: Frame | _Pixels) -> _Pixels:
    pixels = np.asarray(frame.color if isinstance(frame, Frame) else frame)
    if pixels.dtype != np.uint8 or pixels.ndim != 3 or pixels.shape[2] not in (3, 4) or not pixels.size:
        got = f"{pixels.dtype} of shape {pixels.shape}" if pixels.ndim else type(frame).__name__
        raise InputError(f"a picture must be a Frame, or uint8 of shape (height, width, 3 or 4), not {got}")
    return pixels


def _compare(actual: _Pixels, path: Path, tolerance: int, max_pixels: int) -> tuple[str, dict[str, _Pixels]]:
    """What is wrong, or "", and the pictures that show it."""
    try:
        expected = _read(path)
    except FileNotFoundError:
        return "there is no stored picture", {}
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        return f"the stored picture cannot be read: {error}", {}
    if expected.shape[:2] != actual.shape[:2]:
        return f"the frame is {_size(actual)}, and the stored picture {_size(expected)}", {"expected": expected}

    channels = min(actual.shape[2], expected.shape[2])
    ours, theirs = actual[..., :channels], expected[..., :channels]
    distance = (np.maximum(ours, theirs) - np.minimum(ours, theirs)).max(axis=2)
    wrong = distance > tolerance
    count = np.count_nonzero(wrong)
    if count <= max_pixels:
        return "", {}

    columns, rows = np.flatnonzero(wrong.any(axis=0)), np.flatnonzero(wrong.any(axis=1))
    y, x = np.unravel_index(distance.argmax(), distance.shape)
    complaint = (
        f"{count:,} of {wrong.size:,} pixels differ by more than {tolerance} levels ({max_pixels:,} may), "
        f"in x {columns[0]} to {columns[-1]} and y {rows[0]} to {rows[-1]} from the top left. "
        f"The worst is at ({x}, {y}): {tuple(ours[y, x].tolist())}, expected {tuple(theirs[y, x].tolist())}."
    )
    difference = np.repeat(expected[..., :3].max(axis=2, keepdims=True) // 3, 3, axis=2)
    difference[wrong] = (255, 0, 0)
    return complaint, {"expected": expected, "difference": difference}


def _read(path: Path) -> _Pixels:
    with Image.open(path, formats=["PNG"]) as image:
        return np.asarray(image.convert("RGBA" if image.has_transparency_data else "RGB"))


def _write(pixels: _Pixels, path: Path) -> None:
    with contextlib.suppress(OSError):  # the write reports it
        path.parent.mkdir(parents=True, exist_ok=True)
    with writing(path) as file:
        Image.fromarray(np.ascontiguousarray(pixels)).save(file, "PNG")


def _size(pixels: _Pixels) -> str:
    return f"{pixels.shape[1]}x{pixels.shape[0]}"
