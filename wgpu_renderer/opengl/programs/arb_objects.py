"""The calls of GL_ARB_shader_objects that OpenGL 2.0 split in two, one for shaders and one for programs."""

from typing import Any

import numpy as np

from ..base.arguments import answer
from ..base.errors import look_up, one_of
from ..context.context import Context
from ..context.registry import command
from .objects import Objects, ProgramObject, ShaderObject, find, glDeleteProgram, glDeleteShader
from .reflection import program_parameters, shader_parameters, text_result
from .stages import InUse

_PROGRAM_OBJECT, _SHADER_OBJECT, _OBJECT_TYPE = 0x8B40, 0x8B48, 0x8B4E


def _either(context: Context, name: int) -> ShaderObject | ProgramObject:
    return context.shared(Objects).by_name.get(name) or find(context, name, ProgramObject)


@command(listed=False)
def glDeleteObjectARB(context: Context, obj: int) -> None:
    if obj:
        (glDeleteShader if isinstance(_either(context, obj), ShaderObject) else glDeleteProgram)(context, obj)


@command(listed=False)
def glGetHandleARB(context: Context, pname: int) -> int:
    one_of(pname, (_PROGRAM_OBJECT,))
    return getattr(context.own(InUse).program, "name", 0)


def _parameter(context: Context, name: int, pname: int) -> int:
    found = _either(context, name)
    if isinstance(found, ShaderObject):
        return look_up(pname, shader_parameters(found) | {_OBJECT_TYPE: _SHADER_OBJECT})
    return look_up(pname, program_parameters(found) | {_OBJECT_TYPE: _PROGRAM_OBJECT})


@command(listed=False)
def glGetObjectParameterivARB(context: Context, obj: int, pname: int, params: Any = None) -> Any:
    return answer(_parameter(context, obj, pname), np.int32, params)


@command(listed=False)
def glGetObjectParameterfvARB(context: Context, obj: int, pname: int, params: Any = None) -> Any:
    return answer(_parameter(context, obj, pname), np.float32, params)


@command(listed=False)
def glGetInfoLogARB(context: Context, obj: int, maxLength: Any = None, length: Any = None, infoLog: Any = None) -> Any:
    return text_result(_either(context, obj).log, maxLength, length, infoLog)
