"""OpenGL.platform. Programs ask it whether they have a context, and old ones take the libraries from it."""

import importlib
import weakref
from typing import Any

from ..context.current import current

_handed_out: weakref.WeakValueDictionary[int, Any] = weakref.WeakValueDictionary()  # contexts, by their handles


def GetCurrentContext() -> int:
    if (context := current.chosen()) is None:
        return 0
    _handed_out[id(context)] = context
    return id(context)


CurrentContextIsValid = GetCurrentContext


def getGLUTFontPointer(constant: str) -> Any:
    return getattr(importlib.import_module("OpenGL.GLUT"), constant)


class _Platform:
    """The libraries are imported when they are asked for, since GLUT is slow to import."""

    GetCurrentContext = CurrentContextIsValid = staticmethod(GetCurrentContext)
    getGLUTFontPointer = staticmethod(getGLUTFontPointer)

    def install(self, namespace: dict[str, Any]) -> "_Platform":
        return self

    def checkExtension(self, name: str | bytes) -> bool:
        from .extensions import hasExtension

        return hasExtension(name)

    def __getattr__(self, name: str) -> Any:
        library = {"OpenGL": "GL", "OSMesa": "osmesa"}.get(name, name)
        if library not in ("GL", "GLU", "GLUT", "EGL", "osmesa"):
            raise AttributeError(f"PyOpenGL's platform has no {name!r} under wgpu-renderer")
        return importlib.import_module(f"OpenGL.{library}")


PLATFORM = _Platform()


def standard_platform(name: str) -> Any:
    """`from OpenGL.GL import *` hides Python's own `platform` from a program that imported it, so this is both."""
    import platform

    return getattr(platform if not name.startswith("_") and hasattr(platform, name) else PLATFORM, name)
