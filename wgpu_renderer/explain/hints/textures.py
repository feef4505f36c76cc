"""Textures that do not show, or show where they should not."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...limits import MAX_TEXTURE_UNITS
from ...opengl.base.enums import GL, describe
from ...opengl.chapters import Context
from ...opengl.programs.stages import InUse
from ...opengl.recording import stream
from ...opengl.textures import samplers
from ...opengl.textures.objects import FIXED_FUNCTION_TARGETS, Texture, bound_at
from ...opengl.textures.units import SHADER_TARGETS
from ..places import Place
from . import replay
from .drawn import Drawn, is_constant
from .frame import Frame, Memory, by_place
from .hint import Hint, counted, line_of, numbers

_SWITCHES = [(target, unit) for unit in range(MAX_TEXTURE_UNITS) for target in FIXED_FUNCTION_TARGETS]
_MOST_REPLAYS = 8


def note_textures(context: Context, place: Place, memory: Memory) -> Iterator[Hint]:
    """At a draw, since textures may change before its frame is over."""
    values, executable = context.values, context.own(InUse).executable
    has_shader = executable is not None and executable.linked.fragment is not None
    if executable is not None and has_shader:
        read = [(SHADER_TARGETS.get(use.target), unit) for unit, use in executable.samplers]
    else:
        read = [pair for pair in _SWITCHES if values[pair]]
        if not read and (texture := bound_at(context, 0, GL.TEXTURE_2D)).levels and not texture.is_attached:
            memory.idle_textures[place] = texture
    for target, unit in read:
        if target is None or not 0 <= unit < len(samplers.KEYS):
            continue
        texture, sampler = bound_at(context, unit, target), values[samplers.KEYS[unit]]
        memory.enabled_textures.add(texture)
        parameters = texture.parameters | sampler.parameters if sampler else texture.parameters
        # With no image at all, it is the usual way to draw without one.
        upload = memory.uploads.get(texture, place)
        if texture.levels and upload not in memory.incomplete and not texture.complete_image(parameters):
            memory.incomplete.add(upload)
            name = f"texture {texture.name}" if texture.name else "the texture"
            name += f" ({line_of(upload, place)})" * (upload != place)
            effect = "it reads as black" if has_shader else "texturing is off"
            if found := _lack(texture, parameters, effect):
                yield Hint("incomplete-texture", place, f"{name} {found}")


def _lack(texture: Texture, parameters: Mapping[int, Any], effect: str) -> str:
    target, chain, minifying = describe(texture.target), texture.chain(), parameters[GL.TEXTURE_MIN_FILTER]
    if not all(level.texels.size for level in texture.levels.values()):
        return ""
    if not chain and len(texture.faces) > 1:
        count = len({face for face, _ in texture.levels})
        lack = f"has {count} of a cube's 6 faces" if count < 6 else "has faces that differ in size or format"
        return f"{lack}, so {effect}. Give all six, square and alike."
    if not chain:
        base = parameters[GL.TEXTURE_BASE_LEVEL]
        return (
            f"has no image at level {base}, so {effect}. The second argument of glTexImage is the level: pass {base}."
        )
    if minifying in (GL.NEAREST, GL.LINEAR):
        return f"holds integers, which cannot be filtered, so {effect}. Set both of its filters to GL_NEAREST."
    count = sum((0, level) in texture.levels for level in chain)
    has = f"has {counted(count, 'level')}" if count < len(chain) else "has levels of the wrong sizes"
    default = "default " * (minifying == GL.NEAREST_MIPMAP_LINEAR)
    return (
        f"{has}, and its {default}filter {describe(minifying)} needs a full set of {len(chain)}, so {effect}. Call "
        f"glTexParameteri({target}, GL_TEXTURE_MIN_FILTER, GL_LINEAR), or make mipmaps with glGenerateMipmap."
    )


def texture_unused(frame: Frame, memory: Memory) -> Iterator[Hint]:
    yield from _not_enabled(frame, memory)
    yield from _without_coordinates(frame, memory)


def _not_enabled(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """GLUT's teapot has coordinates whether they are wanted or not, so the texture must never have been enabled."""
    named = set()
    for each in frame.draws:
        texture = memory.idle_textures.get(each.place)
        if texture is None or texture in memory.enabled_textures or texture in named:
            continue
        if each.is_measured and each.is_triangles and not each.state.units and each.shows:
            coordinates = each.attribute("texcoord0")
            is_generated = each.call.values[GL.TEXTURE_GEN_S, 0]
            if is_generated or (coordinates is not None and not is_constant(coordinates)):
                named.add(texture)
                name = f"texture {texture.name}" if texture.name else "a texture"
                yield Hint(
                    "texture-unused",
                    each.place,
                    f"{name} is bound and these vertices have coordinates for it, but texturing is off. "
                    "Call glEnable(GL_TEXTURE_2D).",
                )


def _one_texel(drawn: Drawn, memory: Memory) -> tuple[float, ...] | None:
    """The coordinates that all vertices share, if nobody set them for this draw."""
    if not (drawn.is_measured and len(drawn.state.units) == 1 and drawn.shows):
        return None
    unit = drawn.state.units[0]
    tag, texels = stream.TAGS[unit.attribute], unit.image.levels[0]
    if any(unit.generators) or unit.point_sprite or drawn.has(unit.attribute):
        return None
    if tag in drawn.given or tag in memory.lone_tags:
        return None
    coordinates = drawn.attribute(unit.attribute)
    if coordinates is not None and not is_constant(coordinates):
        return None
    if not unit.image.drawn and (texels == texels[0, 0, 0]).all():
        return None  # it is meant as a plain colour
    return tuple(np.array(unit.coordinate if coordinates is None else coordinates[0])[:2])


def _without_coordinates(frame: Frame, memory: Memory) -> Iterator[Hint]:
    stuck = {each: found for each in frame.draws if (found := _one_texel(each, memory))}
    mapped = memory.mapped_images
    mapped.update(unit.image for each in frame.draws if each not in stuck for unit in each.state.units)
    for where in frame.plain_passes() if stuck else ():
        for place, draws in list(by_place(each for each in where.draws if each in stuck).items())[:_MOST_REPLAYS]:
            texel = f"the one texel at {numbers(stuck[draws[0]])}"
            if draws[0].state.units[0].image not in mapped:
                if draws[0].is_triangles:
                    yield Hint(
                        "texture-unused",
                        place,
                        f"texturing is on, and these vertices have no texture coordinates, so all get {texel}. Call "
                        "glTexCoord2f before each vertex, enable GL_TEXTURE_COORD_ARRAY, or use gluQuadricTexture.",
                    )
            elif pixels := replay.cured(where, draws, lambda each: each.changed(units=()), 32):
                yield Hint(
                    "texture-unused",
                    place,
                    f"texturing was left on, and these vertices have no texture coordinates, so {texel} tints "
                    f"{counted(pixels, 'pixel')}. Call glDisable(GL_TEXTURE_2D) before this draw.",
                )
