"""Switches, hints, and questions about state (OpenGL 1.5, sections 5.6 and 6.1)."""

from typing import Any

import numpy as np

from ...errors import UnsupportedError
from ..base.arguments import answer, color_as_integers
from ..base.enums import GL, describe
from ..base.errors import bad_enum, one_of
from ..base.variables import BEFORE_SWITCH, COMPUTED, PER_UNIT, SWITCHES, VARIABLES, Key, declare
from .context import Context
from .registry import command

_HINTS = (
    GL.PERSPECTIVE_CORRECTION_HINT, GL.POINT_SMOOTH_HINT, GL.LINE_SMOOTH_HINT, GL.POLYGON_SMOOTH_HINT, GL.FOG_HINT,
    GL.GENERATE_MIPMAP_HINT, GL.TEXTURE_COMPRESSION_HINT, GL.FRAGMENT_SHADER_DERIVATIVE_HINT,
)  # fmt: skip
for _hint in _HINTS:
    declare(_hint, GL.DONT_CARE, GL.HINT_BIT)

CLIENT_SWITCHES: set[int] = set()
# With the reason. Disabling them is allowed.
UNSUPPORTED_SWITCHES = dict.fromkeys(
    (
        GL.RASTERIZER_DISCARD, GL.SAMPLE_MASK,
    ),
    "is not supported",
)  # fmt: skip


def key_of(context: Context, name: int) -> Key:
    """Where `Context.values` keeps a piece of state, which may depend on the active texture unit."""
    side = PER_UNIT.get(name)
    if side is None:
        return name
    return name, context.values[GL.ACTIVE_TEXTURE if side == "server" else GL.CLIENT_ACTIVE_TEXTURE] - GL.TEXTURE0


def _switch(context: Context, capability: int, on: bool) -> None:
    if capability not in SWITCHES and capability not in CLIENT_SWITCHES:  # Mesa takes client arrays here too
        if capability not in UNSUPPORTED_SWITCHES:
            raise bad_enum(capability, "something that can be enabled", SWITCHES)
        if on:
            raise UnsupportedError(f"glEnable: {describe(capability)} {UNSUPPORTED_SWITCHES[capability]}")
        return
    if capability in BEFORE_SWITCH:
        BEFORE_SWITCH[capability](context, on)
    context.set(key_of(context, capability), on)


@command()
def glEnable(context: Context, cap: int) -> None:
    _switch(context, cap, True)


@command()
def glDisable(context: Context, cap: int) -> None:
    _switch(context, cap, False)


@command(listed=False)
def glIsEnabled(context: Context, cap: int) -> int:
    if cap in UNSUPPORTED_SWITCHES:
        return 0
    return int(context.values[key_of(context, cap if cap in CLIENT_SWITCHES else one_of(cap, SWITCHES))])


@command()
def glHint(context: Context, target: int, mode: int) -> None:
    context.set(one_of(target, _HINTS), one_of(mode, (GL.DONT_CARE, GL.FASTEST, GL.NICEST)))


def _state(context: Context, name: int) -> tuple[Any, bool]:
    """A value, and whether it is a colour."""
    if name in COMPUTED:
        compute, is_color = COMPUTED[name]
        return compute(context), is_color
    if name in UNSUPPORTED_SWITCHES:
        return False, False
    key = key_of(context, name)
    if key not in VARIABLES:
        raise bad_enum(name, "state that wgpu-renderer has")
    return context.values[key], VARIABLES[key].is_color


@command("glGetFloatv", "glGetFloat", listed=False)
def get_floats(context: Context, pname: int, data: Any = None) -> Any:
    return answer(_state(context, pname)[0], np.float32, data)


@command("glGetDoublev", "glGetDouble", listed=False)
def get_doubles(context: Context, pname: int, data: Any = None) -> Any:
    return answer(_state(context, pname)[0], np.float64, data)


@command("glGetIntegerv", "glGetInteger", listed=False)
def get_integers(context: Context, pname: int, data: Any = None) -> Any:
    value, is_color = _state(context, pname)
    return answer(color_as_integers(tuple(np.ravel(value))) if is_color else value, np.int32, data)


@command("glGetInteger64v", listed=False)
def get_long_integers(context: Context, pname: int, data: Any = None) -> Any:
    value, is_color = _state(context, pname)
    return answer(color_as_integers(tuple(np.ravel(value))) if is_color else value, np.int64, data)


@command("glGetBooleanv", "glGetBoolean", listed=False)
def get_booleans(context: Context, pname: int, data: Any = None) -> Any:
    return answer(np.not_equal(_state(context, pname)[0], 0), np.uint8, data)


@command(listed=False)
def glGetError(context: Context) -> int:
    fault, context.fault = context.fault, None
    return fault.code if fault else GL.NO_ERROR
