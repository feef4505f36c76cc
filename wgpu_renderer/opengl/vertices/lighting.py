"""Lights, materials and the shade model (OpenGL 1.5, section 2.14)."""

from typing import Any

import numpy as np

from ...state import lighting as terms
from ...state.lighting import Light, Lighting, Style
from ...state.values import BLACK, WHITE
from ..base.arguments import Floats, answer, color_as_integers, padded
from ..base.enums import GL
from ..base.errors import bad_value, look_up, one_of
from ..base.matrix_math import transformed
from ..base.variables import BEFORE_SWITCH, computed, declare, part, switch
from ..context.acceleration import definition_of
from ..context.attribute_stacks import saved_from_stream
from ..context.context import Context
from ..context.registry import FUNCTIONS, command, export, parameter_commands, publish, remember
from ..recording import stream

_LIGHTS = range(GL.LIGHT0, GL.LIGHT0 + 8)
_COLORS = (GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.EMISSION, GL.AMBIENT_AND_DIFFUSE, GL.LIGHT_MODEL_AMBIENT)
_FIELDS = {
    GL.POSITION: "position", GL.AMBIENT: "ambient", GL.DIFFUSE: "diffuse", GL.SPECULAR: "specular",
    GL.SPOT_DIRECTION: "spot_direction", GL.SPOT_EXPONENT: "spot_exponent", GL.SPOT_CUTOFF: "spot_cutoff",
}  # fmt: skip
_ATTENUATIONS = (GL.CONSTANT_ATTENUATION, GL.LINEAR_ATTENUATION, GL.QUADRATIC_ATTENUATION)
_LIGHT_SIZES = dict(zip((*_FIELDS, *_ATTENUATIONS), (4, 4, 4, 4, 3, 1, 1, 1, 1, 1)))

_FACES = {GL.FRONT: (0,), GL.BACK: (1,), GL.FRONT_AND_BACK: (0, 1)}
_TERMS = {
    GL.AMBIENT: terms.AMBIENT, GL.DIFFUSE: terms.DIFFUSE, GL.SPECULAR: terms.SPECULAR, GL.EMISSION: terms.EMISSION,
    GL.AMBIENT_AND_DIFFUSE: terms.AMBIENT | terms.DIFFUSE,
}  # fmt: skip
_FRONT_TAGS = {
    GL.AMBIENT: (stream.AMBIENT,), GL.DIFFUSE: (stream.DIFFUSE,), GL.SPECULAR: (stream.SPECULAR,),
    GL.EMISSION: (stream.EMISSION,), GL.AMBIENT_AND_DIFFUSE: (stream.AMBIENT, stream.DIFFUSE),
    GL.SHININESS: (stream.SHININESS,),
}  # fmt: skip
# By face and parameter.
MATERIAL_TAGS = {
    face: {
        pname: tuple(tag + side * stream.TO_BACK for side in sides for tag in tags)
        for pname, tags in _FRONT_TAGS.items()
    }
    for face, sides in _FACES.items()
}
_MATERIAL_SIZES = dict.fromkeys(_TERMS, 4) | {GL.SHININESS: 1, GL.COLOR_INDEXES: 3}

switch(GL.LIGHTING, GL.LIGHTING_BIT, "lighting")
switch(GL.COLOR_MATERIAL, GL.LIGHTING_BIT, "lighting")
switch(GL.COLOR_SUM, GL.FOG_BIT, "lighting")
declare(GL.SHADE_MODEL, GL.SMOOTH, GL.LIGHTING_BIT, "lighting")
declare(GL.COLOR_MATERIAL_FACE, GL.FRONT_AND_BACK, GL.LIGHTING_BIT, "lighting")
declare(GL.COLOR_MATERIAL_PARAMETER, GL.AMBIENT_AND_DIFFUSE, GL.LIGHTING_BIT, "lighting")
declare(GL.LIGHT_MODEL_AMBIENT, (0.2, 0.2, 0.2, 1.0), GL.LIGHTING_BIT, "lighting", color=True)
declare(GL.LIGHT_MODEL_LOCAL_VIEWER, False, GL.LIGHTING_BIT, "lighting")
declare(GL.LIGHT_MODEL_TWO_SIDE, False, GL.LIGHTING_BIT, "lighting")
declare(GL.LIGHT_MODEL_COLOR_CONTROL, GL.SINGLE_COLOR, GL.LIGHTING_BIT, "lighting")
for _light in _LIGHTS:
    switch(_light, GL.LIGHTING_BIT, "lighting")
    _color = WHITE if _light == GL.LIGHT0 else BLACK
    declare((_light, "light"), Light(diffuse=_color, specular=_color), GL.LIGHTING_BIT, "lighting")
for _side in (0, 1):  # these show in no picture
    declare((GL.COLOR_INDEXES, _side), (0.0, 1.0, 1.0), GL.LIGHTING_BIT)
computed(GL.MAX_LIGHTS, len(_LIGHTS))


def tracked_terms(context: Context) -> int:
    """As `Lighting.color_material`."""
    values = context.values
    sides = _FACES[values[GL.COLOR_MATERIAL_FACE]] if values[GL.COLOR_MATERIAL] else ()
    return sum(_TERMS[values[GL.COLOR_MATERIAL_PARAMETER]] << terms.BACK_SHIFT * side for side in sides)


@part("lighting")
def _lighting(context: Context) -> dict[str, Any]:
    values, look = context.values, context.look
    shading = "flat" if values[GL.SHADE_MODEL] == GL.FLAT else "gouraud"
    if not values[GL.LIGHTING]:
        return {"lighting": None, "shading": shading, "secondary_color": BLACK if values[GL.COLOR_SUM] else None}
    lighting = Lighting(
        tuple([values[light, "light"] for light in _LIGHTS if values[light]]),
        values[GL.LIGHT_MODEL_AMBIENT],
        values[GL.LIGHT_MODEL_LOCAL_VIEWER],
        "two" if values[GL.LIGHT_MODEL_TWO_SIDE] else "one",
        values[GL.LIGHT_MODEL_COLOR_CONTROL] == GL.SEPARATE_SPECULAR_COLOR,
        tracked_terms(context),
        Style(look.lighting or "blinn"),
    )
    return {"lighting": lighting, "shading": look.shading or shading, "secondary_color": None}


@command()
def glShadeModel(context: Context, mode: int) -> None:
    context.set(GL.SHADE_MODEL, one_of(mode, (GL.FLAT, GL.SMOOTH)))


@parameter_commands("glLight", _LIGHT_SIZES, _COLORS)
def set_light(context: Context, light: int, pname: int, values: Floats) -> None:
    old: Light = context.values[one_of(light, _LIGHTS), "light"]
    value: Any = values[0] if len(values) == 1 else values
    if pname == GL.POSITION:
        value = transformed(context.modelview, values)
    elif pname == GL.SPOT_DIRECTION:
        value = transformed(context.modelview, (*values, 0.0))[:3]
    elif pname == GL.SPOT_EXPONENT and not 0 <= value <= 128:
        raise bad_value(f"the spot exponent {value:g} is not from 0 to 128")
    elif pname == GL.SPOT_CUTOFF and not (0 <= value <= 90 or value == 180):
        raise bad_value(f"the spot cutoff {value:g} is neither 180 nor from 0 to 90")
    elif pname in _ATTENUATIONS:
        if value < 0:
            raise bad_value("an attenuation cannot be negative")
        value = tuple(value if name == pname else factor for name, factor in zip(_ATTENUATIONS, old.attenuation))
    context.set((light, "light"), old._replace(**{_FIELDS.get(pname, "attenuation"): value}))


_MODEL_SIZES = {
    GL.LIGHT_MODEL_AMBIENT: 4, GL.LIGHT_MODEL_LOCAL_VIEWER: 1, GL.LIGHT_MODEL_TWO_SIDE: 1,
    GL.LIGHT_MODEL_COLOR_CONTROL: 1,
}  # fmt: skip


@parameter_commands("glLightModel", _MODEL_SIZES, _COLORS)
def set_light_model(context: Context, pname: int, values: Floats) -> None:
    if pname == GL.LIGHT_MODEL_COLOR_CONTROL:
        context.set(pname, one_of(values[0], (GL.SINGLE_COLOR, GL.SEPARATE_SPECULAR_COLOR)))
    else:
        context.set(pname, values if pname == GL.LIGHT_MODEL_AMBIENT else values[0] != 0)


@parameter_commands("glMaterial", _MATERIAL_SIZES, _COLORS, inside=True, copies=True)
def set_material(context: Context, face: int, pname: int, values: Floats) -> None:
    sides = look_up(face, _FACES)
    if pname == GL.SHININESS and not 0 <= values[0] <= 128:
        raise bad_value(f"the shininess {values[0]:g} is not from 0 to 128")
    if pname == GL.COLOR_INDEXES:
        for side in sides:
            context.set((pname, side), values)
    for tag in MATERIAL_TAGS[face].get(pname, ()):
        context.stream += stream.packed(tag, *padded(values, 4))


def _publish_spread(name: str, vector: Any) -> None:
    """Programs also give these the numbers of a colour one by one."""

    def call(face: int, pname: int, params: Any, *more: float) -> None:
        vector(face, pname, (params, *more) if more else params)

    publish(name, call)
    remember(name, vector.__wrapped__, "params")


_material_vector = definition_of(FUNCTIONS["glMaterialfv"])
for _name in ("glMaterialfv", "glMaterial"):
    _publish_spread(_name, _material_vector)
export("glLight")(FUNCTIONS["glLightfv"])


def keep_tracked_color(context: Context, _: bool = False) -> None:
    """Shaders put the vertex colour in the material's place. The material itself follows only when that could show."""
    values = context.values
    if values[GL.COLOR_MATERIAL]:
        for tag in MATERIAL_TAGS[values[GL.COLOR_MATERIAL_FACE]][values[GL.COLOR_MATERIAL_PARAMETER]]:
            context.recall_current(0, stream.COLOR, tag)


BEFORE_SWITCH[GL.COLOR_MATERIAL] = keep_tracked_color


@command()
def glColorMaterial(context: Context, face: int, mode: int) -> None:
    face, mode = one_of(face, _FACES), one_of(mode, _TERMS)
    keep_tracked_color(context)
    context.set(GL.COLOR_MATERIAL_FACE, face)
    context.set(GL.COLOR_MATERIAL_PARAMETER, mode)


saved_from_stream(GL.LIGHTING_BIT, range(stream.AMBIENT, stream.RESCALE), keep_tracked_color)


def _light_values(context: Context, light: int, pname: int) -> Floats:
    found: Light = context.values[one_of(light, _LIGHTS), "light"]
    if pname in _ATTENUATIONS:
        return (found.attenuation[_ATTENUATIONS.index(pname)],)
    return tuple(np.ravel(getattr(found, look_up(pname, _FIELDS))))


def _material_values(context: Context, face: int, pname: int) -> Floats:
    side = _FACES[one_of(face, (GL.FRONT, GL.BACK))][0]
    one_of(pname, _MATERIAL_SIZES.keys() - {GL.AMBIENT_AND_DIFFUSE})
    if pname == GL.COLOR_INDEXES:
        return tuple(context.values[pname, side])
    keep_tracked_color(context)
    return context.current(_FRONT_TAGS[pname][0] + side * stream.TO_BACK)[: _MATERIAL_SIZES[pname]]


def _publish_queries(stem: str, values_of: Any) -> None:
    @command(stem + "fv", listed=False)
    def floats(context: Context, target: int, pname: int, params: Any = None) -> Any:
        return answer(values_of(context, target, pname), np.float32, params)

    @command(stem + "iv", listed=False)
    def integers(context: Context, target: int, pname: int, params: Any = None) -> Any:
        values = values_of(context, target, pname)
        return answer(color_as_integers(values) if pname in _COLORS else values, np.int32, params)


_publish_queries("glGetLight", _light_values)
_publish_queries("glGetMaterial", _material_values)
