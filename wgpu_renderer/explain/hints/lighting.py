"""Mistakes with fixed function's lights, materials and normals."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...geometry import records as fields
from ...gpu.commands import Draw
from ...opengl.base.enums import GL
from ...opengl.recording import stream
from ...state import lighting as terms
from ...state.fragment import Depth
from ...state.lighting import Light, Lighting
from ...state.values import BLACK
from . import replay
from .drawn import Array, Drawn, is_constant
from .frame import Frame, Memory, Pass, by_place
from .hint import Hint, counted, line_of, number, numbers, span

_DEFAULT_MATERIAL = np.array(fields.DEFAULT_MATERIAL, np.float32)
_DIMMING = 0.2  # what the lights are multiplied by, to see sums above 1
_MOST_REPLAYS = 8


def _lighting(drawn: Drawn) -> Lighting:
    assert drawn.state.lighting is not None
    return drawn.state.lighting


def color_under_lighting(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """A colour that some other draw does use was only left over from it."""
    suspects = [each for each in frame.draws if each.shows_lighting and _has_default_material(each)]
    if not suspects:
        return
    both = frame.draws + (memory.previous.draws if memory.previous else [])
    users = (each for each in both if not (each.state.lighting and not each.state.lighting.color_material))
    used = {color for each in users if each.is_measured or each.is_pixels for color in _palette(each.colors)}
    for place, draws in by_place(suspects).items():
        for each in draws:
            palette = _palette(each.colors)
            colors = [color for color in palette if np.ptp(color) > 0.1 or max(color) < 0.6]
            is_own = len(palette) > 1 and (each.has("color") or stream.COLOR in each.given)
            if colors := [color for color in colors if is_own or color not in used]:
                yield Hint(
                    "color-under-lighting",
                    place,
                    f"the colour {numbers(colors[0])} has no effect: with lighting on, the material counts instead, "
                    "and it is still the default grey. Call glEnable(GL_COLOR_MATERIAL), or set it with glMaterialfv.",
                )
                break


def _palette(colors: Array) -> list[tuple[float, ...]]:
    """Some of the colours, among them the last."""
    some = np.vstack([colors[:: -(-len(colors) // 256)], colors[-1:]])
    return list(dict.fromkeys(map(tuple, some[:, :3].round(4).tolist())))


def _has_default_material(drawn: Drawn) -> bool:
    if _lighting(drawn).color_material:
        return False
    starts = {terms.AMBIENT: 0, terms.DIFFUSE: 4, terms.EMISSION: 12}
    return all((drawn.material(term)[:, :3] == _DEFAULT_MATERIAL[at : at + 3]).all() for term, at in starts.items())


def _has_color(light: Light) -> bool:
    return any(light.diffuse[:3] + light.specular[:3] + light.ambient[:3])


def no_light(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """A pass without lights, among passes with them, is how shadows are drawn."""
    seen = memory.seen["light"]
    seen.update(True for each in frame.draws if each.state.lighting and any(map(_has_color, _lighting(each).lights)))
    for each in frame.draws if not seen else ():
        if not each.shows_lighting or each.material(terms.EMISSION)[:, :3].any():
            continue
        brightest = (each.material(terms.AMBIENT)[:, :3] * _lighting(each).ambient[:3]).max()
        if brightest > 0.25 or not each.material(terms.DIFFUSE)[:, :3].any():
            continue
        enabled = [nth for nth in range(8) if each.call.values[GL.LIGHT0 + nth]]
        found = f"lighting is on, and only the ambient light shows: no channel is above {number(brightest)}"
        if not enabled:
            yield Hint("no-light", each.place, f"{found}. No light is enabled: call glEnable(GL_LIGHT0).")
        else:
            name, default = f"GL_LIGHT{enabled[0]}", ", as lights 1 to 7 are by default" * (enabled[0] > 0)
            cure = f"Call glLightfv({name}, GL_DIFFUSE, (1, 1, 1, 1))."
            yield Hint("no-light", each.place, f"{found}. {name} is enabled but black{default}. {cure}")
        return


def light_misses(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """No light reaches anything that shows, and none ever has. A light that moves may yet come round."""
    seen = memory.seen["light reached"]
    lit = [each for each in frame.draws if each.state.lighting]
    if seen or memory.names or not lit:
        return
    if memory.previous and not all(map(_is_still, frame.draws, memory.previous.draws)):
        seen.add(True)
    suspects = [each for each in lit if _uses_normals(each) and each.is_opaque and _is_dark_without_lights(each)]
    if seen or len(suspects) < len(lit) or len(frame.passes) > 1 or not frame.passes[0].destination.is_plain:
        return
    where = frame.passes[0]
    if replay.cured(where, suspects, lambda each: _with_lights(each, diffuse=BLACK, specular=BLACK), 4):
        seen.add(True)
    elif pixels := replay.cured(where, suspects, lambda each: _with_lights(each, **Light()._asdict())):
        light = next(each for each in _lighting(suspects[0]).lights if any(each.diffuse[:3]))
        kind = "at" if light.position[3] else "in the direction"
        yield Hint(
            "no-light",
            suspects[0].place,
            f"no light reaches the {counted(pixels, 'pixel')} that show: the light is {kind} "
            f"{numbers(light.position[:3])} in eye space. Put it outside the object, on the eye's side"
            f"{', and aim its cone' * (light.spot_cutoff < 180)}"
            f"{', and lower its attenuation' * (tuple(light.attenuation) != (1, 0, 0))}.",
        )


def _is_still(now: Drawn, then: Drawn) -> bool:
    return now.state.lighting == then.state.lighting


def _is_dark_without_lights(drawn: Drawn) -> bool:
    lighting = _lighting(drawn)
    ambient = np.sum([lighting.ambient[:3], *(light.ambient[:3] for light in lighting.lights)], axis=0)
    return bool((drawn.material(terms.AMBIENT)[:, :3] * ambient + drawn.material(terms.EMISSION)[:, :3]).max() <= 0.25)


def _with_lights(drawn: Drawn, **changes: Any) -> Draw:
    lights = tuple(light._replace(**changes) for light in _lighting(drawn).lights)
    return drawn.changed(lighting=_lighting(drawn)._replace(lights=lights))


def lighting_off(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """A textured or coloured picture may be waiting for a key to switch lighting on. A plain white solid is not."""
    seen = memory.seen["lighting"]
    seen.update(True for each in frame.draws if each.state.lighting or each.has_shaders)
    for each in frame.draws if not seen else ():
        enabled = [nth for nth in range(8) if each.call.values[GL.LIGHT0 + nth]]
        if not (enabled and each.is_measured and each.is_filled and each.shows) or each.state.units:
            continue
        if (each.colors == 1).all() and not is_constant(each.normals):
            yield Hint(
                "no-light",
                each.place,
                f"GL_LIGHT{enabled[0]} is enabled and these vertices have normals, but lighting is off, so the object "
                "is plain white. Call glEnable(GL_LIGHTING).",
            )
            return


def _uses_normals(drawn: Drawn) -> bool:
    if not (drawn.is_triangles and drawn.shows_lighting):
        return False
    has_diffuse = any(any(light.diffuse[:3]) for light in _lighting(drawn).lights)
    return has_diffuse and bool(drawn.material(terms.DIFFUSE)[:, :3].any())


def _lacks_normals(drawn: Drawn, memory: Memory) -> bool:
    is_meant = drawn.has("normal") or stream.NORMAL in drawn.given or stream.NORMAL in memory.lone_tags
    return not is_meant and is_constant(drawn.normals)


def no_normals(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """A solid's faces may each come from a line of their own, so draws with one matrix are taken together."""
    objects: dict[bytes, list[Drawn]] = {}
    for each in frame.draws:
        if _uses_normals(each) and _lacks_normals(each, memory):
            objects.setdefault(each.matrix.tobytes(), []).append(each)
    for draws in objects.values():
        faces = np.concatenate([each.face_normals(each.attribute("position")) for each in draws])  # type: ignore[arg-type]
        faces = faces[faces.any(axis=1)]
        if len(faces) and (cosine := abs(faces @ faces[0]).min()) < 0.94:
            first, where = draws[0], memory.set_at.get(stream.NORMAL)
            origin = f"left over from {line_of(where, first.place)}" if where else "which was never set for them"
            yield Hint(
                "no-normals",
                first.place,
                f"{counted(len(faces), 'lit triangle')} that turn as much as {np.degrees(np.arccos(cosine)):.0f} "
                f"degrees apart share the normal {numbers(first.normals[0])}, {origin}, so they look flat. "
                "Call glNormal3f for each face or vertex, or enable GL_NORMAL_ARRAY.",
            )


def normal_length(frame: Frame, memory: Memory) -> Iterator[Hint]:
    for where in frame.plain_passes():
        wrong = {}
        for each in where.draws:
            if not each.state.normalize and _uses_normals(each) and not _lacks_normals(each, memory):
                lengths = np.linalg.norm(each.eye_normals, axis=1)[each.corners].mean(axis=1)
                is_far = ((lengths < 0.7) | (lengths > 1.4)) & (each.areas * ~each.culled > 0)
                if each.areas[is_far].sum() > 0.3 * each.areas[~each.culled].sum():
                    wrong[each] = lengths[is_far]
        for place, draws in list(by_place(wrong).items())[:_MOST_REPLAYS]:
            lengths = np.concatenate([wrong[each] for each in draws])
            if not lengths.any():
                text = "the normals are (0, 0, 0), so no light falls on this object. Give them length 1."
                yield Hint("normal-length", place, text)
            elif replay.cured(where, draws, lambda each: each.changed(normalize=True), 24):
                given = np.median(np.linalg.norm(draws[0].normals, axis=1))
                cause = "after the modelview matrix scales them" if 0.9 < given < 1.1 else "as they are used"
                effect = "dark" if lengths.max() < 1 else "bright" if lengths.min() > 1 else "dark or too bright"
                yield Hint(
                    "normal-length",
                    place,
                    f"the normals have length {span(lengths.min(), lengths.max())} {cause}, so the object is too "
                    f"{effect}. Call glEnable(GL_NORMALIZE).",
                )
                memory.seen["wrong normals"].add(place)


def saturated(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """The lit colours come from a replay with dimmer lights."""
    for where in frame.plain_passes():
        lit = (each for each in where.draws if each.is_filled and each.shows_lighting and not each.state.units)
        suspects = [each for each in lit if each.place not in memory.seen["wrong normals"] and _may_overflow(each)]
        if not suspects:
            continue
        chosen, dark = set(suspects), Pass(where.destination)
        draws = [(_dimmed(e) if e in chosen else e.draw, e.place) for e in where.draws if e in chosen or e.is_opaque]
        sums = replay.picture(dark, (draw for draw, _ in draws)) / (255 * _DIMMING)
        owners, places = replay.owners(dark, draws)
        for place, own in by_place(suspects).items():
            colors = np.sort(sums[owners == places.index(place)], axis=1) if place in places else np.zeros((0, 3))
            if len(colors) < 100:
                continue
            is_colored = all(np.ptp(each.base_colors[:, :3].clip(0, 1), axis=1).mean() > 0.2 for each in own)
            clamped = colors[:, 1] > 1.03
            turns_white = is_colored and (colors[:, 0] > 0.97).mean() > 0.35
            if turns_white or (colors[:, 1] > 1.3).mean() > 0.5:
                most = float(colors.max())
                yield Hint(
                    "saturated",
                    place,
                    f"{clamped.mean():.0%} of this object's {counted(len(colors), 'pixel')} are clamped in two "
                    "channels or more, where the light adds up to "
                    f"{number(most)}{' or more' * (most * _DIMMING > 0.99)}, so its colour and shading are lost. "
                    "Lower the lights' colours, the ambient ones first, or the material's.",
                )


def _may_overflow(drawn: Drawn) -> bool:
    lighting = _lighting(drawn)
    total = drawn.material(terms.AMBIENT)[:, :3].max(axis=0) * lighting.ambient[:3]
    for light in lighting.lights:
        for term, color in (
            (terms.AMBIENT, light.ambient),
            (terms.DIFFUSE, light.diffuse),
            (terms.SPECULAR, light.specular),
        ):
            weakest = max(min(light.attenuation[0], 1.0), 0.01) if light.position[3] else 1.0
            total = total + drawn.material(term)[:, :3].max(axis=0) * color[:3] / weakest
    return bool(np.sort(total)[1] > 1.03) and not drawn.material(terms.EMISSION)[:, :3].max() > 0.5


def _dimmed(drawn: Drawn) -> Draw:
    def dim(color: tuple[float, ...]) -> tuple[float, ...]:
        return (*(_DIMMING * each for each in color[:3]), color[3])

    lighting, records = _lighting(drawn), drawn.draw.records.copy()
    lights = (
        each._replace(ambient=dim(each.ambient), diffuse=dim(each.diffuse), specular=dim(each.specular))
        for each in lighting.lights
    )
    for side in (fields.FRONT, fields.BACK):
        records[:, side.stop - 4 : side.stop - 1] *= _DIMMING  # the emission
    lighting = lighting._replace(lights=tuple(lights), ambient=dim(lighting.ambient))
    depth = drawn.state.depth if drawn.state.depth.compare != "equal" else Depth("less-equal")
    return drawn.changed(lighting=lighting, fog=None, blend=None, depth=depth)._replace(records=records)
