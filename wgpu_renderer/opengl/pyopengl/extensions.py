"""OpenGL.extensions, and the functions of each extension's own module."""

import re
from collections.abc import Callable
from typing import Any

from ..base.enums import GL, GLU
from ..context.current import current
from ..context.extensions import SUPPORTED
from ..context.registry import FUNCTIONS
from ..glu.strings import gluGetString

VERSION_PREFIX = b"GL_VERSION_GL_"
_LOWEST_VERSION = [2, 1]  # that any of our contexts has


def _text(name: str | bytes) -> str:
    return name.decode() if isinstance(name, bytes) else name


def _version(text: bytes) -> list[int]:
    return [int(number) for number in text.split()[0].split(b".")]


class ExtensionQuerier:
    """Calling one says whether an extension, or a version such as "GL_VERSION_GL_1_5", is there."""

    prefix = "GL"

    def pullVersion(self) -> list[int] | bool:
        text = current.chosen() and FUNCTIONS["glGetString"](GL.VERSION)
        return _version(text) if text else False

    def pullExtensions(self) -> list[bytes]:
        return [name.encode() for name in SUPPORTED]

    def getVersion(self) -> list[int] | bool:
        return self.pullVersion()

    def getExtensions(self) -> list[bytes]:
        return self.pullExtensions()

    def __call__(self, specifier: str | bytes) -> bool:
        name = _text(specifier).replace(".", "_")
        if asked := re.fullmatch(rf"{self.prefix}_VERSION_(?:GLU?_)?(\d+)_(\d+)", name):
            version = self.getVersion()
            return [int(asked[1]), int(asked[2])] <= (version if isinstance(version, list) else _LOWEST_VERSION)
        return name.encode() in self.getExtensions()

    @staticmethod
    def hasExtension(specifier: str | bytes) -> bool:
        return GLQuerier(specifier) or GLUQuerier(specifier)


class _GLUQuerier(ExtensionQuerier):
    prefix = "GLU"

    def pullVersion(self) -> list[int] | bool:
        return _version(gluGetString(GLU.VERSION) or b"")

    def pullExtensions(self) -> list[bytes]:
        return (gluGetString(GLU.EXTENSIONS) or b"").split()


GLQuerier, GLUQuerier = ExtensionQuerier(), _GLUQuerier()
hasExtension = hasGLExtension = hasGLUExtension = ExtensionQuerier.hasExtension
available = bool


def alternate(name: Any, *functions: Any) -> Any:
    """The first function that works, or else the first. A name may come before them."""
    functions = functions if isinstance(name, str | bytes) else (name, *functions)
    return next(filter(None, functions), functions[0])


def initializer(name: str) -> Callable[[], bool]:
    """A function such as glInitImagingARB or glInitGl15VERSION, which says whether that part of GL is there."""

    def is_there() -> bool:
        if version := re.fullmatch(r"glInitGl(\d)(\d)VERSION", name):
            return GLQuerier(f"GL_VERSION_{version[1]}_{version[2]}")
        listed = (each.decode().lower().split("_") for each in GLQuerier.getExtensions() + GLUQuerier.getExtensions())
        return any(name.lower() == "".join((library, "init", *words, vendor)) for library, vendor, *words in listed)

    is_there.__name__ = is_there.__qualname__ = name
    return is_there
