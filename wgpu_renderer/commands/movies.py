"""Frames to a GIF or an MP4 file."""

import contextlib
import itertools
import shutil
import signal
import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, LimitError, RendererWarning, UnsupportedError
from ..frame import Frame
from ..output import replacing, temporary

MAX_GIF_PIXELS = 1 << 30  # in all frames together: they are held in memory, a byte each

_CLEAR = 255  # the palette entry that is kept for transparency
# A GIF counts hundredths of a second in 16 bits, and browsers slow down anything under two.
_SHORTEST_DELAY, _LONGEST_DELAY = 2, 65_535
_KEEP, _ERASE = 1, 2  # what becomes of a frame before the next is drawn


def write_gif(path: Path, frames: Iterator[Frame], count: int, rate: float) -> None:
    """Frame by frame: Pillow's own loop drops transparency that the first frame lacks, and overflows long delays."""
    from PIL import GifImagePlugin

    images, delays = [], []
    for frame, delay in zip(frames, _gif_delays(path, count, rate), strict=True):
        if frame.color[..., 0].size * count > MAX_GIF_PIXELS:
            raise LimitError(f"{path}: a GIF is limited to {MAX_GIF_PIXELS:,} pixels in all; write an .mp4 or PNGs")
        if delay:
            images.append(_paletted(frame.color))
            delays.append(delay)
    transparent = any(image.getextrema()[1] == _CLEAR for image in images)
    with replacing(path) as scratch, scratch.open("wb") as file:
        file.writelines(GifImagePlugin.getheader(images[0].copy(), info={"loop": 0, "background": _CLEAR})[0])
        for before, image, delay in zip([None, *images], images, delays):
            patch, corner = (image, (0, 0)) if transparent or before is None else _changes(before, image)
            settings: dict[str, Any] = {"include_color_table": True, "disposal": _ERASE if transparent else _KEEP}
            if transparent or before is not None:
                settings["transparency"] = _CLEAR
            file.writelines(GifImagePlugin.getdata(patch, corner, duration=10 * delay, **settings))
        file.write(b";")


def _gif_delays(path: Path, count: int, rate: float) -> list[int]:
    """Each frame's hundredths of a second. Frames get 0, and are left out, where that keeps the movie's length."""
    step = 100 / rate
    if step > _LONGEST_DELAY:
        raise LimitError(f"{path}: a GIF shows a frame for at most {_LONGEST_DELAY / 100} seconds; raise --fps")
    if step >= _SHORTEST_DELAY:
        return np.diff(np.rint(np.arange(count + 1) * step)).astype(int).tolist()
    shown = max(round(count * step / _SHORTEST_DELAY), 1)
    if shown < count:
        message = f"a GIF plays at most 50 frames a second, so it has {shown} of the {count}; an .mp4 keeps them all"
        warnings.warn(f"{path}: {message}", RendererWarning, stacklevel=1)
    delays = np.zeros(count, int)
    delays[np.arange(shown) * count // shown] = _SHORTEST_DELAY
    return delays.tolist()


def _paletted(color: NDArray[np.uint8]) -> Any:
    from PIL import Image

    settled = 1 + color[..., 0].size // 50  # the palette is refined until fewer pixels than this change
    image = Image.fromarray(color).convert("RGB").quantize(_CLEAR, Image.Quantize.MAXCOVERAGE, settled)
    image.putpalette([*(image.getpalette() or []), *[0] * 768][:768])
    image.paste(_CLEAR, mask=Image.fromarray(color[..., 3] < 128))
    return image


def _changes(before: Any, image: Any) -> tuple[Any, tuple[int, int]]:
    """The box in which a frame differs from the one before, clear where it does not, and the box's corner."""
    from PIL import Image

    changed = (np.asarray(before.convert("RGB")) != np.asarray(image.convert("RGB"))).any(axis=2)
    box = Image.fromarray(changed).getbbox() or (0, 0, 1, 1)
    patch = image.copy()
    patch.paste(_CLEAR, mask=Image.fromarray(~changed))
    return patch.crop(box), box[:2]


def write_mp4(path: Path, frames: Iterator[Frame], count: int, rate: float) -> None:
    try:
        import imageio_ffmpeg

        program = imageio_ffmpeg.get_ffmpeg_exe()
    except ImportError:
        raise UnsupportedError(f"{path}: MP4 needs an extra: pip install 'wgpu-renderer[mp4]'") from None
    except RuntimeError as error:
        raise UnsupportedError(f"{path}: {error}") from None

    # ffmpeg goes back over its output, which it could not do in a pipe, so it gets a folder of its own.
    with replacing(path) as scratch, temporary(Path(tempfile.mkdtemp())) as folder:
        movie = folder / "movie.mp4"
        if failure := _encode(program, map(_video_pixels, frames), min(max(rate, 0.001), 1000), movie):
            raise InputError(f"{path}: cannot write: ffmpeg failed in {folder.parent}: {failure}")
        with movie.open("rb") as source, scratch.open("wb") as file:
            shutil.copyfileobj(source, file)


def _video_pixels(frame: Frame) -> NDArray[np.uint8]:
    """H.264 has no alpha, and players want even sides."""
    color = (frame.color[..., :3] * (frame.color[..., 3:] / np.float32(255))).round().astype(np.uint8)
    return np.pad(color, [(0, side % 2) for side in color.shape[:2]] + [(0, 0)], "edge")


def _encode(program: str, pictures: Iterator[NDArray[np.uint8]], rate: float, movie: Path) -> str | None:
    """Run ffmpeg, and say why if it failed. imageio-ffmpeg's own writer never looks at the exit status."""
    first = next(pictures)
    source = f"-f rawvideo -pix_fmt rgb24 -s {first.shape[1]}x{first.shape[0]} -r {rate:.6f} -i -"
    result = "-an -vcodec libx264 -pix_fmt yuv420p -crf 15 -movflags +faststart"
    words = [program, "-v", "error", "-xerror", *source.split(), *result.split(), str(movie)]
    with (
        movie.with_suffix(".log").open("w+", errors="replace") as log,
        subprocess.Popen(words, stdin=subprocess.PIPE, stdout=log, stderr=log) as ffmpeg,
    ):
        assert ffmpeg.stdin is not None
        took_all = False
        try:
            with contextlib.suppress(BrokenPipeError):
                for picture in itertools.chain([first], pictures):
                    ffmpeg.stdin.write(picture.tobytes())
                took_all = True
        except BaseException:
            ffmpeg.kill()
            raise
        finally:
            with contextlib.suppress(OSError):
                ffmpeg.stdin.close()
        status = ffmpeg.wait()
        log.seek(0)
        complaint = log.readline().strip()
    if status < 0:
        return signal.strsignal(-status) or f"signal {-status}"
    if status or not took_all:
        return complaint or f"exit status {status}"
    return None if _is_whole_mp4(movie) else complaint or "its output is cut short"


def _is_whole_mp4(movie: Path) -> bool:
    """Whether its boxes fill it exactly and include the index. Some ffmpegs exit with 0 when their last write fails."""
    kinds, offset, length = set(), 0, movie.stat().st_size
    with movie.open("rb") as file:
        while offset < length:
            file.seek(offset)
            head = file.read(16)
            size = int.from_bytes(head[8:] if head[:4] == b"\0\0\0\1" else head[:4])
            if size < 8:
                return False
            kinds.add(head[4:8])
            offset += size
    return offset == length and {b"moov", b"mdat"} <= kinds


WRITERS = {".gif": write_gif, ".mp4": write_mp4}
