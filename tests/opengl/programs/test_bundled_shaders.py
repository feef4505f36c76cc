"""The programs in scenes/programs/ that have shaders, in the tests' own context in place of their window."""

import re

import numpy as np
import pytest

from against_mesa import drawn, on_ours
from wgpu_renderer.resources import SCENES


def snippet(name, calls):
    source = (SCENES / "programs" / f"{name}.py").read_text(encoding="utf-8")
    source = re.sub(r"^(glut\w+\(.*\)|from OpenGL.* import \*)$", "", source, flags=re.M)
    source = source.replace("glutSwapBuffers()", "pass")
    source = source.replace(
        "from OpenGL.GL.shaders import compileProgram, compileShader",
        "is_ours = b'wgpu' in glGetString(GL_VENDOR)\n"
        "module = 'wgpu_renderer.opengl.pyopengl.shaders' if is_ours else 'OpenGL.GL.shaders'\n"
        "globals().update(vars(__import__('importlib').import_module(module)), __name__='snippet')",
    )
    return f"{source}\nglutGet = lambda _: SIZE\n{calls}\n"


def sphere(key):
    return snippet("gouraud_and_phong", f"reshape(SIZE, SIZE); glUseProgram(programs[{key!r}]); display()")


@pytest.mark.parametrize("key, shading", [(b"g", "gouraud"), (b"p", "phong")])
def test_the_shaders_give_the_built_in_shadings_pictures(gpu, key, shading):
    built_in = on_ours(sphere(b"f"), shading=shading)[0]
    assert drawn(built_in).sum() > 5000
    assert np.abs(on_ours(sphere(key))[0].astype(int) - built_in).max() <= 1


@pytest.mark.parametrize("source", [sphere(b"g"), sphere(b"p"), snippet("shadow_map", "display()")], ids=range(3))
def test_they_draw_as_on_mesa(mesa, source):
    mesa.same(source)
