"""GLUT and freeglut under PyOpenGL's names: `from wgpu_renderer.glut import *`. Importing opens nothing."""

# Programs use these without importing them, since PyOpenGL's GLUT brings them along.
import logging  # noqa: F401
import os  # noqa: F401
import sys  # noqa: F401
import traceback  # noqa: F401
from ctypes import c_ubyte, c_void_p  # noqa: F401

from .hosts import glut as _windows  # noqa: F401
from .opengl.base.enums import NAMES as _NAMES
from .opengl.base.enums import constants as _constants
from .opengl.context.registry import FUNCTIONS as _FUNCTIONS
from .opengl.glut import fonts as _fonts
from .opengl.glut import shapes as _shapes  # noqa: F401
from .opengl.pyopengl.namespaces import namespace as _namespace

_TYPE_NAMES = "TRUE FALSE BYTE UNSIGNED_BYTE SHORT UNSIGNED_SHORT INT UNSIGNED_INT FLOAT DOUBLE"

HAVE_FREEGLUT = True
glutLeaveFullScreen = _FUNCTIONS["glutLeaveFullScreen"]  # freeglut has it, and PyOpenGL forgot it

globals().update(_constants({f"GL_{name}": _NAMES["GL"]["constants"][f"GL_{name}"] for name in _TYPE_NAMES.split()}))
globals().update(_namespace("GLUT", "is not supported"), **_fonts.FONTS)
