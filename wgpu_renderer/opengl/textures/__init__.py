"""Texture objects, their images and parameters, and the units that apply them."""

from . import compression, images, parameters, queries, units  # noqa: F401
