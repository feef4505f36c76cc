"""Makes `import OpenGL` and its submodules mean this package. `modules.py` says what each module has."""

import importlib
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from ...errors import RendererError, UnsupportedError
from . import modules
from .flags import DEFAULTS
from .modules import Names as Names

Provider = Callable[[str], Callable[[], Names] | None]

_PROVIDED: dict[str, Provider] = {}
_NATIVE = ("Tk", "GLX", "WGL", "AGL", "CGL", "EGL", "osmesa", "GLE", "GLES1", "GLES2", "GLES3", "GLSC2")


def provide(package: str, provider: Provider) -> None:
    """For hosts: `provider(path)` gives what makes the names of each module in OpenGL.<package>, or None."""
    _PROVIDED[package] = provider


class UnhostedImport(ImportError, RendererError):
    """A part of PyOpenGL that has no meaning without the system's OpenGL."""


def _contents(path: str) -> Callable[[], Names] | None:
    """What makes the names of OpenGL.<path>, or None if there is no such module."""
    path = path.removeprefix("raw.")
    package = path.partition(".")[0]
    if package in _PROVIDED:
        return _PROVIDED[package](path)
    if package in _NATIVE:
        raise UnhostedImport(
            f"OpenGL.{path} needs the system's own library, which wgpu-renderer does not stand in for. "
            "Programs may draw with GL, GLU and GLUT, in windows from GLUT, pygame, glfw, Qt, Tk or wx.",
            name=f"OpenGL.{path}",
        )
    return modules.contents(path)


class _Finder:
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        root, _, rest = name.partition(".")
        contents = _contents(rest) if root == "OpenGL" else None
        loader: Any = self
        return contents and ModuleSpec(name, loader, loader_state=contents, is_package=True)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        vars(module).update(module.__spec__.loader_state())


def install_alias(libraries: dict[str, str]) -> None:
    """`libraries` names the modules that have the contents of OpenGL.GL, OpenGL.GLU and OpenGL.GLUT."""
    if any(isinstance(finder, _Finder) for finder in sys.meta_path):
        return
    if "OpenGL.GL" in sys.modules:
        raise UnsupportedError("PyOpenGL is already imported: call wgpu_renderer.install() before `import OpenGL`")
    earlier = sys.modules.get("OpenGL")
    for name in [name for name in sys.modules if name.partition(".")[0] == "OpenGL"]:
        del sys.modules[name]
    modules.LIBRARIES.update(libraries)
    sys.meta_path.insert(0, _Finder())
    if earlier is not None:  # otherwise the flags are read when the program imports it, after it has set variables
        flags = {name: getattr(earlier, name) for name in DEFAULTS if hasattr(earlier, name)}
        vars(importlib.import_module("OpenGL")).update(flags)
