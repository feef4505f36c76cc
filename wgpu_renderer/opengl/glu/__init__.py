"""The OpenGL Utility Library, version 1.3. Importing it publishes its functions.

It may import the chapters and below.
"""

from . import images, projection, strings  # noqa: F401
from .nurbs import GLUnurbs
from .quadrics import GLUquadric
from .tessellator import GLUtesselator

TYPES = {
    **dict.fromkeys(("GLUquadric", "GLUQuadric", "GLUquadricObj"), GLUquadric),
    **dict.fromkeys(("GLUtesselator", "GLUtesselatorObj", "GLUtriangulatorObj"), GLUtesselator),
    **dict.fromkeys(("GLUnurbs", "GLUnurbsObj"), GLUnurbs),
}
