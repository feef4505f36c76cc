"""Texture objects, their images and parameters, and the units that apply them."""

from . import images, parameters, units  # noqa: F401
