"""PyOpenGL 4's modules, names, flags and array helpers."""

import ctypes
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from wgpu_renderer import RendererWarning
from wgpu_renderer.opengl.base import memory
from wgpu_renderer.opengl.base.arguments import memory_at, to_array, to_floats
from wgpu_renderer.opengl.base.errors import ArgumentError, Fault
from wgpu_renderer.opengl.pyopengl import array_types, images
from wgpu_renderer.opengl.pyopengl.array_types import ArrayDatatype, GLbyteArray, GLfloatArray, GLvoidpArray

START = """
import wgpu_renderer
wgpu_renderer.install()
def raised(function, *arguments):
    try: function(*arguments)
    except Exception as error: return error
"""


def run(source, **variables):
    environment = os.environ | variables
    done = subprocess.run([sys.executable, "-c", START + source], capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    return done


def test_star_imports_bring_what_pyopengl_4_does():
    """tools/make_names.py writes the list."""
    source = f"""
import json
missing = {{}}
for module, names in json.loads(open({str(Path(__file__).with_name("strays.json"))!r}).read()).items():
    exec(f"from {{module}} import *", found := {{}})
    missing[module] = sorted(set(names.split()) - set(found))
print(json.dumps(missing))
"""
    missing = json.loads(run(source).stdout)
    assert len(missing) > 10
    assert {module: names for module, names in missing.items() if names} == {}


def test_star_imports_hide_nothing_more_and_load_nothing_more():
    run("""
import platform, sys
from numpy import array
from OpenGL.GL import *
assert "wgpu_renderer.glut" not in sys.modules and "wgpu" not in sys.modules
from OpenGL.arrays import *; from OpenGL.extensions import *; from OpenGL.GLU import *; from OpenGL.GLUT import *
assert array([1]).size == 1 and "np" not in globals() and "GL" not in globals() and void is None
assert VERSION.GL_1_1.glEnd is glEnd and ARB.multitexture.GL_TEXTURE1_ARB and not hasattr(ARB, "nothing")
assert platform.python_version() and platform.GetCurrentContext() == 0 and platform.PLATFORM.GLUT.glutInit is glutInit
""")


def test_every_extension_module_imports_and_answers():
    run("""
import importlib
from wgpu_renderer.opengl.context.extensions import SUPPORTED
from wgpu_renderer.opengl.pyopengl.namespaces import extension_table
for key in extension_table():
    names = vars(importlib.import_module(f"OpenGL.GL.{key}"))
    init = "glInit" + key.split(".")[1].title().replace("_", "") + key.split(".")[0]
    assert names[init]() == (f"GL_{key.replace('.', '_')}" in SUPPORTED), key
from OpenGL.GLU.EXT.nurbs_tessellator import *
assert gluInitNurbsTessellatorEXT() and GLU_NURBS_MODE_EXT
from OpenGL.GL import *
assert glInitGl15VERSION() and not glInitGl46VERSION() and not glInitImagingARB()
""")


def test_queriers_and_context_data(gpu):
    run("""
import gc
from OpenGL import GL, contextdata, dispatch, error
from OpenGL.extensions import GLQuerier, GLUQuerier, hasGLExtension
assert GLQuerier.pullVersion() is False and isinstance(raised(contextdata.getContext), error.Error)
with wgpu_renderer.offscreen(4, 4):
    major, minor = GLQuerier.getVersion()[:2]
    assert GL.glGetString(GL.GL_VERSION).startswith(b"%d.%d" % (major, minor))
    assert hasGLExtension(f"GL_VERSION_GL_{major}_{minor}") and not hasGLExtension(f"GL_VERSION_GL_{major}_{minor + 1}")
    assert GLQuerier.getExtensions() == GL.glGetString(GL.GL_EXTENSIONS).split() and GLUQuerier.getVersion() == [1, 3]
    assert contextdata.setValue("key", 1) is None and contextdata.setValue("key", 2) == 1
    first = dispatch.context_identity()
    with wgpu_renderer.offscreen(4, 4):
        assert contextdata.getValue("key") is None and dispatch.context_identity() is not first
    assert contextdata.getValue("key") == 2 and dispatch.context_identity() is first
gc.collect()
assert not contextdata.storedPointers
""")


def test_egls_helpers(tmp_path):
    run(f"""
import numpy, OpenGL.platform.egl, PIL.Image
OpenGL.platform.PLATFORM = OpenGL.platform.egl.EGLPlatform()
from OpenGL.EGL import *
from OpenGL.EGL import debug, gbmdevice
configs = debug.debug_configs(eglGetDisplay(EGL_DEFAULT_DISPLAY))
assert "depth_size=24 stencil_size=8" in debug.format_debug_configs(configs) and gbmdevice.enumerate_devices() == []
pixels = numpy.arange(18, dtype="u1").reshape(2, 3, 3)
debug.write_ppm(pixels, {str(tmp_path / "out.ppm")!r})
assert (numpy.array(PIL.Image.open({str(tmp_path / "out.ppm")!r})) == pixels[::-1]).all()
""")


def test_variables_set_flags_even_from_inside_the_program():
    run(
        """
import os
os.environ["PYOPENGL_SIZE_1_ARRAY_UNPACK"] = "false"
from OpenGL.GL import *
from OpenGL.GL.ARB.vertex_buffer_object import *
glLineWidth(-1)
assert glGetError() == GL_INVALID_VALUE
assert glGenTextures(1).shape == glGenBuffersARB(1).shape == glGetIntegerv(GL_MATRIX_MODE).shape == (1,)
assert as_int(glGetIntegerv(GL_MATRIX_MODE)) == GL_MODELVIEW and glGenLists(1) == 1
glColor3fv((0, 0.5, 0, 0))
assert glGetFloatv(GL_CURRENT_COLOR).tolist() == [0, 0.5, 0, 1] and isinstance(raised(glColor3fv, (0, 0)), ValueError)
""",
        PYOPENGL_ERROR_CHECKING="0",
        PYOPENGL_ARRAY_SIZE_CHECKING="0",
    )


def test_context_checking_and_logging(gpu):
    log = run("""
import logging, OpenGL
logging.basicConfig(level=logging.INFO, format="%(name)s %(message)s")
OpenGL.CONTEXT_CHECKING = OpenGL.ERROR_LOGGING = OpenGL.FULL_LOGGING = True
from OpenGL.GL import *
assert isinstance(raised(glFlush), error.NoContext) and not glDispatchCompute
with wgpu_renderer.offscreen(4, 4):
    glShadeModel(GL_FLAT)
    assert raised(glLineWidth, -1).err == GL_INVALID_VALUE
""").stderr
    assert "OpenGL.calltrace glShadeModel(GL_FLAT)" in log
    assert "OpenGL.errors glLineWidth failed" in log


@pytest.mark.parametrize(
    ("value", "size", "dimensions"),
    [
        (np.zeros((2, 3), "f2"), 12, (2, 3)),
        (np.float64(), 8, (1,)),
        (ctypes.c_float(), 4, (1,)),
        ((ctypes.c_short * 3 * 4)(), 24, (4, 3)),
        ([[1, 2], [3, 4]], 16, (2, 2)),
        (b"abc", 3, (3,)),
    ],
)
def test_arrays_are_measured_as_they_lie(value, size, dimensions):
    for measure in (ArrayDatatype, ArrayDatatype.getHandler(value)):
        assert (measure.arrayByteCount(value), measure.dimensions(value)) == (size, dimensions)


def test_pointers_are_to_the_callers_memory():
    values, indices = np.float32([1.5, 2.5]), np.uint8([[1, 2], [3, 4]])
    GLfloatArray.typedPointer(values)[1] = 7
    assert values[1] == 7
    assert GLbyteArray.dataPointer(indices[1]) == indices.ctypes.data + 2
    assert ArrayDatatype.dataPointer(None) is None
    assert ArrayDatatype.voidDataPointer(ctypes.c_void_p(12)).value == 12
    assert GLvoidpArray.zeros((2,)).itemsize == ctypes.sizeof(ctypes.c_void_p)
    assert array_types.GLuintArray.zeros(2).dtype == np.uint32
    assert type(ArrayDatatype.asArray(values.view(np.recarray))) is np.recarray


def test_asking_for_ctypes_results_warns():
    ArrayDatatype.getHandler(np.zeros(1)).registerReturn()
    with pytest.warns(RendererWarning, match="stay numpy arrays"):
        ArrayDatatype.getHandler(ctypes.c_double * 16).registerReturn()


def test_target_arrays():
    from wgpu_renderer import gl

    assert images.createTargetArray(gl.GL_RGB, (4, 2), gl.GL_FLOAT).shape == (4, 2, 3)
    assert images.createTargetArray(gl.GL_BGRA, (4, 2), gl.GL_UNSIGNED_INT_8_8_8_8_REV).nbytes == 32
    with pytest.raises(ValueError, match="does not go with"):
        images.createTargetArray(gl.GL_RGBA, (4, 2), gl.GL_UNSIGNED_BYTE_3_3_2)


def test_byref_stands_for_its_array_from_its_offset():
    values = (ctypes.c_double * 3)(1, 2, 3)
    assert to_array(ctypes.byref(values), np.float64).tolist() == [1, 2, 3]
    assert to_array(ctypes.byref(values, 8), np.float64).tolist() == list(to_floats(ctypes.byref(values, 8))) == [2, 3]
    assert to_array(ctypes.byref(ctypes.c_uint(5)), np.uint32).tolist() == [5]
    with pytest.raises(ArgumentError, match="outside"):
        to_array(ctypes.byref(values, 32), np.float64)


@pytest.mark.parametrize("address", [12, 1 << 46, (1 << 63) - 4, 1 << 70])
def test_a_bad_address_is_a_gl_error(address):
    with pytest.raises(Fault, match="there are no 64 bytes"):
        memory_at(address, 64)


def test_windows_regions_are_walked_to_the_end():
    committed, reserved, read_only, read_write, no_access, guard = 0x1000, 0x2000, 2, 4, 1, 0x100
    pages = [(committed, read_only), (committed, read_write), (committed, no_access), (reserved, 0)]
    pages += [(committed, read_write | guard), (committed, read_write)]

    def virtual_query(address, region, size):
        if address // 4096 >= len(pages):
            return 0
        region.start, region.size = address - address % 4096, 4096
        region.state, region.protection = pages[address // 4096]
        return size

    def readable(start, end):
        return memory.regions_are_readable(virtual_query, start, end)

    assert readable(100, 8192) and not readable(100, 8193) and not readable(5 * 4096, 6 * 4096 + 1)
    assert [readable(page * 4096, page * 4096 + 1) for page in range(6)] == [True, True, False, False, False, True]
    assert ctypes.sizeof(memory.Region) == {4: 28, 8: 48}[ctypes.sizeof(ctypes.c_void_p)]


def test_helpers_that_programs_borrow_from_inner_modules(gpu):
    run("""
import ctypes, numpy as np
from OpenGL import GL, constants, dispatch, images, lazywrapper, platform
from OpenGL.arrays import ctypesarrays, numpymodule
from OpenGL.raw.GL._errors import _error_checker
numpymodule.NumpyHandler.ERROR_ON_COPY = True
assert numpymodule.ARRAY_TO_GL_TYPE_MAPPING[np.dtype("i4")] == GL.GL_INT and constants.BYTE_SIZES[GL.GL_SHORT] == 2
assert numpymodule.GL_TYPE_TO_ARRAY_MAPPING[GL.GL_FLOAT] == np.float32
assert ctypesarrays.ARRAY_TO_GL_TYPE_MAPPING[ctypes.c_ushort] == GL.GL_UNSIGNED_SHORT
images.TYPE_TO_ARRAYTYPE[GL.GL_HALF_FLOAT] = GL.GL_UNSIGNED_SHORT
assert images.TYPE_TO_ARRAYTYPE[GL.GL_UNSIGNED_SHORT_5_6_5] == GL.GL_UNSIGNED_SHORT
assert images.COMPONENT_COUNTS[GL.GL_BGR] == 3 and type(raised(images.TYPE_TO_BITS.__getitem__, 5)) is KeyError
assert lazywrapper.lazy(abs)(lambda base, number: base(number) + 1)(-2) == 3
assert "createExtensionFunction" in str(raised(platform.createExtensionFunction, "glFoo"))
with wgpu_renderer.offscreen(4, 4):
    first, identity = platform.GetCurrentContext(), dispatch.context_identity()
    with wgpu_renderer.offscreen(4, 4):
        dispatch.make_current(platform.GetCurrentContext(), api=dispatch.context_api())
        assert dispatch.context_identity() is not identity
        dispatch.share_context(platform.GetCurrentContext(), first)
        assert dispatch.context_identity() is identity
""")
