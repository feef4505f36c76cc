"""OpenGL 1.0 to 1.5 under PyOpenGL's names: `from wgpu_renderer.gl import *`."""

from .opengl.pyopengl.namespaces import namespace as _namespace

globals().update(_namespace("GL"))
