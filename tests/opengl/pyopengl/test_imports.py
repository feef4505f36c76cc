"""What programs import from PyOpenGL, in a process that cannot import PyOpenGL."""

import subprocess
import sys

import pytest

START = """
import sys
class NoPyOpenGL:
    def find_spec(self, name, path=None, target=None):
        if name.partition(".")[0] in ("OpenGL", "OpenGL_accelerate"):
            raise ModuleNotFoundError(name)
sys.meta_path.insert(0, NoPyOpenGL())
import wgpu_renderer
wgpu_renderer.install()
context = wgpu_renderer.offscreen(8, 8)
context.make_current()
def raised(function, *arguments):
    try: function(*arguments)
    except Exception as error: return error
def is_drawn():
    from OpenGL.GL import glClear, GL_COLOR_BUFFER_BIT
    found = context.capture().color[4, 4, 0] == 255
    glClear(GL_COLOR_BUFFER_BIT)
    return found
"""

HABITS = {
    "strays of GLUT": "from OpenGL.GLUT import *; assert sys.argv and os.sep and as_8_bit('a') == b'a'",
    "strays of GL": "from OpenGL.GL import *; assert ctypes.c_void_p and arrays.GLfloatArray and error.GLError",
    "the package": "from OpenGL import *; from OpenGL import GL, GLU, GLUT; assert ERROR_CHECKING and os and GL.glEnd",
    "as": "import OpenGL.GL as gl, OpenGL; assert gl is OpenGL.GL and OpenGL.__version__.startswith('3.')",
    "types": """
from OpenGL.GL import *; from OpenGL.constants import GLfloat as same; from OpenGL.raw.GL._types import GLsizei
sizes = [sizeof(kind) for kind in (GLenum, GLuint, GLint, GLint64, GLuint64, GLfloat_4, GLsizei * 3, GLdouble)]
assert sizes == [4, 4, 4, 8, 8, 16, 12, 8] and same is GLfloat""",
    "raw and inner modules": """
from OpenGL.raw.GLU import gluLookAt; from OpenGL.raw.GL.VERSION.GL_1_0 import glRectf
from OpenGL.raw.GLUT import glutSolidCube; from OpenGL.raw.GLUT.constants import GLUT_RGB
from OpenGL.GLUT.freeglut import glutLeaveMainLoop; from OpenGL.GLUT.fonts import GLUT_STROKE_ROMAN
from OpenGL._bytes import as_8_bit; from OpenGL.GL.exceptional import glBegin; from OpenGL.GL.images import glReadPixels
from OpenGL.GL.selection import GLSelectRecord; from OpenGL._configflags import ERROR_CHECKING
glRectf(-1, -1, 1, 1); assert is_drawn(); glutSolidCube(1); assert is_drawn()""",
    "extensions that are part of 1.5": """
from OpenGL.GL import *; from OpenGL.GL.ARB.multitexture import *; from OpenGL.GL.EXT.fog_coord import *
from OpenGL.GL.ARB.vertex_buffer_object import *; from OpenGL.extensions import *
assert glInitMultitextureARB() and glInitVertexBufferObjectARB() and glInitFogCoordEXT() and glGenBuffersARB(1) == 1
glFogCoordfEXT(3); glActiveTextureARB(GL_TEXTURE1_ARB)
assert (glGetFloat(GL_CURRENT_FOG_COORD), glGetInteger(GL_ACTIVE_TEXTURE)) == (3, GL_TEXTURE1)
glActiveTextureARB(GL_TEXTURE0_ARB)
assert hasGLExtension("GL_ARB_multitexture") and not hasGLUExtension("GLU_none")
assert alternate(glDispatchCompute, glFlush) is glFlush""",
    "later functions": """
from OpenGL.GL import *; from OpenGL.GL import shaders; from OpenGL.GL.shaders import compileShader, GL_COMPILE_STATUS
from OpenGL.GL.ARB.compute_shader import *; from OpenGL.GL.NV.path_rendering import glGenPathsNV
from OpenGL.error import NullFunctionError
assert shaders.compileProgram and not (glDispatchCompute or glInitComputeShaderARB() or glGenPathsNV)
refusal = raised(glGenPathsNV, 1)
assert isinstance(refusal, NullFunctionError) and "glGenPathsNV" in str(refusal)""",
    "vbo": """
import numpy; from OpenGL.GL import *; from OpenGL.arrays import vbo, ArrayDatatype, ADT
corners = vbo.VBO(numpy.float32([(9, -1, -1), (9, 3, -1), (9, -1, 3)]))
order = vbo.VBO(numpy.uint16([0, 1, 2]), target=GL_ELEMENT_ARRAY_BUFFER)
glEnableClientState(GL_VERTEX_ARRAY)
with corners, order:
    glVertexPointer(2, GL_FLOAT, 12, corners + 4); glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, order)
assert is_drawn() and ADT.arrayByteCount(corners) == 36
corners[1:2] = numpy.float32([(0, -1, -1)]); corners.bind(); glDrawArrays(GL_TRIANGLES, 0, len(corners))
assert not is_drawn()
corners.set_array(numpy.float32([(-1, -1), (3, -1), (-1, 3)])); corners.bind(); glVertexPointerf(corners)
glDrawArrays(GL_TRIANGLES, 0, 3); assert is_drawn(); corners.delete(); order.delete()""",
    "platform": """
from OpenGL import platform, contextdata, GL; from OpenGL.platform import win32
import OpenGL.arrays.lists, OpenGL.arrays.ctypesarrays, OpenGL.arrays.formathandler, OpenGL.arrays.numpymodule
assert platform.GetCurrentContext() == contextdata.getContext() != 0 and platform.PLATFORM.CurrentContextIsValid()
assert platform.OpenGL.glFlush is GL.glFlush""",
    "what needs the system's OpenGL": """
refusal = raised(__import__, "OpenGL.GLX"); assert isinstance(refusal, ImportError) and "GLUT, pygame" in str(refusal)
assert isinstance(raised(__import__, "OpenGL.nothing"), ModuleNotFoundError)""",
    "errors": """
import OpenGL; from OpenGL.GL import *; from OpenGL.error import GLError, GLerror
assert isinstance(raised(glEnable, 5), GLError) and GLerror is GLError
OpenGL.ERROR_CHECKING = False; glEnable(5); assert glGetError() == GL_INVALID_ENUM; OpenGL.ERROR_CHECKING = True""",
}
EACH = """
for name, source in {!r}.items():
    problem = raised(exec, source, dict(raised=raised, is_drawn=is_drawn))
    print(name, repr(problem), sep="|")
"""


@pytest.fixture(scope="module")
def outcomes(gpu):
    done = subprocess.run([sys.executable, "-c", START + EACH.format(HABITS)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return dict(line.split("|", 1) for line in done.stdout.splitlines())


@pytest.mark.parametrize("name", HABITS)
def test_habit(outcomes, name):
    assert outcomes[name] == "None"


def test_flags_set_before_install_hold_and_importing_opens_nothing():
    source = """
import sys, types, wgpu_renderer
sys.modules["OpenGL"] = types.SimpleNamespace(ERROR_CHECKING=False)
wgpu_renderer.install()
from OpenGL.GL import *; from OpenGL.GLU import *; from OpenGL.GLUT import *; from OpenGL import platform
gluNewQuadric(); glShadeModel(GL_FLAT); glShadeModel(5)
assert glGetError() == GL_INVALID_ENUM and not platform.GetCurrentContext()
"""
    subprocess.run([sys.executable, "-c", source], check=True)
