"""GLUT and freeglut under PyOpenGL's names: `from wgpu_renderer.glut import *`. Importing opens nothing."""

import os  # noqa: F401  (programs use `os` and `sys` without importing them)
import sys  # noqa: F401

from .opengl.namespaces import namespace as _namespace
from .window import glut as _implementation  # noqa: F401

try:
    from .opengl import glut_shapes as _shapes  # noqa: F401
    from .opengl.glut_fonts import FONTS as _FONTS
except ImportError:
    _FONTS = {}

globals().update(_namespace("GLUT", "is not supported"), **_FONTS)
