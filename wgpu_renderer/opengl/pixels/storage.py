"""Where pixels lie in a program's memory (OpenGL 1.5, sections 3.6.1, 3.6.4 and 4.3.2)."""

import functools
import math
import operator
import sys
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...limits import MAX_TEXTURE_BYTES
from ..base.arguments import address_of, memory_at, signed, to_array, to_int
from ..base.enums import GL, describe
from ..base.errors import ArgumentError, bad_operation, bad_value, one_of
from ..base.variables import declare
from ..context.context import Context
from ..context.registry import command
from ..vertices.buffers import bound, bound_memory
from .formats import Encoding, Pixels, decode

Size = tuple[int, ...]  # width, then height and depth if the image has them

MAX_PIXELS = MAX_TEXTURE_BYTES // 4  # in one call


class Modes(NamedTuple):
    swap_bytes: int
    lsb_first: int
    row_length: int
    skip_rows: int
    skip_pixels: int
    alignment: int
    image_height: int
    skip_images: int


_PACK, _UNPACK = ([getattr(GL, f"{way}_{name.upper()}") for name in Modes._fields] for way in ("PACK", "UNPACK"))
_pack_modes, _unpack_modes = operator.itemgetter(*_PACK), operator.itemgetter(*_UNPACK)
_ALIGNMENTS = (GL.PACK_ALIGNMENT, GL.UNPACK_ALIGNMENT)
_BOOLEANS = (*_PACK[:2], *_UNPACK[:2])
for _name in _PACK + _UNPACK:
    declare(_name, 4 if _name in _ALIGNMENTS else 0, client=GL.CLIENT_PIXEL_STORE_BIT)


@command("glPixelStorei", "glPixelStoref", listed=False)
def set_storage_mode(context: Context, pname: int, param: float) -> None:
    nearest = math.trunc(param + math.copysign(0.5, param)) if math.isfinite(param) else -1
    if one_of(pname, _PACK + _UNPACK) in _BOOLEANS:
        context.set(pname, int(param != 0))
    elif pname in _ALIGNMENTS and nearest not in (1, 2, 4, 8):
        raise bad_value(f"an alignment of {param:g} is not 1, 2, 4 or 8")
    elif not 0 <= nearest < 1 << 31:
        raise bad_value(f"{param:g} is not a count of pixels, rows or images")
    else:
        context.set(pname, nearest)


_RESETS = {
    rank: {GL.PACK_SWAP_BYTES: 0, GL.PACK_LSB_FIRST: 0, GL.PACK_ALIGNMENT: 1} | dict.fromkeys(names, 0)
    for rank, names in enumerate(
        [(GL.PACK_ROW_LENGTH, GL.PACK_SKIP_ROWS), (GL.PACK_SKIP_IMAGES, GL.PACK_IMAGE_HEIGHT), ()], 1
    )
}
_RESET_VALUES = {rank: operator.itemgetter(*resets) for rank, resets in _RESETS.items()}


def reset_packing(context: Context, rank: int) -> None:
    """PyOpenGL does this in each call that takes or makes an image, and programs' later reads depend on it."""
    if _RESET_VALUES[rank](context.values) != tuple(_RESETS[rank].values()):
        for key, value in _RESETS[rank].items():
            context.set(key, value)


def whole(*numbers: Any) -> tuple[int, ...]:
    """Sizes and places of images, which PyOpenGL rounds if they are floats."""
    for number in numbers:
        if type(number) is not int or not -1 << 31 <= number < 1 << 31:
            break
    else:
        return numbers
    return tuple([
        signed(round(float(n)) if isinstance(n, float | np.floating) and math.isfinite(n) else to_int(n))
        for n in numbers
    ])  # fmt: skip


def spelled(size: Size) -> str:
    return "x".join(map(str, size))


def check_size(size: Size) -> None:
    if min(size) < 0:
        raise bad_value(f"a size of {spelled(size)} is negative")
    if math.prod(filter(None, size)) > MAX_PIXELS:
        raise bad_value(f"{spelled(size)} pixels are more than the limit of {MAX_PIXELS:,}")


def bytes_in(data: Any, dtype: Any, count: int) -> NDArray[np.uint8]:
    """Arrays and lists are cast to the type, and other memory is taken as it is. `count` is for a bare address."""
    if type(data) is bytes:
        return np.frombuffer(data, np.uint8)
    data = getattr(data, "_obj", data)  # ctypes.byref
    if (address := address_of(data)) is not None:
        return memory_at(address, count)
    if not isinstance(data, np.ndarray | np.generic | list | tuple | str):
        try:
            view = memoryview(data)
            return np.frombuffer(view if view.c_contiguous else bytes(view), np.uint8)
        except TypeError:
            pass
    return to_array(data, dtype).reshape(-1).view(np.uint8)


def is_absent(context: Context, data: Any) -> bool:
    """Whether a call was given no pixels. With a buffer bound, a null pointer is its start."""
    return address_of(data) == 0 and bound(context, GL.PIXEL_UNPACK_BUFFER) is None


def _in_buffer(context: Context, target: int, pointer: Any, count: int) -> NDArray[np.uint8] | None:
    memory, offset = bound_memory(context, target, writing=target == GL.PIXEL_PACK_BUFFER), address_of(pointer)
    if memory is None:
        return None
    if offset is None:
        raise bad_operation(f"a buffer is bound to {describe(target)}, so the call takes an offset and not an array")
    if count and not 0 <= offset <= len(memory) - count:
        raise bad_operation(f"{count:,} bytes from {offset:,} on do not fit a buffer of {len(memory):,}")
    return memory[offset : offset + count]


def unpack_source(context: Context, data: Any, count: int) -> Any:
    """`data`, or if a buffer is bound for unpacking, so many of its bytes from that offset on."""
    memory = _in_buffer(context, GL.PIXEL_UNPACK_BUFFER, data, count)
    return data if memory is None else memory.data


def pack_destination(context: Context, pointer: Any, count: int) -> NDArray[np.uint8] | None:
    """If a buffer is bound for packing, so many of its bytes from that offset on."""
    return _in_buffer(context, GL.PIXEL_PACK_BUFFER, pointer, count)


def image_source(context: Context, data: Any, size: Size, encoding: Encoding) -> Any:
    """`unpack_source` for an image that lies as the unpack modes say."""
    if context.values[GL.PIXEL_UNPACK_BUFFER, "buffer"] is None:
        return data
    check_size(size)
    _check_offset(data, encoding)
    return unpack_source(context, data, _layout(unpack_modes(context), size, encoding).end)


def _check_offset(pointer: Any, encoding: Encoding) -> None:
    if (address_of(pointer) or 0) % encoding.dtype.itemsize:
        raise bad_operation(f"the offset is not a multiple of the type's {encoding.dtype.itemsize} bytes")


class _Layout(NamedTuple):
    """In bytes. The rows of a bitmap are whole bytes here, with `first_bit` bits to spare at the start."""

    shape: tuple[int, ...]
    strides: tuple[int, ...]
    start: int
    end: int
    first_bit: int


@functools.lru_cache(maxsize=256)
def _layout(modes: Modes, size: Size, encoding: Encoding) -> _Layout:
    width, height, layers = (*size, 1, 1)[:3]
    item = encoding.dtype.itemsize
    pixel, length, skipped, first_bit = item * encoding.elements, modes.row_length or width, modes.skip_pixels, 0
    if encoding.is_bitmap:
        skipped, first_bit = divmod(skipped, 8)
        width, length = width and -(-(first_bit + width) // 8), -(-length // 8)
    row = -(-length * pixel // modes.alignment) * modes.alignment
    image = row * (modes.image_height or height) if len(size) == 3 else 0
    start = modes.skip_images * image + modes.skip_rows * row + skipped * pixel
    end = start + (layers - 1) * image + (height - 1) * row + width * pixel
    if not width * height * layers:
        start = end = 0
    strides = (image if layers > 1 and end else 0, row, pixel, item)
    return _Layout((layers, height, width, encoding.elements), strides, start, end, first_bit)


def _elements_in(memory: NDArray[np.uint8], modes: Modes, size: Size, encoding: Encoding) -> NDArray[Any]:
    layout = _layout(modes, size, encoding)
    if len(memory) < layout.end:
        padded = len(memory) >= _layout(modes._replace(alignment=1), size, encoding).end
        hint = f"; each row is padded to a multiple of {modes.alignment} bytes (see glPixelStorei)" if padded else ""
        raise bad_value(f"{spelled(size)} pixels need {layout.end:,} bytes, and the data has {len(memory):,}{hint}")
    dtype = encoding.dtype.newbyteorder() if modes.swap_bytes else encoding.dtype
    if not layout.end:
        return np.zeros(layout.shape, dtype)
    return np.ndarray(layout.shape, dtype, memory, layout.start, layout.strides)


def _bit_order(modes: Modes) -> Any:
    return "little" if modes.lsb_first else "big"


def unpack_modes(context: Context) -> Modes:
    return tuple.__new__(Modes, _unpack_modes(context.values))


def unpack_elements(modes: Modes, data: Any, size: Size, encoding: Encoding) -> NDArray[Any]:
    """(layers, height, width, elements) by the unpack modes, as a view of the program's memory if that can be."""
    check_size(size)
    layout = _layout(modes, size, encoding)
    elements = _elements_in(bytes_in(data, encoding.dtype, layout.end), modes, size, encoding)
    if encoding.is_bitmap:
        bits = np.unpackbits(elements, axis=2, bitorder=_bit_order(modes))
        return bits[:, :, layout.first_bit : layout.first_bit + size[0]]
    return elements.astype(encoding.dtype, copy=False)


def unpack(context: Context, data: Any, size: Size, encoding: Encoding) -> Pixels:
    """The program's pixels, before pixel transfer. While a display list is open they are a copy."""
    data = image_source(context, data, size, encoding)
    return kept(context, decode(unpack_elements(unpack_modes(context), data, size, encoding), encoding))


def kept(context: Context, pixels: Pixels) -> Pixels:
    """A display list needs pixels that nothing will change."""
    if context.compiler is not None:
        pixels = Pixels(pixels.kind, pixels.values.copy())
        pixels.values.flags.writeable = False
    return pixels


def pack(context: Context, elements: NDArray[Any], size: Size, encoding: Encoding, out: Any) -> Any:
    """Write what `encode` gave by the pack modes. Returns `out`, or a filled copy if it had to be converted."""
    modes = Modes(*_pack_modes(context.values))
    layout = _layout(modes, size, encoding)
    if (memory := pack_destination(context, out, layout.end)) is None:
        memory, out = writable(out, encoding.dtype, layout.end)
    else:
        _check_offset(out, encoding)
    places = _elements_in(memory, modes, size, encoding)
    if encoding.is_bitmap:
        bits = np.unpackbits(places, axis=2, bitorder=_bit_order(modes))
        bits[:, :, layout.first_bit : layout.first_bit + size[0]] = elements
        elements = np.packbits(bits, axis=2, bitorder=_bit_order(modes))
    places[...] = elements
    return out


def writable(out: Any, dtype: Any, count: int) -> tuple[NDArray[np.uint8], Any]:
    """The memory that a result goes into, and the object that has it."""
    if isinstance(out, np.ndarray | list | tuple):
        converted = to_array(out, dtype)
        out = out if isinstance(out, np.ndarray) and np.may_share_memory(out, converted) else converted
    memory = bytes_in(out, dtype, count)
    if not memory.flags.writeable:
        raise ArgumentError(f"pixels cannot be written into a read-only {type(out).__name__}")
    return memory, out


def result_of(
    context: Context, elements: NDArray[Any], size: Size, encoding: Encoding, out: Any, output_type: Any
) -> Any:
    """What glReadPixels and glGetTexImage return. PyOpenGL's arrays have the width first, whatever their memory."""
    if out is not None or bound(context, GL.PIXEL_PACK_BUFFER) is not None:
        return pack(context, elements, size, encoding, out)
    reset_packing(context, len(size))
    shape = (*size, encoding.elements) if encoding.elements > 1 else size
    if encoding.is_bitmap or _pack_modes(context.values) != (0, 0, 0, 0, 0, 1, 0, 0):
        elements = pack(context, elements, size, encoding, np.zeros(shape, encoding.dtype))
    plain_bytes = encoding.dtype == np.uint8 and not (encoding.fields or encoding.is_bitmap)
    as_string = getattr(sys.modules.get("OpenGL"), "UNSIGNED_BYTE_IMAGES_AS_STRING", True)
    if plain_bytes and as_string and output_type is bytes:
        return _as_bytes(elements)
    return np.require(elements, requirements="W").reshape(shape)


def _as_bytes(array: NDArray[Any]) -> bytes:
    owner: Any = array
    while isinstance(owner, np.ndarray):
        owner = owner.base
    is_all_of_it = type(owner) is bytes and len(owner) == array.nbytes and array.flags.c_contiguous
    return owner if is_all_of_it else array.tobytes()
