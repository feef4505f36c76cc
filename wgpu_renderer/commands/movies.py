"""Frames to a GIF or an MP4 file."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..errors import InputError, LimitError, UnsupportedError
from ..frame import Frame
from ..output import replacing

MAX_GIF_PIXELS = 1 << 30  # in all frames together: they are held in memory, a byte each


def write_gif(path: Path, frames: Iterator[Frame], count: int, rate: float) -> None:
    from PIL import Image

    images, transparent = [], False
    for frame in frames:
        if frame.color[..., 0].size * count > MAX_GIF_PIXELS:
            raise LimitError(f"{path}: a GIF is limited to {MAX_GIF_PIXELS:,} pixels in all; write an .mp4 or PNGs")
        settled = 1 + frame.color[..., 0].size // 50  # the palette is refined until fewer pixels than this change
        image = Image.fromarray(frame.color).convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE, settled)
        if (clear := frame.color[..., 3] < 128).any():
            image.putpalette([*(image.getpalette() or []), *[0] * 768][:768])
            image.paste(255, mask=Image.fromarray(clear))
            image.info["transparency"], transparent = 255, True
        images.append(image)
    # A GIF counts hundredths of a second, and browsers slow down anything under two.
    ends = np.rint(np.arange(count + 1) * np.clip(100 / rate, 2, 60_000 / count))
    with replacing(path) as scratch:
        images[0].save(
            scratch,
            "GIF",
            save_all=True,
            append_images=images[1:],
            duration=(10 * np.diff(ends)).tolist() if count > 1 else 10 * ends[1],
            loop=0,
            disposal=2 if transparent else 1,
        )


def write_mp4(path: Path, frames: Iterator[Frame], count: int, rate: float) -> None:
    try:
        import imageio_ffmpeg
    except ImportError:
        raise UnsupportedError(f"{path}: MP4 needs an extra: pip install 'wgpu-renderer[mp4]'") from None

    with tempfile.TemporaryDirectory() as folder:
        movie, writer = Path(folder, "movie.mp4"), None
        try:
            for frame in frames:
                # H.264 has no alpha, and players want even sides.
                color = (frame.color[..., :3] * (frame.color[..., 3:] / np.float32(255))).round().astype(np.uint8)
                color = np.pad(color, [(0, side % 2) for side in color.shape[:2]] + [(0, 0)], "edge")
                if writer is None:
                    writer = imageio_ffmpeg.write_frames(
                        str(movie),
                        color.shape[1::-1],
                        fps=min(max(rate, 0.01), 1000),
                        codec="libx264",
                        quality=7,
                        macro_block_size=2,
                        ffmpeg_log_level="error",
                        output_params=["-movflags", "+faststart"],
                    )
                    writer.send(None)
                writer.send(color)
        except OSError as error:
            raise InputError(f"{path}: ffmpeg failed: {str(error).strip().splitlines()[0]}") from None
        finally:
            if writer is not None:
                writer.close()
        with replacing(path) as scratch:
            shutil.copyfile(movie, scratch)


WRITERS = {".gif": write_gif, ".mp4": write_mp4}
