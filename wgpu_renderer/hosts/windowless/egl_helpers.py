"""PyOpenGL's own helpers beside EGL: `OpenGL.EGL.debug` and `OpenGL.EGL.gbmdevice`."""

import ctypes
from typing import Any

import numpy as np

from ...opengl.context.registry import Unsupported
from ...output import writing
from . import egl

_SHOWN = "CONFIG_ID RED_SIZE GREEN_SIZE BLUE_SIZE ALPHA_SIZE DEPTH_SIZE STENCIL_SIZE SAMPLES"


def debug_config(display: Any, config: Any) -> dict[str, int]:
    found, value = {}, ctypes.c_int32()
    for name in _SHOWN.split():
        egl.contents()["eglGetConfigAttrib"](display, config, getattr(egl.EGL, name), value)
        found[f"EGL_{name}"] = value.value
    return found


def debug_configs(display: Any, configs: Any = None, max_count: int = 256) -> list[dict[str, int]]:
    if configs is None:
        names, count = egl.contents(), ctypes.c_int32()
        handles = (names["EGLConfig"] * max_count)()
        names["eglGetConfigs"](display, handles, max_count, count)
        configs = handles[: count.value]
    return [debug_config(display, config) for config in configs]


def format_debug_configs(debug_configs: list[dict[str, int]]) -> str:
    return "\n".join(" ".join(f"{name[4:].lower()}={value}" for name, value in row.items()) for row in debug_configs)


def write_ppm(buf: Any, filename: str) -> None:
    """`buf` is (height, width, 3) bytes, with the bottom row first."""
    height, width = buf.shape[:2]
    with writing(filename) as file:
        file.write(b"P6 %d %d 255\n" % (width, height) + np.asarray(buf[::-1, :, :3], np.uint8).tobytes())


def contents() -> dict[str, Any]:
    """There are no GBM devices, so a program that tries each one goes on to the next way."""
    reason = "is not supported: wgpu-renderer's EGL has no GBM devices"
    names = {name: Unsupported(name, reason) for name in ("open_device", "close_device", "create_surface")}
    helpers = (debug_config, debug_configs, format_debug_configs, write_ppm)
    return names | {each.__name__: each for each in helpers} | {"enumerate_devices": list}
