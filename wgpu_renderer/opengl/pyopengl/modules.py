"""The names in each of PyOpenGL's modules. Nothing is imported until its module is."""

import functools
import importlib
import logging
import os
import re
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any

from . import flags

Names = dict[str, Any]

LIBRARIES: dict[str, str] = {}  # the modules of ours that have the contents of GL, GLU and GLUT
_VERSION = "3.1.10"  # the names are PyOpenGL 4's, but programs that look at this expect a 3

# PyOpenGL's modules have no __all__, so a star import brings the modules that they import, and programs use them.
_STRAY_MODULES = {
    "": "plugins version",
    "GL": """arrays constant constants contextdata converters error extensions platform wrapper GL.ARB GL.KHR GL.VERSION
        GL.exceptional GL.glget GL.images GL.pointers GL.vboimplementation GL.ARB.imaging""",
    "GLU": "platform GLU.glunurbs GLU.glustruct GLU.projection GLU.quadrics GLU.tess",
    "GLUT": "arrays constant contextdata error logs platform GLUT GLUT.fonts GLUT.freeglut GLUT.osx GLUT.special",
    "arrays": """acceleratesupport contextdata converters error logs plugins arrays.arraydatatype arrays.arrayhelpers
        arrays.formathandler arrays.vbo""",
    "extension": "arrays constant extensions platform wrapper",
}


def _public(module: str, *only: str) -> Names:
    """A module's names, without those that it imports for its own use and that would hide a program's."""
    found = vars(importlib.import_module(module, __package__))
    names = (name for name, value in found.items() if not name.startswith("_") and not isinstance(value, ModuleType))
    return {name: found[name] for name in only or names if name not in ("GL", "GLU", "current", "flags")}


def _strays(path: str) -> Names:
    paths = _STRAY_MODULES[path].split()
    return {each.rpartition(".")[2]: importlib.import_module(f"OpenGL.{each}") for each in paths}


def _package() -> Names:
    def setPlatform(key: str) -> None:
        os.environ["PYOPENGL_PLATFORM"] = key

    names = flags.from_environment() | _public(".plugins") | _strays("") | {"os": os, "sys": sys}
    return names | {"__version__": _VERSION, "environ_key": flags.environ_key, "setPlatform": setPlatform}


@functools.cache
def _library(name: str) -> Names:
    found = vars(importlib.import_module(LIBRARIES[name]))
    return flags.with_flags({each: value for each, value in found.items() if not each.startswith("_")})


def _gl() -> Names:
    arrays = _public(".array_types", "GLenumArray", "GLintArray", "buffer_offset")
    return _library("GL") | _strays("GL") | arrays | _public(".conversions", "as_int") | _top("OpenGL")


def _glut() -> Names:
    import ctypes

    platform = _public(".platforms", "PLATFORM", "CurrentContextIsValid")
    unused = _internal("GLUTCallback GLUTMenuCallback GLUTTimerCallback cleanupWindowContext")
    others = {"FUNCTION_TYPE": ctypes.CFUNCTYPE, "INITIALIZED": False, "available": bool, "lazy": _lazy}
    return _library("GLUT") | _strays("GLUT") | platform | unused | others


def _inner(library: str) -> Names:
    """Most are imported by their library, and only a few by programs, so they get their names when asked."""

    def attribute(name: str) -> Any:
        module = importlib.import_module(f"OpenGL.{library}")
        if name == "__all__":
            return [each for each in vars(module) if not each.startswith("_")]
        return getattr(module, name)

    return {"__getattr__": attribute, "__dir__": lambda: attribute("__all__")}


def _top(names: str) -> Names:
    return {name: importlib.import_module(name) for name in names.split()}


def _internal(names: str) -> Names:
    """Parts of PyOpenGL's way of wrapping C functions. They exist, and refuse to be called."""
    from ..context.registry import Unsupported

    reason = "is part of how PyOpenGL calls the system's libraries, which wgpu-renderer does not do"
    return {name: Unsupported(name, reason) for name in names.split()}


def _types() -> Names:
    from .namespaces import STRAYS, TYPES, type_constants

    return STRAYS | TYPES | type_constants()


def _arrays() -> Names:
    unused = _internal(
        """AsArrayOfType AsArrayTyped AsArrayTypedCountChecked AsArrayTypedSize AsArrayTypedSizeChecked HandlerRegistry
        StringArrayCountChecked arraySizeOfFirstType asArrayType asArrayTypeSize asVoidArray returnPointer
        returnPyArgumentIndex setInputArraySizeType storePointerType GLOBAL_REGISTRY"""
    )
    names = _public(".array_types") | _public(".conversions", "bytes", "unicode") | _top("logging ctypes OpenGL")
    del names["FormatHandler"]  # `from OpenGL import *` has another of this name
    return names | unused | {"GL_1_1": importlib.import_module("OpenGL.constants")}


def _framebuffer_objects() -> Names:
    names = _library("GL") | _public(".extensions", "alternate")
    for path in ("ARB.framebuffer_object", "EXT.framebuffer_object", "EXT.framebuffer_multisample"):
        names |= _extension(path)
    return names | _extension("EXT.framebuffer_blit") | _public(".framebufferobjects")


def _extension(path: str) -> Names:
    from .namespaces import extension_namespace

    return _types() | _strays("extension") | flags.with_flags(extension_namespace(path))


def _glu_extension(name: str) -> Names:
    from .extensions import initializer

    init = "gluInit" + name.title().replace("_", "") + "EXT"
    return _library("GLU") | _strays("extension") | {init: initializer(init)}


def _folder(path: str) -> Names:
    """PyOpenGL imports many inner modules itself, and programs reach them as attributes."""

    def inner_module(name: str) -> ModuleType:
        if contents(f"{path}.{name}".removeprefix("raw.")) is None:
            raise AttributeError(f"module 'OpenGL.{path}' has no attribute {name!r}")
        return importlib.import_module(f"OpenGL.{path}.{name}")

    return {"__getattr__": inner_module}


def _platform() -> Names:
    from .platforms import standard_platform

    unused = _internal("copyBaseFunction createBaseFunction createExtensionFunction createFunction nullFunction")
    return _public(".platforms") | _public(".plugins", "PlatformPlugin") | unused | {"__getattr__": standard_platform}


def _lazy(base: Callable[..., Any]) -> Callable[..., Any]:
    """A decorator, whose function is given `base` before its own arguments."""
    return lambda function: functools.update_wrapper(functools.partial(function, base), function)


def _platform_class(name: str) -> Names:
    """Programs choose a platform by making one of these."""
    return {f"{name}Platform": type(_public(".platforms")["PLATFORM"])}


_MODULES: dict[str, Callable[[], Names]] = {
    "": _package,
    "GL": _gl,
    "GLU": lambda: _library("GLU") | _strays("GLU"),
    "GLUT": _glut,
    **dict.fromkeys(("GL._errors", "GLU._errors", "GLUT._errors"), lambda: {"_error_checker": None}),
    "GL._types": _types,
    "GL.feedback": lambda: _public("..vertices.selection", "Vertex"),
    "GL.framebufferobjects": _framebuffer_objects,
    "GL.selection": lambda: _public("..vertices.selection", "GLSelectRecord"),
    "GL.shaders": lambda: _library("GL") | _public(".shaders"),
    "_bytes": lambda: _public(".conversions") | {"_NULL_8_BYTE": b"\0"},
    "_configflags": flags.flags,
    "_opaque": lambda: _public(".opaque", "opaque_pointer_cls"),
    "acceleratesupport": lambda: {"ACCELERATE_AVAILABLE": False},
    "arrays": lambda: _arrays() | _strays("arrays"),
    "arrays.arraydatatype": _arrays,
    "arrays.arrayhelpers": _arrays,
    "arrays.formathandler": lambda: {"FormatHandler": _public(".array_types")["FormatHandler"]},
    "arrays.vbo": lambda: _public(".vbo") | {"__all__": ["VBO", "VBOHandler", "mapVBO"]},
    "constant": lambda: _public(".conversions") | _public(".namespaces")["CONSTANT_TYPES"],
    "constants": lambda: _types() | _public(".array_plugins")["tables"](),
    "contextdata": lambda: _public(".contextdata"),
    "dispatch": lambda: _public(".dispatch"),
    "error": lambda: (
        _public("..base.errors", "NullFunctionError", "NoContext", "CopyError", "EGLError")
        | _public(".namespaces", "ERRORS")["ERRORS"]
    ),
    "extensions": lambda: _public(".extensions") | _public(".conversions"),
    "images": lambda: _public(".images"),
    "lazywrapper": lambda: {"lazy": _lazy},
    "logs": lambda: {"getLog": logging.getLogger, "logging": logging},
    "platform": _platform,
    **{
        f"platform.{name.lower()}": functools.partial(_platform_class, name)
        for name in ("ANGLE", "Darwin", "EGL", "GLX", "Linux", "OSMesa", "Win32")
    },
    "plugins": lambda: _public(".plugins"),
    "version": lambda: {"__version__": _VERSION},
    "wrapper": lambda: _internal("wrapper Wrapper"),
}
# PyOpenGL's inner modules, which programs import by an editor's suggestion, are the library that they are part of.
_INNER = re.compile(
    r"(GL)\.(?:VERSION\.GL_\d_\d(?:_images)?|exceptional|images|pointers|glget)"
    r"|(GLU)\.(?:quadrics|projection|tess|glunurbs|glustruct|constants|annotations)"
    r"|(GLUT)\.(?:freeglut|fonts|special|osx|constants|annotations)"
)
# Packages with only modules in them. Some vendors' have none.
_FOLDERS = re.compile(r"raw|GLU\.EXT|GL\.(VERSION|ANGLE|ARM|DMP|FJ|IMG|QCOM|VIV)")
# What programs import only so that a tool which freezes them into one file will find it.
_EMPTY = re.compile(r"GL\.vboimplementation|converters|latebind|platform\.(baseplatform|ctypesloader|entrypoint31)")


def contents(path: str) -> Callable[[], Names] | None:
    """What makes the names of OpenGL.<path>, or None if there is no such module."""
    if path in _MODULES:
        return _MODULES[path]
    if _FOLDERS.fullmatch(path):
        return functools.partial(_folder, path)
    if _EMPTY.fullmatch(path):
        return dict
    if inner := _INNER.fullmatch(path):
        return functools.partial(_inner, next(filter(None, inner.groups())))
    if path in ("GLU.EXT.nurbs_tessellator", "GLU.EXT.object_space_tess"):
        return functools.partial(_glu_extension, path.rpartition(".")[2])
    if path.startswith("arrays."):
        from .array_plugins import HANDLERS, plugin

        return functools.partial(plugin, path[7:]) if path[7:] in HANDLERS else None
    if path.startswith("GL."):
        from .namespaces import extension_table

        if path[3:] in extension_table():
            return functools.partial(_extension, path[3:])
        if any(name.startswith(path[3:] + ".") for name in extension_table()):
            return functools.partial(_folder, path)
    return None
