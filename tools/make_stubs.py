"""Writes gl.pyi, glu.pyi and glut.pyi, so that editors and type checkers see names that are made at run time."""

import ctypes
import importlib
import inspect
import keyword
import re
import textwrap
from inspect import Parameter
from pathlib import Path
from types import ModuleType
from typing import Any

from pyopengl_survey import survey
from wgpu_renderer.opengl.context.acceleration import definition_of
from wgpu_renderer.opengl.context.registry import Unsupported

PACKAGE = Path(__file__).resolve().parent.parent / "wgpu_renderer"
MODULES = ("gl", "glu", "glut")

_HEAD = """\
# Written by tools/make_stubs.py.
# ruff: noqa
# fmt: off
import ctypes as ctypes
from typing import Any, SupportsFloat, SupportsIndex

from .opengl.context.registry import Unsupported as _Unsupported

_Float = SupportsFloat | ctypes._SimpleCData[Any]
_Int = SupportsIndex | ctypes._SimpleCData[Any]
"""
_ARGUMENTS = {float: "_Float", int: "_Int", str: "str | bytes"}
_RESULTS = {None: "None", int: "int", float: "float", bool: "bool"}
# ctypes has several names for one type, and which is the real one depends on the system.
_PORTABLE_TYPES = {"GLint64": "c_int64", "GLuint64": "c_uint64", "GLintptr": "c_ssize_t", "GLsizeiptr": "c_ssize_t"}
_PORTABLE_TYPES |= {"int64_t": "c_int64", "size_t": "c_size_t", "GLvdpauSurfaceNV": "c_ssize_t"}


def public_names(module: str) -> dict[str, Any]:
    found = vars(importlib.import_module(f"wgpu_renderer.{module}"))
    return {name: found[name] for name in sorted(found) if not name.startswith("_")}


def stub(module: str) -> str:
    # Names that the modules share have one home, or a program's star imports would clash.
    shared = public_names("gl") if module != "gl" else {}
    imported, imports, values, functions = [], [], [], []
    for name, value in public_names(module).items():
        if name in shared and name not in ("ctypes", "bytes"):
            imported.append(f"{name}~as~{name},")
        elif isinstance(value, ModuleType):
            imports += [f"import {name} as {name}"] * (name != "ctypes")
        elif name.startswith("gl") and value:
            functions.append(f"def {name}{_signature(name, value)}: ...")
        else:
            values.append(_declaration(name, value).replace(" ", "~") + ";")
    if imported:
        imports += ["from .gl import (", *_filled(imported, "    "), ")"]
    lines = [*imports, "", *(line.removesuffix(";") for line in _filled(values)), "", *functions]
    return _HEAD + "\n".join(lines) + "\n"


def _filled(items: list[str], indent: str = "") -> list[str]:
    """Several items to a line. Inside an item, ~ stands for a space."""
    lines = textwrap.wrap(" ".join(items), 120, initial_indent=indent, subsequent_indent=indent)
    return [line.replace("~", " ") for line in lines]


def _declaration(name: str, value: Any) -> str:
    if value is bytes and name == "bytes":
        return "from builtins import bytes as bytes"
    if isinstance(value, Unsupported):
        return f"{name}: _Unsupported"
    if isinstance(value, int | float):
        return f"{name}: {next(kind for kind in (bool, int, float) if isinstance(value, kind)).__name__}"
    if isinstance(value, type) and issubclass(value, ctypes._SimpleCData):
        portable = _PORTABLE_TYPES.get(name.removesuffix("EXT").removesuffix("ARB"))
        return f"{name} = ctypes.{portable or value.__name__}"
    return f"{name}: Any"


def _signature(name: str, function: Any) -> str:
    function = definition_of(function)
    signature = inspect.signature(function)
    parameters = [each for each in signature.parameters.values() if each.name not in ("context", "_", "spare")]
    outer = inspect.signature(function, follow_wrapped=False).parameters.values()
    by_keyword = not hasattr(function, "__wrapped__") or any(each.kind is Parameter.VAR_KEYWORD for each in outer)

    # One function body serves many spellings, as glColor3f's does. C's names for its arguments say more.
    in_c = survey()["parameters"].get(name, [])
    if typed := re.fullmatch(r"(glDrawPixels|glTex(?:Sub)?Image\dD)u?[bsif]", name):  # the array gives size and type
        in_c = [each for each in survey()["parameters"][typed[1]] if each not in ("width", "height", "depth", "type")]
    is_generic = any(each.kind is Parameter.VAR_POSITIONAL for each in parameters) and len(parameters) <= 2
    if in_c and is_generic and not name.startswith("glCompressed"):
        parameters, by_keyword = [Parameter(each, Parameter.POSITIONAL_ONLY) for each in in_c], False
    elif in_c and len(in_c) == len(parameters) and parameters[0].name in {"x", "target"} - {in_c[0]}:
        parameters, by_keyword = [each.replace(name=new) for each, new in zip(parameters, in_c)], False

    words = [_parameter(each) for each in parameters]
    if words and not by_keyword and not words[-1].startswith("*"):
        words.append("/")
    return f"({', '.join(words)}) -> {_RESULTS.get(signature.return_annotation, 'Any')}"


def _parameter(parameter: Parameter) -> str:
    stars = {Parameter.VAR_POSITIONAL: "*", Parameter.VAR_KEYWORD: "**"}.get(parameter.kind, "")
    name = parameter.name + "_" * keyword.iskeyword(parameter.name)
    default = "" if parameter.default is Parameter.empty else " = ..."
    return f"{stars}{name}: {_ARGUMENTS.get(parameter.annotation, 'Any')}{default}"


if __name__ == "__main__":
    for each_module in MODULES:
        (PACKAGE / f"{each_module}.pyi").write_text(stub(each_module), encoding="utf-8")
