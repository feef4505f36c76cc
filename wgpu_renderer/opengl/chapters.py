"""Imports every chapter, which declares its state and publishes its functions. Then contexts can be made."""

# ruff: noqa: F401
from . import framebuffers, pixels, programs, textures
from .context import attribute_stacks, debugging, queries, strings
from .context.context import Context, Visual, current
from .fragments import framebuffer, occlusion, operations, rasterization, syncs
from .lists import display_lists
from .vertices import array_drawing, attributes, evaluators, lighting, matrices, primitives, raster_position

current.context = current.fallback = Context(None)
