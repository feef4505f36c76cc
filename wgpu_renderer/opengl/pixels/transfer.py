"""Scales, biases and maps that pixels pass through (OpenGL 1.5, sections 3.6.3 and 3.6.5)."""

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arguments import DTYPES, answer, signed
from ..base.enums import GL
from ..base.errors import bad_value, one_of
from ..base.variables import computed, declare
from ..context.context import Context
from ..context.registry import command
from .formats import Pixels, as_fractions, joined, quantized, saturated
from .storage import bytes_in, pack_destination, unpack_source

MAX_PIXEL_MAP_TABLE = 256

_SCALES = (GL.RED_SCALE, GL.GREEN_SCALE, GL.BLUE_SCALE, GL.ALPHA_SCALE)
_BIASES = (GL.RED_BIAS, GL.GREEN_BIAS, GL.BLUE_BIAS, GL.ALPHA_BIAS)
_scales, _biases = operator.itemgetter(*_SCALES), operator.itemgetter(*_BIASES)
_DEFAULTS: dict[int, Any] = {
    **dict.fromkeys((*_SCALES, GL.DEPTH_SCALE), 1.0), **dict.fromkeys((*_BIASES, GL.DEPTH_BIAS), 0.0),
    GL.MAP_COLOR: False, GL.MAP_STENCIL: False, GL.INDEX_SHIFT: 0, GL.INDEX_OFFSET: 0,
}  # fmt: skip
_modes, _UNCHANGING = operator.itemgetter(*_DEFAULTS), tuple(_DEFAULTS.values())
for _name, _default in _DEFAULTS.items():
    declare(_name, _default, GL.PIXEL_MODE_BIT)

_TO_INDEX = (GL.PIXEL_MAP_I_TO_I, GL.PIXEL_MAP_S_TO_S)
_INDEX_TO_COLOR = [getattr(GL, f"PIXEL_MAP_I_TO_{channel}") for channel in "RGBA"]
_COLOR_TO_COLOR = [getattr(GL, f"PIXEL_MAP_{channel}_TO_{channel}") for channel in "RGBA"]
_MAPS = (*_TO_INDEX, *_INDEX_TO_COLOR, *_COLOR_TO_COLOR)


def _declare_map(name: int) -> None:
    declare((name, "map"), (0.0,))
    computed(name - GL.PIXEL_MAP_I_TO_I + GL.PIXEL_MAP_I_TO_I_SIZE, lambda context: len(context.values[name, "map"]))


for _name in _MAPS:
    _declare_map(_name)
computed(GL.MAX_PIXEL_MAP_TABLE, MAX_PIXEL_MAP_TABLE)


@command("glPixelTransferf", "glPixelTransferi")
def set_transfer_mode(context: Context, pname: int, param: float) -> None:
    kind = type(_DEFAULTS[one_of(pname, _DEFAULTS)])
    context.set(pname, signed(int(np.nan_to_num(param))) if kind is int else kind(param))


def _publish_map_commands(suffix: str, dtype: np.dtype[Any]) -> None:
    @command(f"glPixelMap{suffix}v", listed=False)
    def set_map(context: Context, map: int, mapsize: int, values: Any) -> None:
        if not 1 <= mapsize <= MAX_PIXEL_MAP_TABLE:
            raise bad_value(f"a map has from 1 to {MAX_PIXEL_MAP_TABLE} entries, not {mapsize}")
        if one_of(map, _MAPS) not in _COLOR_TO_COLOR and mapsize & (mapsize - 1):
            raise bad_value(f"{mapsize} is not a power of two, which a map of indices needs")
        count = mapsize * dtype.itemsize
        memory = bytes_in(unpack_source(context, values, count), dtype, count)
        if len(memory) < count:
            raise bad_value(f"{mapsize} entries were promised, and there are {len(memory) // dtype.itemsize}")
        table = memory[:count].view(dtype)
        table = np.nan_to_num(table) if map in _TO_INDEX else saturated(as_fractions(table))
        context.run(Context.set, (map, "map"), tuple((table.round() if map == GL.PIXEL_MAP_S_TO_S else table).tolist()))

    @command(f"glGetPixelMap{suffix}v", listed=False)
    def get_map(context: Context, map: int, values: Any = None) -> Any:
        table = _table(context, one_of(map, _MAPS))
        if dtype.kind != "f" and map not in _TO_INDEX:
            table = quantized(table, np.iinfo(dtype).max, dtype)
        if (in_buffer := pack_destination(context, values, len(table) * dtype.itemsize)) is not None:
            in_buffer[:] = answer(table, dtype).reshape(-1).view(np.uint8)
            return values
        result = answer(table, dtype, values)
        return np.ravel(result) if values is None else result


for _suffix, _type in ("f", GL.FLOAT), ("ui", GL.UNSIGNED_INT), ("us", GL.UNSIGNED_SHORT):
    _publish_map_commands(_suffix, DTYPES[_type])


def _table(context: Context, name: int) -> NDArray[np.float64]:
    return np.array(context.values[name, "map"], np.float64)


def _by_index(context: Context, name: int, indices: NDArray[np.int64]) -> NDArray[np.float64]:
    table = _table(context, name)
    return table[indices & (len(table) - 1)]


def transfers(context: Context) -> bool:
    """Whether pixel transfer may change anything."""
    return bool(_modes(context.values) != _UNCHANGING)


def transferred(context: Context, pixels: Pixels) -> NDArray[Any]:
    """The values after pixel transfer, in which colour indices become colours. They are not clamped yet."""
    kind, values = pixels
    if kind == "color" and not transfers(context):
        return values
    with np.errstate(all="ignore"):
        if kind == "color":
            return _transferred_colors(context, values)
        if kind == "integer":
            return values
        if kind == "depth-stencil":
            parts = Pixels("depth", (values >> 8) / 0xFFFFFF), Pixels("stencil", values & 255)
            return joined(*(transferred(context, part) for part in parts))
        if kind == "depth":
            scale, bias = context.values[GL.DEPTH_SCALE], context.values[GL.DEPTH_BIAS]
            return values if (scale, bias) == (1, 0) else values * scale + bias
        shift, values = context.values[GL.INDEX_SHIFT], values.astype(np.int64, copy=False)
        values = (values << shift if shift > 0 else values >> -shift) + context.values[GL.INDEX_OFFSET]
        if kind == "index":
            return np.stack([_by_index(context, name, values) for name in _INDEX_TO_COLOR], -1, dtype=np.float32)
        mapped = context.values[GL.MAP_STENCIL]
        return _by_index(context, GL.PIXEL_MAP_S_TO_S, values).astype(np.int64) if mapped else values


def _transferred_colors(context: Context, colors: NDArray[Any]) -> NDArray[Any]:
    scales, biases = _scales(context.values), _biases(context.values)
    if scales != (1, 1, 1, 1) or any(biases):
        colors = as_fractions(colors) * np.array(scales, np.float32) + np.array(biases, np.float32)
    if context.values[GL.MAP_COLOR]:
        colors = as_fractions(colors).copy()
        for channel, name in enumerate(_COLOR_TO_COLOR):
            table = _table(context, name)
            colors[..., channel] = table[quantized(colors[..., channel], len(table) - 1, np.intp)]
    return colors
