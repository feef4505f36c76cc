"""OpenGL 2.1 and most of 3.3 under PyOpenGL's names: `from wgpu_renderer.gl import *`."""

from .opengl.pyopengl.namespaces import namespace as _namespace

globals().update(_namespace("GL"))
