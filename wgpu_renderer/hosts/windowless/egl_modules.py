"""The names in `OpenGL.EGL` and its inner modules, with PyOpenGL's own helpers beside EGL's functions."""

import ctypes
import functools
import importlib
from typing import Any, NamedTuple

import numpy as np

from ...opengl.base.enums import constants
from ...opengl.base.errors import EGLError
from ...opengl.context.registry import Unsupported
from ...opengl.pyopengl.opaque import opaque_pointer_cls
from ...output import writing
from . import egl
from .egl_configs import EGL
from .handles import address_in

_REFUSED = """CreateWindowSurface CreatePixmapSurface CreatePlatformWindowSurface CreatePlatformPixmapSurface
    CreatePlatformWindowSurfaceEXT CreatePbufferFromClientBuffer BindTexImage ReleaseTexImage SurfaceAttrib CreateImage
    CopyBuffers DestroyImage CreateSync DestroySync ClientWaitSync WaitSync GetSyncAttrib QueryDeviceAttribEXT"""
_HANDLES = """Config Context Display Surface DeviceEXT NativeDisplayType NativeWindowType NativePixmapType Image Sync
    ClientBuffer LabelKHR ObjectKHR OutputLayerEXT OutputPortEXT StreamKHR"""
_TYPES = {
    "EGLint c_int EGLNativeFileDescriptorKHR": ctypes.c_int32,
    "EGLenum EGLBoolean": ctypes.c_uint32,
    "EGLAttrib EGLAttribKHR": ctypes.c_ssize_t,
    "EGLTime EGLTimeKHR EGLTimeNV EGLuint64KHR EGLuint64NV": ctypes.c_uint64,
    "EGLImageKHR": opaque_pointer_cls("EGLImage"),
    "EGLSyncKHR EGLSyncNV": opaque_pointer_cls("EGLSync"),
    **{f"Native{name}Type": opaque_pointer_cls(f"EGLNative{name}Type") for name in ("Display", "Window", "Pixmap")},
}
_SHOWN = "CONFIG_ID RED_SIZE GREEN_SIZE BLUE_SIZE ALPHA_SIZE DEPTH_SIZE STENCIL_SIZE SAMPLES"


def _query_devices(count: int, devices: Any, found: Any) -> int:
    return int(egl.eglQueryDevicesEXT(count, devices or None, found))


_NO_EXTENSIONS = ctypes.create_string_buffer(b"")
_POINTER = ctypes.c_void_p
# Programs call these through their addresses, since PyOpenGL once lacked them.
_C_FUNCTIONS = {
    "eglQueryDevicesEXT": ctypes.CFUNCTYPE(
        ctypes.c_uint, ctypes.c_int, ctypes.POINTER(_POINTER), ctypes.POINTER(ctypes.c_int)
    )(_query_devices),
    "eglGetPlatformDisplayEXT": ctypes.CFUNCTYPE(_POINTER, ctypes.c_uint, _POINTER, _POINTER)(
        lambda *arguments: address_in(egl.DISPLAY)
    ),
    "eglQueryDeviceStringEXT": ctypes.CFUNCTYPE(_POINTER, _POINTER, ctypes.c_int)(
        lambda device, name: ctypes.addressof(_NO_EXTENSIONS) if name == EGL.EXTENSIONS else None
    ),
}


def eglGetProcAddress(procname: str | bytes) -> int | None:
    function = _C_FUNCTIONS.get(procname if isinstance(procname, str) else bytes(procname).decode())
    return address_in(function) if function else None


def eglQueryDeviceStringEXT(device: Any, name: int) -> bytes | None:
    return b"" if name == EGL.EXTENSIONS else None


def egl_get_devices(max_count: int = 10) -> list[Any]:
    return [egl.DEVICE][:max_count]


class DeviceInfo(NamedTuple):
    index: int  # type: ignore[assignment]
    handle: Any
    extensions: tuple[str, ...] = ()
    driver: str = "wgpu-renderer"
    software: bool = False  # programs pass over a software device, and there is no other


def devices() -> tuple[DeviceInfo, ...]:
    return (DeviceInfo(0, egl.DEVICE),)


def debug_config(display: Any, config: Any) -> dict[str, int]:
    found, value = {}, ctypes.c_int32()
    for name in _SHOWN.split():
        egl.eglGetConfigAttrib(display, config, getattr(EGL, name), value)
        found[f"EGL_{name}"] = value.value
    return found


def debug_configs(display: Any, configs: Any = None, max_count: int = 256) -> list[dict[str, int]]:
    if configs is None:
        handles, count = (opaque_pointer_cls("EGLConfig") * max_count)(), ctypes.c_int32()
        egl.eglGetConfigs(display, handles, max_count, count)
        configs = handles[: count.value]
    return [debug_config(display, config) for config in configs]


def format_debug_configs(debug_configs: list[dict[str, int]]) -> str:
    return "\n".join(" ".join(f"{name[4:].lower()}={value}" for name, value in row.items()) for row in debug_configs)


def write_ppm(buf: Any, filename: str) -> None:
    """`buf` is (height, width, 3) bytes, with the bottom row first."""
    height, width = buf.shape[:2]
    with writing(filename) as file:
        file.write(b"P6 %d %d 255\n" % (width, height) + np.asarray(buf[::-1, :, :3], np.uint8).tobytes())


def _by_name(*things: Any) -> dict[str, Any]:
    return {each.__name__: each for each in things}


def _library() -> dict[str, Any]:
    reason = "is not supported: wgpu-renderer's EGL has pbuffers and surfaceless contexts only"
    names: dict[str, Any] = {f"egl{name}": Unsupported(f"egl{name}", reason) for name in _REFUSED.split()}
    names |= egl.FUNCTIONS | constants({f"EGL_{name}": number for name, number in vars(EGL).items()})
    names |= {f"EGL{name}": opaque_pointer_cls(f"EGL{name}") for name in _HANDLES.split()}
    names |= {name: kind for same, kind in _TYPES.items() for name in same.split()}
    names |= {f"EGL_NO_{name.upper()}": names[f"EGL{name}"]() for name in ("Context", "Display", "Surface")}
    names |= {name: importlib.import_module(f"OpenGL.{name}") for name in ("arrays", "extensions", "platform")}
    names["EGL_DEFAULT_DISPLAY"] = names["EGLNativeDisplayType"]()
    return names | _by_name(ctypes, EGLError, eglGetProcAddress, eglQueryDeviceStringEXT, egl_get_devices)


def _inner_module(vendor: str, name: str) -> Any:
    """PyOpenGL imports the versions and the extensions for devices itself, so programs reach them as attributes."""
    if not (name.startswith("EGL_1_") or f"{vendor}_{name}" in egl.EXTENSIONS.split()):
        raise AttributeError(f"module 'OpenGL.EGL.{vendor}' has no attribute {name!r}")
    return importlib.import_module(f"OpenGL.EGL.{vendor}.{name}")


def contents(inner: str) -> dict[str, Any]:
    """Of `OpenGL.EGL.<inner>`. Each version and extension has the whole library."""
    vendor, _, extension = inner.partition(".")
    if not inner:
        return _library() | {
            name: importlib.import_module(f"OpenGL.EGL.{name}") for name in ("EXT", "VERSION", "devices")
        }
    if inner == "devices":
        return _by_name(DeviceInfo, devices)
    if inner == "debug":
        return _library() | _by_name(debug_config, debug_configs, format_debug_configs, write_ppm)
    if inner == "gbmdevice":  # there are none, so a program that tries each one goes on to the next way
        reason = "is not supported: wgpu-renderer's EGL has no GBM devices"
        refused = {name: Unsupported(name, reason) for name in ("open_device", "close_device", "create_surface")}
        return refused | {"enumerate_devices": list}
    if not extension:
        return _library() | {"__getattr__": functools.partial(_inner_module, vendor)}
    is_there = vendor == "VERSION" or f"{vendor}_{extension}" in egl.EXTENSIONS.split()
    return _library() | {f"glInit{extension.title().replace('_', '')}{vendor}": lambda: is_there}
