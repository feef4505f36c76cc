"""Texture objects, their images and parameters, and the units that apply them.

It may import `pixels` and below.
"""

from . import compression, copies, images, parameters, queries, samplers, storage, units  # noqa: F401
