"""Imports every chapter, which declares its state and publishes its functions."""

from . import (  # noqa: F401
    array_drawing,
    attribute_stacks,
    evaluators,
    fragments,
    framebuffer,
    lighting,
    lists,
    matrices,
    occlusion,
    pixels,
    primitives,
    queries,
    raster_position,
    rasterization,
    shortcuts,
    textures,
    vertices,
)
from .context import Context, current

current.context = current.fallback = Context(None)
