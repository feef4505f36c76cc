"""Hand-written ways in for the commands that programs call once for each object, which spare them a wrapper.

Each takes only the usual case, and leaves the rest, errors included, to the command itself.
"""

import ctypes
import struct
from operator import index
from typing import Any

from numpy import ndarray

from .base.enums import GL, as_programs_have
from .context.context import COMPILING, current
from .context.registry import FUNCTIONS, export, publish, shortcut
from .context.replays import replay
from .lists import display_lists as lists  # noqa: F401  (they publish the commands)
from .recording import stream
from .recording.recorder import MODELVIEW_DEPTH
from .recording.stream import IDENTITY_ENTRIES, POP_ENTRY, PUSH_ENTRY, pack
from .textures.objects import Bindings, Textures
from .vertices import matrices  # noqa: F401  (they publish the commands)
from .vertices.lighting import MATERIAL_TAGS

_TROUBLE = (struct.error, KeyError, TypeError, ValueError, OverflowError)
_SEQUENCES = (tuple, list, ndarray, ctypes.Array)
_commands = dict(FUNCTIONS)
_ROTATE, _COLUMN = float(stream.ROTATE), float(stream.COLUMN)
_pack_four = struct.Struct("20f").pack
_ACTIVE_TEXTURE, _TEXTURE0 = GL.ACTIVE_TEXTURE, GL.TEXTURE0


@shortcut("glPushMatrix")
def push_matrix(_: int = 0) -> None:
    context = current.context
    if context.mode_bits or context.stack or context.height == MODELVIEW_DEPTH:
        _commands["glPushMatrix"]()
    else:
        context.height += 1
        context.stream += PUSH_ENTRY


@shortcut("glPopMatrix")
def pop_matrix(_: int = 0) -> None:
    context = current.context
    if context.mode_bits or context.stack or context.height == 1:
        _commands["glPopMatrix"]()
    else:
        context.height -= 1
        context.stream += POP_ENTRY


@shortcut("glLoadIdentity")
def load_identity(_: int = 0) -> None:
    context = current.context
    if context.mode_bits or context.stack:
        _commands["glLoadIdentity"]()
    else:
        context.stream += IDENTITY_ENTRIES


def _publish_matrix(name: str, tag: float) -> None:
    def use_matrix(m: Any, *spare: int) -> None:
        context = current.context
        numbers = m.ravel().tolist() if type(m) is ndarray and m.dtype.kind == "f" else m
        if type(numbers) in (list, tuple) and not (context.mode_bits or context.stack or spare):
            try:
                a, b, c, d, e, f, g, h, i, j, k, n, o, p, q, r = numbers
                context.stream += _pack_four(
                    _COLUMN, a, b, c, d, _COLUMN, e, f, g, h, _COLUMN, i, j, k, n, tag, o, p, q, r
                )
                return
            except _TROUBLE:
                pass
        _commands[name](m, *spare)

    publish(name, use_matrix)


for _suffix in "fd":
    _publish_matrix("glLoadMatrix" + _suffix, float(stream.LOAD))
    _publish_matrix("glMultMatrix" + _suffix, float(stream.MULTIPLY))


def _publish_moves(suffix: str) -> None:
    def publish_vector(name: str, tag: float) -> None:
        @shortcut(name)
        def move(x: float, y: float, z: float, _: int = 0) -> None:
            context = current.context
            if not (context.mode_bits or context.stack):
                try:
                    context.stream += pack(tag, x, y, z, 0.0)
                    return
                except _TROUBLE:
                    pass
            _commands[name](x, y, z)

    publish_vector("glTranslate" + suffix, float(stream.TRANSLATE))
    publish_vector("glScale" + suffix, float(stream.SCALE))

    @shortcut("glRotate" + suffix)
    def rotate(angle: float, x: float, y: float, z: float, _: int = 0) -> None:
        context = current.context
        if not (context.mode_bits or context.stack):
            try:
                context.stream += pack(_ROTATE, x, y, z, angle)
                return
            except _TROUBLE:
                pass
        _commands["glRotate" + suffix](angle, x, y, z)


for _suffix in ("f", "d", ""):
    _publish_moves(_suffix)


@shortcut("glCallList")
def call_list(list: int, _: int = 0) -> None:
    try:
        if replay(current.context, index(list)):
            return
    except TypeError:
        pass
    _commands["glCallList"](list)


@shortcut("glBindTexture")
def bind_texture(target: int, texture: int, _: int = 0) -> None:
    context = current.context
    try:
        bound = context.own(Bindings).units[context.values[_ACTIVE_TEXTURE] - _TEXTURE0][target]
        if bound is context.shared(Textures).by_name[index(texture)] and not context.mode_bits:
            return
    except _TROUBLE:
        pass
    _commands["glBindTexture"](target, texture)


_COLOR_TAGS = {
    as_programs_have(f"GL_{face}"): {
        as_programs_have(f"GL_{term}"): MATERIAL_TAGS[getattr(GL, face)][getattr(GL, term)]
        for term in ("AMBIENT", "DIFFUSE", "SPECULAR", "EMISSION", "AMBIENT_AND_DIFFUSE")
    }
    for face in ("FRONT", "BACK", "FRONT_AND_BACK")
}
_SHININESS_TAGS = {(face, GL.SHININESS): tags[GL.SHININESS] for face, tags in MATERIAL_TAGS.items()}


@export("glMaterialfv", "glMaterial")
def glMaterialfv(face: int, pname: int, params: Any, *more: float) -> None:
    context = current.context
    if (type(params) is tuple or isinstance(params, _SEQUENCES)) and not (context.mode_bits & COMPILING or more):
        try:
            red, green, blue, alpha = params.tolist() if type(params) is ndarray else params
            for tag in _COLOR_TAGS[face][pname]:
                context.stream += pack(tag, red, green, blue, alpha)
            return
        except _TROUBLE:
            pass
    _commands["glMaterialfv"](face, pname, (params, *more) if more else params)


@shortcut("glMaterialf")
def set_shininess(face: int, pname: int, params: Any, *spare: int) -> None:
    context = current.context
    if type(params) in (int, float) and 0 <= params <= 128 and not (context.mode_bits & COMPILING or spare):
        try:
            for tag in _SHININESS_TAGS[face, pname]:
                context.stream += pack(tag, params, 0.0, 0.0, 1.0)
            return
        except _TROUBLE:
            pass
    _commands["glMaterialf"](face, pname, params, *spare)
