"""glTexGen: texture coordinates from positions and normals (OpenGL 1.5, section 2.11.4)."""

from typing import Any, NamedTuple

from ...limits import MAX_TEXTURE_IMAGE_UNITS
from ...state.values import IDENTITY, Matrix, Vector
from ..base.arguments import Floats
from ..base.enums import GL
from ..base.errors import bad_enum, look_up, one_of
from ..base.variables import declare, switch
from ..context.context import Context
from ..context.registry import parameter_commands
from ..vertices.matrices import active_unit, plane_in_eye_space
from .parameters import parameter_queries

AXES = (GL.S, GL.T, GL.R, GL.Q)
SWITCHES = (GL.TEXTURE_GEN_S, GL.TEXTURE_GEN_T, GL.TEXTURE_GEN_R, GL.TEXTURE_GEN_Q)
_MODES = {
    GL.OBJECT_LINEAR: "object", GL.EYE_LINEAR: "eye", GL.SPHERE_MAP: "sphere", GL.NORMAL_MAP: "normal",
    GL.REFLECTION_MAP: "reflection",
}  # fmt: skip
_FIELDS = {GL.TEXTURE_GEN_MODE: "mode", GL.OBJECT_PLANE: "object_plane", GL.EYE_PLANE: "eye_plane"}


class Generator(NamedTuple):
    mode: int
    object_plane: Vector
    eye_plane: Vector


for _axis, _plane in zip(AXES, (IDENTITY[:4], IDENTITY[4:8], (0.0,) * 4, (0.0,) * 4)):
    for _unit in range(MAX_TEXTURE_IMAGE_UNITS):
        declare((_axis, _unit), Generator(GL.EYE_LINEAR, _plane, _plane), GL.TEXTURE_BIT, "textures")
for _switch in SWITCHES:
    switch(_switch, GL.TEXTURE_BIT, "textures", per_unit="server")


@parameter_commands("glTexGen", {GL.TEXTURE_GEN_MODE: 1, GL.OBJECT_PLANE: 4, GL.EYE_PLANE: 4}, types="fid")
def set_generator(context: Context, coord: int, pname: int, values: Floats) -> None:
    key = one_of(coord, AXES), active_unit(context)
    value: Any = values
    if pname == GL.TEXTURE_GEN_MODE:
        value = one_of(values[0], _MODES)
        if (coord == GL.R and value == GL.SPHERE_MAP) or (coord == GL.Q and _MODES[value] not in ("object", "eye")):
            raise bad_enum(value, "a mode of this coordinate")
    elif pname == GL.EYE_PLANE:
        value = plane_in_eye_space(context, values)
    context.set(key, context.values[key]._replace(**{_FIELDS[pname]: value}))


@parameter_queries("glGetTexGen", types="fid")
def get_generator(context: Context, coord: int, pname: int) -> Any:
    return getattr(context.values[one_of(coord, AXES), active_unit(context)], look_up(pname, _FIELDS))


def generation_of(context: Context, unit: int) -> tuple[tuple[Any, ...], Matrix]:
    """A unit's `generators` and `planes`, as `TextureUnit` has them."""
    generators = [context.values[axis, unit] for axis in AXES]
    names = tuple(_MODES[each.mode] if context.values[on, unit] else None for each, on in zip(generators, SWITCHES))
    if not any(names):
        return names, IDENTITY
    planes = (each.object_plane if each.mode == GL.OBJECT_LINEAR else each.eye_plane for each in generators)
    return names, sum(planes, ())
