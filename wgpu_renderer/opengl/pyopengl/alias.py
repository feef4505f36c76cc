"""Makes `import OpenGL` and its submodules mean this package."""

import functools
import importlib
import importlib.abc
import importlib.machinery
import json
import os
import re
import sys
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import Any

from ...errors import RendererError, UnsupportedError

Names = dict[str, Any]
Provider = Callable[[str], Callable[[], Names] | None]

# Programs set these before they import OpenGL.GL. Only ERROR_CHECKING changes anything here.
_FLAGS = {
    "ERROR_CHECKING": True, "ERROR_LOGGING": False, "ERROR_ON_COPY": False, "ARRAY_SIZE_CHECKING": True,
    "STORE_POINTERS": True, "FULL_LOGGING": False, "USE_ACCELERATE": True, "CONTEXT_CHECKING": False,
    "FORWARD_COMPATIBLE_ONLY": False, "SIZE_1_ARRAY_UNPACK": True, "UNSIGNED_BYTE_IMAGES_AS_STRING": True,
    "ALLOW_NUMPY_SCALARS": False, "WARN_ON_FORMAT_UNAVAILABLE": False, "MODULE_ANNOTATIONS": False,
}  # fmt: skip
_LIBRARIES: dict[str, str] = {}
_PROVIDED: dict[str, Provider] = {}
_VERSION = "3.1.10"  # of the PyOpenGL whose interface this follows


def _public(module: str) -> Names:
    found = vars(importlib.import_module(module, __package__))
    return {name: value for name, value in found.items() if not name.startswith("_")}


def _from(module: str, *names: str) -> Callable[[], Names]:
    return lambda: {name: _public(module)[name] for name in names} if names else _public(module)


def _gl() -> Names:
    strays = {
        name: importlib.import_module(f"OpenGL.{name}") for name in ("arrays", "error", "constants", "extensions")
    }
    return _public(_LIBRARIES["GL"]) | strays | {"OpenGL": sys.modules["OpenGL"]}


def _types() -> Names:
    wanted = re.compile(r"GL[a-z]|GL_(TRUE|FALSE|FLOAT|DOUBLE|(UNSIGNED_)?(BYTE|SHORT|INT))$")
    return {name: value for name, value in _public(_LIBRARIES["GL"]).items() if wanted.match(name)}


def _shaders() -> Names:
    from ..context.registry import Unsupported
    from .namespaces import LATER

    errors = dict.fromkeys(("ShaderCompilationError", "ShaderValidationError", "ShaderLinkError"), RuntimeError)
    helpers = {name: Unsupported(name, LATER) for name in ("compileShader", "compileProgram")}
    return _public(_LIBRARIES["GL"]) | errors | helpers


def _bytes() -> Names:
    return _from(".namespaces", "STRAYS")()["STRAYS"] | {"bytes": bytes, "STR_IS_BYTES": False, "_NULL_8_BYTE": b"\0"}


def _current_context() -> int:
    from ..context.current import current

    context = current.chosen()
    return id(context) if context is not None else 0


def _platform() -> Names:
    """Programs ask whether they have a context, and old ones take the libraries from here."""
    libraries = {name: importlib.import_module(f"OpenGL.{name}") for name in ("GL", "GLU", "GLUT")}
    names = libraries | dict.fromkeys(("GetCurrentContext", "CurrentContextIsValid"), _current_context)
    return names | {"OpenGL": libraries["GL"], "PLATFORM": SimpleNamespace(**names)}


_MODULES: dict[str, Callable[[], Names]] = {
    "": lambda: _FLAGS | {"__version__": _VERSION, "os": os, "sys": sys},
    "_configflags": lambda: {name: getattr(sys.modules["OpenGL"], name) for name in _FLAGS},
    "acceleratesupport": lambda: {"ACCELERATE_AVAILABLE": False},
    "platform": _platform,
    "contextdata": lambda: {"getContext": _current_context},
    "GL.selection": _from("..vertices.selection", "GLSelectRecord"),
    "GL.framebufferobjects": _gl,
    "version": lambda: {"__version__": _VERSION},
    "GL": _gl,
    "GLU": lambda: _public(_LIBRARIES["GLU"]),
    "GLUT": lambda: _public(_LIBRARIES["GLUT"]),
    "GL.shaders": _shaders,
    "GL._types": _types,
    "constants": _types,
    "constant": lambda: dict.fromkeys(("Constant", "IntConstant"), _public("..base.enums")["Constant"]),
    "error": lambda: (
        _from(".namespaces", "ERRORS")()["ERRORS"]
        | _from("..base.errors", "NullFunctionError", "NoContext", "CopyError")()
    ),
    "extensions": _from(".extensions", "hasGLExtension", "hasGLUExtension", "hasExtension", "alternate"),
    "_bytes": _bytes,
    "arrays": _from(".array_types"),
    "arrays.arraydatatype": _from(".array_types"),
    "arrays.vbo": _from(".vbo", "VBO", "VBOOffset", "mapVBO"),
    "raw": dict,
    "GL.VERSION": dict,
}
# PyOpenGL's inner modules, which programs import by an editor's suggestion, are the library that they are part of.
_INNER = re.compile(
    r"(GL)\.(?:VERSION\.GL_\d_\d|exceptional|images|pointers|glget)|(GLUT)\.(?:freeglut|fonts|special|constants)"
    r"|(GLU)\.(?:quadrics|projection|tess|glunurbs|constants|annotations)"
)
# Programs import PyOpenGL's plug-ins only so that a tool which freezes them into one file will find them.
_PLUGINS = re.compile(
    r"platform\.(win32|darwin|glx|egl|osmesa)|GL\.vboimplementation"
    r"|arrays\.(numpymodule|formathandler|ctypes(arrays|parameters|pointers)|lists|nones|numbers|strings)"
)
_NATIVE = ("Tk", "GLX", "WGL", "AGL", "EGL", "osmesa", "GLE", "GLES1", "GLES2", "GLES3")


@functools.cache
def _extensions() -> dict[str, Any]:
    from ..base.enums import DATA

    table: dict[str, Any] = json.loads((DATA / "extensions.json").read_bytes())
    return table


def _extension(path: str) -> Names:
    from ..base.enums import constants
    from ..context.extensions import SUPPORTED
    from .extensions import extension_function
    from .namespaces import STRAYS, TYPES

    (vendor, name), listed = path.split("."), _extensions()[path]
    is_supported = f"GL_{vendor}_{name}" in SUPPORTED
    names = STRAYS | TYPES | constants(listed["constants"])
    names |= {function: extension_function(function, f"GL_{vendor}_{name}") for function in listed["functions"]}
    names["glInit" + "".join(word.title() for word in name.split("_")) + vendor] = lambda: is_supported
    return names


def _contents(path: str) -> Callable[[], Names] | None:
    """What makes the names of OpenGL.<path>, or None if there is no such module."""
    path = path.removeprefix("raw.")
    if inner := _INNER.fullmatch(path):
        path = next(filter(None, inner.groups()))
    if path in _MODULES:
        return _MODULES[path]
    if (package := path.partition(".")[0]) in _PROVIDED:
        return _PROVIDED[package](path)
    if _PLUGINS.fullmatch(path):
        return dict
    if path.partition(".")[0] in _NATIVE:
        raise UnhostedImport(
            f"OpenGL.{path} needs the system's OpenGL, and wgpu-renderer stands in for GL, GLU and GLUT alone. "
            "Programs may make their windows with GLUT, pygame or glfw.",
            name=f"OpenGL.{path}",
        )
    if path.startswith("GL."):
        if path[3:] in _extensions():
            return functools.partial(_extension, path[3:])
        if any(name.startswith(path[3:] + ".") for name in _extensions()):
            return dict
    return None


def provide(package: str, provider: Provider) -> None:
    """For hosts: `provider(path)` gives what makes the names of each module in OpenGL.<package>, or None."""
    _PROVIDED[package] = provider


class UnhostedImport(ImportError, RendererError):
    """A part of PyOpenGL that has no meaning without the system's OpenGL."""


class _Finder(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> importlib.machinery.ModuleSpec | None:
        root, _, rest = name.partition(".")
        contents = _contents(rest) if root == "OpenGL" else None
        return contents and importlib.machinery.ModuleSpec(name, self, loader_state=contents, is_package=True)

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        vars(module).update(module.__spec__.loader_state())


def install_alias(libraries: dict[str, str]) -> None:
    """`libraries` names the modules that have the contents of OpenGL.GL, OpenGL.GLU and OpenGL.GLUT."""
    if any(isinstance(finder, _Finder) for finder in sys.meta_path):
        return
    if "OpenGL.GL" in sys.modules:
        raise UnsupportedError("PyOpenGL is already imported: call wgpu_renderer.install() before `import OpenGL`")
    flags = {name: getattr(sys.modules.get("OpenGL"), name, value) for name, value in _FLAGS.items()}
    for name in [name for name in sys.modules if name.partition(".")[0] == "OpenGL"]:
        del sys.modules[name]
    _LIBRARIES.update(libraries)
    sys.meta_path.insert(0, _Finder())
    vars(importlib.import_module("OpenGL")).update(flags)
