"""Imports every chapter, which declares its state and publishes its functions."""

from . import (  # noqa: F401
    array_drawing,
    attribute_stacks,
    fragments,
    framebuffer,
    lighting,
    lists,
    matrices,
    occlusion,
    queries,
    raster_position,
    rasterization,
    vertices,
)
from .context import Context, Current

for _name in ("textures", "pixels", "evaluators"):
    if __import__("importlib.util").util.find_spec(f"{__package__}.{_name}"):
        __import__(f"{__package__}.{_name}")

Current.context = Context(None)
