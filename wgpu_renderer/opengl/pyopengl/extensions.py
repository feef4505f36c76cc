"""The functions of OpenGL.extensions."""

from typing import Any

from ..base.enums import GLU
from ..context.extensions import SUPPORTED
from ..context.registry import FUNCTIONS, Unsupported
from ..glu.strings import gluCheckExtension, gluGetString
from .namespaces import LATER

# An extension's functions that got another name when they joined the core, rather than just losing their suffix.
_RENAMED = {
    "glCreateShaderObject": "glCreateShader", "glCreateProgramObject": "glCreateProgram",
    "glAttachObject": "glAttachShader", "glDetachObject": "glDetachShader", "glUseProgramObject": "glUseProgram",
    "glGetAttachedObjects": "glGetAttachedShaders", "glColorMaskIndexed": "glColorMaski",
    "glEnableIndexed": "glEnablei", "glDisableIndexed": "glDisablei", "glIsEnabledIndexed": "glIsEnabledi",
    "glGetBooleanIndexedv": "glGetBooleani_v", "glGetIntegerIndexedv": "glGetIntegeri_v",
}  # fmt: skip


def extension_function(name: str, extension: str) -> Any:
    """The function that is published under this name, or else the core's, if the extension is supported."""
    stem = name.removesuffix(extension.split("_")[1])
    # Programs call glGenerateMipmapEXT without asking for its extension.
    core = FUNCTIONS.get(_RENAMED.get(stem, stem)) if extension in SUPPORTED or stem == "glGenerateMipmap" else None
    found = FUNCTIONS.get(name, core)
    return Unsupported(name, LATER) if found is None else found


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
