"""Imports every chapter, which declares its state and publishes its functions."""

from . import (  # noqa: F401
    array_drawing,
    attribute_stacks,
    fragments,
    framebuffer,
    lighting,
    lists,
    matrices,
    queries,
    rasterization,
    vertices,
)
from .context import Context, Current

Current.context = Context(None)
