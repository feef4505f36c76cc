"""GLU 1.3 under PyOpenGL's names: `from wgpu_renderer.glu import *`."""

from .opengl.glu import TYPES as _TYPES
from .opengl.pyopengl.namespaces import namespace as _namespace

globals().update(_namespace("GLU") | _TYPES)
