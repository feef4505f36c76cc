"""Scripts that make their own context through OSMesa or EGL."""

import sys

import numpy as np
import pytest

from hosting import PROGRAMS, picture, run, written
from toolkits import differing

OSMESA = """
    import sys, lit_scene, numpy as np
    from OpenGL import arrays, osmesa
    context = osmesa.OSMesaCreateContextExt(osmesa.OSMESA_BGRA, 24, 0, 0, None)
    pixels = arrays.GLubyteArray.zeros((60, 80, 4))
    assert osmesa.OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 80, 60)
    print(glGetIntegerv(GL_VIEWPORT), osmesa.OSMesaGetIntegerv(osmesa.OSMESA_WIDTH))
    lit_scene.resize(80, 60)
    lit_scene.draw()
    glFinish()
    np.save(sys.argv[1], np.asarray(pixels)[::-1, :, 2::-1])
    osmesa.OSMesaDestroyContext(context)
"""
EGL = """
    import ctypes, sys, lit_scene, numpy as np
    from OpenGL.EGL import *
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY)
    major, minor, count, config = EGLint(), EGLint(), EGLint(), EGLConfig()
    assert eglInitialize(display, ctypes.pointer(major), minor) and eglBindAPI(EGL_OPENGL_API)
    asked = [EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RED_SIZE, 8, EGL_DEPTH_SIZE, 24]
    asked += [EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT]
    eglChooseConfig(display, (EGLint * 9)(*asked, EGL_NONE), ctypes.pointer(config), 1, ctypes.pointer(count))
    sizes = ([EGL_WIDTH, width, EGL_HEIGHT, 60, EGL_NONE] for width in (80, 10))
    surface, other = (eglCreatePbufferSurface(display, config, (EGLint * 5)(*size)) for size in sizes)
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, None)
    assert eglMakeCurrent(display, surface, surface, context)
    print(glGetIntegerv(GL_VIEWPORT), major.value, count.value)
    lit_scene.resize(80, 60)
    lit_scene.draw()
    eglMakeCurrent(display, other, other, context)
    glClear(GL_COLOR_BUFFER_BIT)  # which leaves the first surface alone
    eglMakeCurrent(display, surface, surface, context)
    pixels = np.frombuffer(glReadPixels(0, 0, 80, 60, GL_RGBA, GL_UNSIGNED_BYTE), np.uint8)
    np.save(sys.argv[1], pixels.reshape(60, 80, 4)[::-1])
    eglSwapBuffers(display, surface)
    eglDestroySurface(display, other)
    try:
        eglSwapBuffers(display, other)
    except EGLError:
        print("refused")
    eglTerminate(display)
"""


@pytest.mark.parametrize(("platform", "source"), [("osmesa", OSMESA), ("egl", EGL)], ids=["osmesa", "egl"])
def test_a_script_gets_mesas_picture_whatever_the_platform_variable_says(gpu, tmp_path, platform, source):
    program, ours, real, out = (written(tmp_path, source), *(tmp_path / name for name in ("a.npy", "b.npy", "c.png")))
    found = {"PYTHONPATH": str(PROGRAMS)}
    on_mesa = run(
        program, real, command=[sys.executable], PYOPENGL_PLATFORM=platform, EGL_PLATFORM="surfaceless", **found
    )
    assert on_mesa.returncode == 0, on_mesa.stderr
    result = run("--capture", out, program, ours, PYOPENGL_PLATFORM="glx", **found)
    assert (result.returncode, result.stdout, result.stderr) == (0, on_mesa.stdout, "")
    assert differing(np.load(ours), np.load(real)) < 0.001
    assert np.array_equal(picture(out)[..., :3], np.load(ours)[..., :3])


def test_egl_devices_can_be_found_through_function_addresses(gpu, tmp_path):
    source = """
    import ctypes
    from OpenGL import EGL, platform
    from OpenGL._opaque import opaque_pointer_cls
    platform.PlatformPlugin.by_name("egl").load()().install(vars(platform))
    def function(name, result, *arguments):
        return ctypes.CFUNCTYPE(result, *arguments)(EGL.eglGetProcAddress(name))
    devices, count = (opaque_pointer_cls("EGLDeviceEXT") * 4)(), EGL.EGLint()
    pointer = ctypes.c_void_p
    function("eglQueryDevicesEXT", EGL.EGLBoolean, ctypes.c_int, pointer, pointer)(4, devices, ctypes.byref(count))
    display = function("eglGetPlatformDisplayEXT", pointer, ctypes.c_uint, pointer, pointer)(0x313F, devices[0], None)
    EGL.eglInitialize(display, None, None)
    context = EGL.eglCreateContext(display, None, EGL.EGL_NO_CONTEXT, [EGL.EGL_CONTEXT_MAJOR_VERSION, 3, EGL.EGL_NONE])
    EGL.eglMakeCurrent(display, EGL.EGL_NO_SURFACE, EGL.EGL_NO_SURFACE, context)
    print(count.value, glGetString(GL_VERSION)[:3].decode(), EGL.eglGetCurrentContext() == context)
    EGL.eglCreateWindowSurface(display, None, 0, None)
    """
    result = run(written(tmp_path, source))
    assert result.stdout == "1 3.3 True\n" and "eglCreateWindowSurface is not supported" in result.stderr


def test_an_osmesa_buffer_that_is_too_small_is_refused(gpu, tmp_path):
    source = """
    from OpenGL.osmesa import *
    OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, None), bytearray(100), GL_UNSIGNED_BYTE, 8, 8)
    """
    result = run(written(tmp_path, source))
    assert result.returncode == 1 and "the buffer must be 256 writable bytes" in result.stderr


def test_egl_has_pyopengls_helpers_for_devices(tmp_path):
    source = """
    from OpenGL import EGL
    from OpenGL.EGL.EXT.device_base import *
    from OpenGL.EGL.ANGLE import device_d3d
    from OpenGL.EGL.debug import debug_configs
    [device], [info] = egl_get_devices(), EGL.devices.devices()
    display, found = EGL.EXT.platform_base.eglGetPlatformDisplayEXT(0x313F, info.handle, None), EGLAttribKHR()
    eglQueryDisplayAttribEXT(display, EGL_DEVICE_EXT, found)
    assert device == info.handle == found.value and debug_configs(display)[0]["EGL_RED_SIZE"] == 8
    assert glInitDeviceBaseEXT() and not device_d3d.glInitDeviceD3DANGLE() and not hasattr(EGL.EXT, "nothing")
    """
    result = run(written(tmp_path, source))
    assert (result.returncode, result.stderr) == (0, "")


def test_pyrender_is_kept_from_pyglet_whatever_the_platform_variable_says(tmp_path):
    """The package here does only what pyrender does with the variable, and with its viewer."""
    (package := tmp_path / "pyrender").mkdir()
    (package / "viewer.py").write_text("raise ImportError('pyglet found no GLU')")
    (package / "__init__.py").write_text(
        "import os\nfrom .viewer import Viewer\n"
        "class OffscreenRenderer:\n    def __init__(self, size): print(os.environ['PYOPENGL_PLATFORM'], end=' ')"
    )
    source = """
    import os, pyrender
    for name in (None, "glx", "osmesa"):
        os.environ.update({"PYOPENGL_PLATFORM": name} if name else {})
        pyrender.OffscreenRenderer(size=1)
        assert os.environ.get("PYOPENGL_PLATFORM") == name
    pyrender.Viewer()
    """
    result = run(written(tmp_path, source))
    assert result.stdout == "egl egl osmesa " and "pyrender.Viewer is a pyglet window" in result.stderr
