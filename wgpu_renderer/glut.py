"""GLUT and freeglut under PyOpenGL's names: `from wgpu_renderer.glut import *`. Importing opens nothing."""

# Programs use these without importing them, since PyOpenGL's GLUT brings them along.
import logging  # noqa: F401
import os  # noqa: F401
import sys  # noqa: F401
import traceback  # noqa: F401
from ctypes import c_ubyte, c_void_p  # noqa: F401

from .hosts import glut as _windows  # noqa: F401
from .opengl.context.registry import FUNCTIONS as _FUNCTIONS
from .opengl.glut import fonts as _fonts
from .opengl.glut import shapes as _shapes  # noqa: F401
from .opengl.pyopengl.namespaces import namespace as _namespace
from .opengl.pyopengl.namespaces import type_constants as _type_constants

HAVE_FREEGLUT = True
glutLeaveFullScreen = _FUNCTIONS["glutLeaveFullScreen"]  # freeglut has it, and PyOpenGL forgot it


def fgDeinitialize(*unused: object) -> None:
    """freeglut's, which programs call so that it does not crash as they exit. There is nothing to undo here."""


globals().update(_type_constants())
globals().update(_namespace("GLUT", "is not supported"), **_fonts.FONTS)
