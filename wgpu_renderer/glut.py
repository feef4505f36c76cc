"""GLUT and freeglut under PyOpenGL's names: `from wgpu_renderer.glut import *`. Importing opens nothing."""

# Programs use these without importing them, since PyOpenGL's GLUT brings them along.
import logging  # noqa: F401
import os  # noqa: F401
import sys  # noqa: F401
import traceback  # noqa: F401
from ctypes import c_ubyte, c_void_p  # noqa: F401

from .opengl import glut_fonts as _fonts
from .opengl import glut_shapes as _shapes  # noqa: F401
from .opengl.enums import NAMES as _NAMES
from .opengl.enums import constants as _constants
from .opengl.namespaces import namespace as _namespace
from .opengl.registry import FUNCTIONS as _FUNCTIONS
from .window import glut as _windows  # noqa: F401

_TYPE_NAMES = "TRUE FALSE BYTE UNSIGNED_BYTE SHORT UNSIGNED_SHORT INT UNSIGNED_INT FLOAT DOUBLE"

HAVE_FREEGLUT = True
glutLeaveFullScreen = _FUNCTIONS["glutLeaveFullScreen"]  # freeglut has it, and PyOpenGL forgot it

globals().update(_constants({f"GL_{name}": _NAMES["GL"]["constants"][f"GL_{name}"] for name in _TYPE_NAMES.split()}))
globals().update(_namespace("GLUT", "is not supported"), **_fonts.FONTS)
