"""GLSL shaders, programs and uniforms. It may import the other chapters, and imports `glsl` with the first shader."""

from . import arb_objects, attributes, blocks, left_out, objects, reflection, stages, uniforms  # noqa: F401
