"""Sizes past which work is refused. docs/limits.md gives the reasons."""

from .errors import LimitError

MAX_PICTURE_SIDE = 8192
MAX_TEXTURE_SIDE = 8192
MAX_VOLUME_SIDE = 2048
MAX_TEXTURE_BYTES = 1 << 30
MAX_BUFFER_TEXELS = 1 << 24
MAX_TRIANGLES = 50_000_000
MAX_OBJECTS = 1_000_000
MAX_LIGHTS = 32
MAX_ARRAY_LAYERS = 256
MAX_TEXTURE_UNITS = 4  # of fixed function
MAX_TEXTURE_IMAGE_UNITS = 16  # that shaders can read
MAX_COLOR_ATTACHMENTS = 8
MAX_SAMPLES = 4
MAX_CLIP_PLANES = 8
MAX_VERTEX_ATTRIBUTES = 16
MAX_NESTING = 64


def check_picture_size(width: int, height: int) -> None:
    if not (1 <= width <= MAX_PICTURE_SIDE and 1 <= height <= MAX_PICTURE_SIDE):
        raise LimitError(f"a picture of {width}x{height}: each side must be from 1 to {MAX_PICTURE_SIDE}")
