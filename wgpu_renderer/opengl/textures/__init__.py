"""Texture objects, their images and parameters, and the units that apply them.

It may import `pixels` and below.
"""

from . import compression, images, parameters, queries, units  # noqa: F401
