"""The functions of OpenGL.extensions."""

from typing import Any

from ..base.enums import GLU
from ..context.extensions import SUPPORTED
from ..glu.strings import gluCheckExtension, gluGetString


def hasGLExtension(specifier: str | bytes) -> bool:
    """As in OpenGL.extensions. It also takes "GL_VERSION_GL_1_5" and the like."""
    name = (specifier.decode() if isinstance(specifier, bytes) else specifier).replace(".", "_")
    return name.startswith("GL_VERSION_GL_1_") or name in SUPPORTED


hasExtension = hasGLExtension


def hasGLUExtension(specifier: str | bytes) -> bool:
    return bool(gluCheckExtension(specifier, gluGetString(GLU.EXTENSIONS)))


def alternate(name: Any, *functions: Any) -> Any:
    """The first function that works, or else the first. A name may come before them."""
    functions = functions if isinstance(name, str | bytes) else (name, *functions)
    return next(filter(None, functions), functions[0])
