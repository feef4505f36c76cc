"""The OpenGL Utility Library, version 1.3. Importing it publishes its functions."""

from . import projection, strings  # noqa: F401
from .quadrics import GLUquadric

TYPES = dict.fromkeys(("GLUquadric", "GLUQuadric", "GLUquadricObj"), GLUquadric)
