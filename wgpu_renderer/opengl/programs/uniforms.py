"""glUniform in every spelling, and glGetUniform (OpenGL 3.3, section 2.11.4)."""

import ctypes
import struct
from typing import Any

import numpy as np
from numpy import ndarray
from numpy.typing import NDArray

from ...limits import MAX_TEXTURE_IMAGE_UNITS
from ..base.arguments import counted, fill, signed, to_array, to_float, to_int
from ..base.enums import GL
from ..base.errors import ArgumentError, bad_operation, bad_value
from ..context.context import Context, current
from ..context.registry import FUNCTIONS, command, publish, wrapped
from .executable import Executable, Place
from .objects import linked
from .stages import InUse, want_samplers

_TYPES: dict[str, Any] = {"f": np.float32, "i": np.int32, "ui": np.uint32}
_SCALARS: dict[str, Any] = {"float": np.float32, "int": np.int32, "uint": np.uint32, "bool": np.int32}
_TROUBLE = (struct.error, AttributeError, KeyError, TypeError, ValueError, OverflowError)
_FLOAT_POINTER = ctypes.POINTER(ctypes.c_float)
_FLOAT = np.dtype(np.float32)
_pack_matrix = struct.Struct("16f").pack
_MATRIX_READERS = {np.dtype(code): struct.Struct(f"16{code}").unpack for code in "dil"}
_MOST_ELEMENTS = 4096  # that any array can have


def _place(executable: Executable, location: int) -> Place:
    if location not in executable.places:
        raise bad_operation(f"the program has no uniform at location {location}")
    return executable.places[location]


def _elements(executable: Executable, place: Place, count: int) -> NDArray[Any]:
    """A view of (element, column, component)."""
    uniform, kind = place.uniform, place.uniform.type
    strides = uniform.array_stride, uniform.matrix_stride, 4
    return ndarray((count, kind.columns, kind.rows), _SCALARS[kind.scalar], executable.values, place.offset, strides)


def _store(context: Context, program: int | None, location: int, values: NDArray[Any]) -> None:
    """`values` is (element, column, component). `program` None is the one in use."""
    in_use = context.own(InUse).executable
    executable = in_use if program is None else linked(context, program)
    if executable is None:
        raise bad_operation("no program is in use; call glUseProgram first")
    if (location := signed(location)) == -1:
        return
    place = _place(executable, location)
    name, kind = place.uniform.name, place.uniform.type
    if values.shape[1:] != (kind.columns, kind.rows) or (
        kind.scalar != "bool" and values.dtype != _SCALARS[kind.scalar]
    ):
        raise bad_operation(f"{name} is a {kind.name}, which this call does not set")
    if kind.scalar == "bool" and kind.columns == 1:
        values = values != 0
    if len(values) > 1 and not place.uniform.is_array:
        raise bad_operation(f"{name} is not an array, and the count is {len(values)}")
    values = values[: place.left]
    if kind.is_sampler and not all(0 <= unit < MAX_TEXTURE_IMAGE_UNITS for unit in values.ravel().tolist()):
        hint = "; it takes a number from 0 on, not an enum" * bool(values.max() >= GL.TEXTURE0)
        raise bad_value(f"{name} is a sampler, and there are {MAX_TEXTURE_IMAGE_UNITS} texture units{hint}")
    _elements(executable, place, len(values))[:] = values
    if kind.is_sampler:
        executable.samplers, executable.has_chosen_units = executable.units_and_samplers(), True
    if executable is in_use:
        context.touch("uniforms")
        if kind.is_sampler:
            want_samplers(context, executable.samplers)


def _copied(data: Any, dtype: Any, count: int, shape: tuple[int, int]) -> NDArray[Any]:
    if count < 0:
        raise bad_value("the count is negative")
    size = min(count, _MOST_ELEMENTS) * shape[0] * shape[1]
    values = counted(data, dtype, size)
    if len(values) < size:  # PyOpenGL lets the driver read on, which is harmless past the end of the uniform
        values = np.pad(values, (0, size - len(values)))
    return values.reshape(-1, *shape).copy()


def _publish_pair(suffix: str, function: Any, parameters: str) -> Any:
    """glUniform and glProgramUniform, from `function(context, program, location, *values)`. Returns the first."""

    def spelling(has_program: bool) -> Any:
        name = f"gl{'Program' * has_program}Uniform{suffix}"
        names = ["program"] * has_program + ["location", *parameters.split()]

        def with_all(context: Context, arguments: Any) -> None:
            program, rest = (to_int(arguments[0]), arguments[1:]) if has_program else (None, arguments)
            function(context, program, to_int(rest[0]), *rest[1:])

        careful = wrapped(name, with_all, listed=False)

        def call(*arguments: Any, **keywords: Any) -> None:
            arguments += tuple(keywords.pop(each) for each in names[len(arguments) :] if each in keywords)
            if keywords or len(arguments) < len(names) or not all(isinstance(x, int) for x in arguments[len(names) :]):
                raise ArgumentError(f"{name}: takes ({', '.join(names)}), and got {len(arguments)} arguments")
            careful(arguments[: len(names)])

        publish(name, call)
        return call

    spelling(True)
    return spelling(False)


def _numbers_in(value: Any, size: int) -> Any:
    """For the usual forms of a vector. Any other raises TypeError."""
    if type(value) is ndarray:
        return value.tolist()
    if type(value) is _FLOAT_POINTER and value:  # as from PyGLM's value_ptr
        return value[:size]
    if isinstance(value, tuple | list) or hasattr(value, "xy"):  # PyGLM's and pygame's vectors have that
        return value
    raise TypeError


def _publish_vector(size: int, letter: str) -> None:
    form, dtype, shape = f"{size}{letter}", _TYPES[letter], (1, size)
    convert = to_float if letter == "f" else lambda value: signed(to_int(value))
    pack_into = struct.Struct(f"{size}{'I' if letter == 'ui' else letter}").pack_into

    def from_scalars(context: Context, program: int | None, location: int, *values: Any) -> None:
        context.run(_store, program, location, to_array([convert(value) for value in values], dtype).reshape(1, *shape))

    def from_array(context: Context, program: int | None, location: int, count: Any, value: Any) -> None:
        context.run(_store, program, location, _copied(value, dtype, to_int(count), shape))

    careful = _publish_pair(form, from_scalars, " ".join(f"v{nth}" for nth in range(size)))
    careful_array = _publish_pair(form + "v", from_array, "count value")

    # The usual case spares the wrapper and numpy. Whatever goes wrong is tried again with care.
    def scalars(location: int, *values: Any) -> None:
        context = current.context
        try:
            executable: Any = context.own(InUse).executable
            place = executable.places[location]
            if place.form == form and not context.mode_bits:
                pack_into(executable.values, place.offset, *values)
                return context.touch("uniforms")
            is_sampler = form == "1i" and place.uniform.type.is_sampler and not context.mode_bits
            if is_sampler and struct.unpack_from("i", executable.values, place.offset) == values:
                return  # programs set their samplers again in each frame
        except _TROUBLE:
            pass
        careful(location, *values)

    def array(location: int, count: int, value: Any, *spare: int) -> None:
        context = current.context
        try:
            executable: Any = context.own(InUse).executable
            place = executable.places[location]
            if place.form == form and count == 1 and not context.mode_bits:
                pack_into(executable.values, place.offset, *_numbers_in(value, size))
                return context.touch("uniforms")
        except _TROUBLE:
            pass
        careful_array(location, count, value, *spare)

    publish(f"glUniform{form}", scalars)
    publish(f"glUniform{form}v", array)


def _publish_matrix(columns: int, rows: int) -> None:
    suffix = f"Matrix{columns}fv" if columns == rows else f"Matrix{columns}x{rows}fv"

    def from_array(
        context: Context, program: int | None, location: int, count: Any, transpose: Any, value: Any
    ) -> None:
        if to_int(transpose) & 255:
            values = _copied(value, np.float32, to_int(count), (rows, columns)).transpose(0, 2, 1)
        else:
            values = _copied(value, np.float32, to_int(count), (columns, rows))
        context.run(_store, program, location, values)

    _publish_pair(suffix, from_array, "count transpose value")


for _size in (1, 2, 3, 4):
    for _letter in _TYPES:
        _publish_vector(_size, _letter)
    for _rows in (2, 3, 4) if _size > 1 else ():
        _publish_matrix(_size, _rows)

_careful_matrix = FUNCTIONS["glUniformMatrix4fv"]


def _uniform_matrix4(location: int, count: int, transpose: bool, value: Any, *spare: int) -> None:
    """The commonest call of all."""
    context = current.context
    try:
        executable: Any = context.own(InUse).executable
        form, offset, _, _ = executable.places[location]
        if form == "4x4" and count == 1 and transpose in (0, 1) and not context.mode_bits:
            if isinstance(value, ndarray) and value.size == 16 and (not transpose or value.shape == (4, 4)):
                data = ndarray.tobytes(value, "F" if transpose else "C")
                if (dtype := value.dtype) != _FLOAT:
                    data = _pack_matrix(*_MATRIX_READERS[dtype](data))
                executable.values[offset : offset + 64] = data
                return context.touch("uniforms")
            if type(value) is _FLOAT_POINTER and value and not transpose:  # as from PyGLM's value_ptr
                executable.values[offset : offset + 64] = ctypes.string_at(value, 64)
                return context.touch("uniforms")
    except _TROUBLE:
        pass
    _careful_matrix(location, count, transpose, value, *spare)


publish("glUniformMatrix4fv", _uniform_matrix4)


def _publish_query(letter: str) -> None:
    @command(f"glGetUniform{letter}v", listed=False)
    def get_uniform(context: Context, program: int, location: int, params: Any = None) -> Any:
        executable = linked(context, program)
        values = _elements(executable, _place(executable, signed(location)), 1).ravel()
        with np.errstate(all="ignore"):
            values = (np.rint(values) if letter != "f" and values.dtype.kind == "f" else values).astype(_TYPES[letter])
        if params is None:
            return values[0] if len(values) == 1 else values
        fill(params, values)
        return params


for _letter in _TYPES:
    _publish_query(_letter)
