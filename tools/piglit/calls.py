"""Turns a C call of a GL function into PyOpenGL's form of it."""

import ctypes
import functools
import importlib
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from OpenGL import GL
from OpenGL.GL.EXT import packed_depth_stencil  # noqa: F401 (PyOpenGL knows its pixel type only after this)
from OpenGL.raw.GL.VERSION import GL_1_0, GL_1_3

from prototypes import Parameter, input_length

_PACK_MODES = [
    getattr(GL, f"GL_PACK_{name}")
    for name in ("SWAP_BYTES", "LSB_FIRST", "ROW_LENGTH", "SKIP_ROWS", "SKIP_PIXELS", "ALIGNMENT")
] + [GL.GL_PACK_IMAGE_HEIGHT, GL.GL_PACK_SKIP_IMAGES]
_TAKES_IMAGE = re.compile(r"gl(Tex(Sub)?Image.D|DrawPixels|Bitmap|PolygonStipple)$")
_VENDOR = re.compile(r"(ARB|EXT|SGIS|NV|ATI|APPLE|MESA|IBM|OES|KHR)$")
_strings: dict[bytes, Any] = {}  # C keeps pointers to these


def _view(address: int | None, kind: Any, count: int) -> Any:
    return np.asarray((kind * count).from_address(address)) if address and count > 0 else np.zeros(0, kind)


def _texts(address: int, count: int, lengths: int | None = None) -> list[bytes]:
    """An array of strings. A string with no length, or a negative one, ends at its NUL."""
    sizes = _view(lengths, ctypes.c_int, count).tolist() or [-1] * count
    starts = _view(address, ctypes.c_size_t, count).tolist()
    return [ctypes.string_at(start, max(size, -1)) for start, size in zip(starts, sizes)]


def _converter(function: str, parameter: Parameter) -> Callable[[Any, dict[str, Any]], Any]:
    """For a pointer parameter: a function of its address and all the arguments."""
    name, kind, pointers, is_const = parameter
    if kind is ctypes.c_char and is_const and pointers == 1:
        return lambda address, given: address and ctypes.string_at(address, max(given.get("length", -1), -1))
    if pointers == 2:
        kind = ctypes.c_char_p if kind is ctypes.c_char else ctypes.c_void_p
        if is_const:
            return lambda address, given: (kind * (input_length(function, name, given) or 0)).from_address(address or 0)
    if function.startswith("glCompressed"):
        return lambda address, given: (
            _view(address, ctypes.c_ubyte, given["imageSize"]) if (address or 0) >> 24 else ctypes.c_void_p(address)
        )
    if function in ("glSelectBuffer", "glFeedbackBuffer"):
        return lambda address, given: _view(address, kind, given["size"])
    if kind is None:
        return lambda address, given: address and ctypes.c_void_p(address)

    def typed(address: int | None, given: dict[str, Any]) -> Any:
        length = input_length(function, name, given) if is_const else None
        return ctypes.cast(address, ctypes.POINTER(kind)) if length is None else _view(address, kind, length)

    return typed


def _keeping_pack_modes(function: Callable[..., None], *arguments: Any) -> None:
    """PyOpenGL resets the pack modes when it takes an image, and C does not."""
    before = [GL.glGetIntegerv(mode) for mode in _PACK_MODES]
    function(*arguments)
    for mode, value in zip(_PACK_MODES, before):
        if value is not None:
            GL.glPixelStorei(mode, int(value))


# Each of the next functions takes PyOpenGL's function and C's arguments, with pointers as addresses.


def _render_mode(function: Any, mode: int) -> int | None:
    """PyOpenGL returns records, and C their count (hits) or their length (feedback)."""
    old, records = GL.glGetIntegerv(GL.GL_RENDER_MODE), function(mode)
    if records is None or isinstance(records, int):
        return records
    if old == GL.GL_SELECT:
        return len(records)

    def length(item: Any) -> int:
        parts = [item.vertex, item.color, item.texture] if hasattr(item, "vertex") else [item]
        return sum(np.size(part) for part in parts if part is not None)

    return sum(sum(map(length, record)) + (record[0] == GL.GL_POLYGON_TOKEN) for record in records)


def _get_string(function: Any, *arguments: int) -> int | None:
    text = function(*arguments)
    return None if text is None else ctypes.addressof(_strings.setdefault(text, ctypes.create_string_buffer(text)))


def _shader_source(function: Any, shader: int, count: int, strings: int, lengths: int | None) -> None:
    function(shader, _texts(strings, count, lengths))


def _put(address: int | None, value: int) -> None:
    if address:
        ctypes.c_int.from_address(address).value = int(value)


def _put_text(text: str | bytes, room: int, length: int | None, address: int | None) -> None:
    data = (text.encode() if isinstance(text, str) else bytes(text)).partition(b"\0")[0][: max(room - 1, 0)]
    _put(length, len(data))
    if address and room > 0:
        ctypes.memmove(address, data + b"\0", len(data) + 1)


def _get_text(function: Any, name: int, room: int, length: int | None, address: int | None) -> None:
    if (text := function(name)) is not None:
        _put_text(text, room, length, address)


def _get_active(function: Any, program: int, index: int, room: int, *places: int | None) -> None:
    if (found := function(program, index)) is not None:
        length, size, kind, name = places
        _put_text(found[0], room, length, name)
        _put(size, found[1])
        _put(kind, found[2])


def _get_attached(function: Any, program: int, room: int, count: int | None, address: int | None) -> None:
    if (found := function(program)) is not None:
        shaders = np.ravel(found)[: max(room, 0)]
        _put(count, len(shaders))
        _view(address, ctypes.c_uint, len(shaders))[:] = shaders


_OTHER_FORMS = {
    "glRenderMode": _render_mode,
    "glGetStringi?": _get_string,
    "glShaderSource": _shader_source,
    "glGet(ShaderInfoLog|ProgramInfoLog|InfoLog|ShaderSource)": _get_text,
    "glGetActive(Uniform|Attrib)": _get_active,
    "glGetAttached(Shaders|Objects)": _get_attached,
}


@functools.cache
def _extension_functions() -> dict[str, Any]:
    """From PyOpenGL's modules for the extensions that the context lists."""
    found: dict[str, Any] = {}
    if GL.glGetStringi:
        names = [GL.glGetStringi(GL.GL_EXTENSIONS, index) for index in range(GL.glGetIntegerv(GL.GL_NUM_EXTENSIONS))]
    else:
        names = GL.glGetString(GL.GL_EXTENSIONS).split()
    for name in names:
        try:
            found |= vars(importlib.import_module("OpenGL." + ".".join(name.decode().split("_", 2))))
        except ImportError:
            continue  # PyOpenGL has no modules for some extensions that have no functions
    return found


def _find(name: str) -> Any:
    if name.startswith(("glMap1", "glMap2", "glCompressedTex")):  # the forms with all of C's arguments
        return getattr(GL_1_3 if "Compressed" in name else GL_1_0, _VENDOR.sub("", name), None)
    if hasattr(GL, name):
        return getattr(GL, name)
    return _extension_functions().get(name) or getattr(GL, _VENDOR.sub("", name), None)


def c_form(name: str, parameters: list[Parameter]) -> Callable[..., Any] | None:
    """A function that takes C's arguments, or None if PyOpenGL has no such name."""
    function, core = _find(name), _VENDOR.sub("", name)
    if function is None:
        return None
    for pattern, form in _OTHER_FORMS.items():
        if re.fullmatch(pattern, core):
            return functools.partial(form, function)
    if _TAKES_IMAGE.match(core):
        function = functools.partial(_keeping_pack_modes, function)
    converters = {place: _converter(core, each) for place, each in enumerate(parameters) if each.pointers}

    def call(*arguments: Any) -> Any:
        given = {each.name: value for each, value in zip(parameters, arguments)}
        return function(*(converters[i](x, given) if i in converters else x for i, x in enumerate(arguments)))

    return call if converters else function
