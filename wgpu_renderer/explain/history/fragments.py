"""Gives names to the numbers that a probe noted for one fragment."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...gpu.probing.notes import LIGHT_ROWS, Note, Row
from ...gpu.probing.replay import Step, stencil_test_of
from ...state.fragment import NO_DEPTH
from .result import plain
from .shaders import shader_values

_LOGIC_OPS = (
    "CLEAR AND AND_REVERSE COPY AND_INVERTED NOOP XOR OR NOR EQUIV INVERT OR_REVERSE COPY_INVERTED OR_INVERTED NAND SET"
)


def described(step: Step, origin: dict[str, Any], light_numbers: Sequence[int]) -> dict[str, Any]:
    state, note, shape = step.draw.state, step.sighting.note, step.call.plan.shape
    kind = "pixels" if state.units and state.units[0].role != "color" else step.draw.geometry.topology[:-1]
    fragment = {"source": "", "primitive": kind, "index": step.primitive.number, "instance": step.instance} | origin
    if shape.kind == "triangles":
        fragment["facing"] = "back" if step.faces_away else "front"
    tests = _tests(step)
    fragment |= {"depth": _depth(step), "outcome": step.outcome, "tests": tests}
    if step.outcome in ("culled", "clipped", "scissor", "discard"):
        fragment["reason"] = _reason(step)
    if len(step.sighting.samples) > 1:
        fragment |= {"samples_covered": int(step.sighting.samples.sum()), "samples_passed": step.passed}
    fragment["lights"] = []
    if step.outcome not in ("culled", "clipped"):
        fragment |= _coloring(step, light_numbers or range(len(state.lighting.lights) if state.lighting else 0))
    fragment |= {"color": plain(note[Row.COLOR]), **_merging(step)}
    fragment |= {"color_before": plain(step.before.colors.mean(axis=0))}
    return fragment | {"color_after": plain(step.after.colors.mean(axis=0))}


def _depth(step: Step) -> float:
    """Beyond the near or the far plane, it is outside the depth range."""
    note, state = step.sighting.note, step.draw.state
    if step.call.plan.state.depth_clamp and not state.depth_clamp:
        low, high = sorted(state.depth_range)
        return float(plain(low + (high - low) * note[Row.DEPTH, 3]))
    return float(plain(note[Row.DEPTH, 0]))


def _reason(step: Step) -> str:
    state, note = step.draw.state, step.sighting.note
    if step.outcome == "culled":
        return "all faces are culled" if state.polygons.cull == "both" else f"it is a {state.polygons.cull} face"
    if step.outcome == "clipped":
        if step.call.plan.state.depth_clamp == state.depth_clamp:
            return "it is behind a clip plane"
        is_near = (note[Row.DEPTH, 3] < 0.5) == (state.depth_range[0] <= state.depth_range[1])
        return "it is before the near plane" if is_near else "it is beyond the far plane"
    if step.outcome == "scissor":
        return f"it is outside the scissor box {state.scissor}, which counts from the bottom left"
    constants = dict(step.call.plan.program.constants)
    causes = ["the stipple pattern"] * (constants["LINE_STIPPLE"] or constants["POLYGON_STIPPLE"])
    shader = state.shaders and state.shaders.program.fragment
    causes += ["the fragment shader"] * bool(shader and shader.discards)
    return f"{' or '.join(causes) or 'its shape'} leaves it out"


def _tests(step: Step) -> list[dict[str, Any]]:
    """Those that are on and that it reached. Each passes if `value` stands in that relation to `against`."""
    state, note, samples = step.draw.state, step.sighting.note, step.sighting.samples
    if step.outcome not in ("drawn", "alpha", "stencil", "depth"):
        return []
    made: list[tuple[str, str, Any, Any, dict[str, Any]]] = []
    if state.alpha_test:
        made.append(("alpha", state.alpha_test.compare, note[Row.ALPHA, 0], note[Row.ALPHA, 1], {}))
    if step.outcome != "alpha" and (stencil := stencil_test_of(step)):
        first = np.argmax(step.before.marked if step.passed else samples)
        stored, after = int(step.before.stencils[first]), int(step.after.stencils[first])
        more = {"mask": stencil.read_mask, "stored_before": stored, "stored_after": after}
        made.append(("stencil", stencil.compare, stencil.reference & more["mask"], stored & more["mask"], more))
    if step.outcome in ("drawn", "depth") and state.depth != NO_DEPTH:
        chosen = step.before.marked if step.passed else samples
        more = {"stored_after": plain(step.after.depths[chosen].mean())}
        made.append(("depth", state.depth.compare, step.compared_depths[0], step.compared_depths[1], more))
    return [
        {"test": name, "function": function, "value": plain(value), "against": plain(against)}
        | {"passed": name != step.outcome, **more}
        for name, function, value, against, more in made
    ]


def _coloring(step: Step, light_numbers: Sequence[int]) -> dict[str, Any]:
    state, note, program = step.draw.state, step.sighting.note, step.call.plan.program
    result: dict[str, Any] = {}
    if "lighting/per_fragment" in program.files:
        result = {"shading": "phong", **_lighting(note, light_numbers)}
    elif step.vertex_notes is not None and step.weights is not None:
        result = _from_vertices(step, step.vertex_notes, step.weights, light_numbers)
    if state.lighting and result:
        result["model"] = state.lighting.style.model
    if "coloring" in program.files:
        result["primary_color"] = plain(note[Row.PRIMARY])
        if state.units:
            result |= {"textures": _textures(step), "textured_color": plain(note[Row.TEXTURED])}
        if dict(program.constants)["COLOR_SUM"]:
            result["secondary_color"] = plain(note[Row.SECONDARY, :3])
        if state.fog:
            distance, factor = plain(note[Row.FOG, :2])
            fog = state.fog
            result["fog"] = {"mode": fog.mode, "distance": distance, "factor": factor, "color": plain(fog.color[:3])}
    if state.shaders is not None:
        result["shader"] = shader_values(state, note)
    return result


def _from_vertices(step: Step, notes: Note, weights: Note, light_numbers: Sequence[int]) -> dict[str, Any]:
    state, positions = step.draw.state, step.primitive.vertices.homogeneous()
    is_flat = state.shading in ("flat", "faceted")
    vertices = []
    for position, note, weight in zip(positions, notes, weights):
        vertex = {"position": plain(position), "weight": plain(weight), "color": plain(note[Row.PRIMARY])}
        vertices.append(vertex | (_lighting(note, light_numbers) if state.lighting else {}))
    result = {"shading": "flat" if is_flat else "gouraud", "vertices": vertices}
    return result | (_lighting(np.tensordot(weights, notes, 1), light_numbers) if state.lighting else {})


def _lighting(note: Note, light_numbers: Sequence[int]) -> dict[str, Any]:
    rows = note[Row.LIGHTS :][: LIGHT_ROWS * len(light_numbers)].reshape(-1, LIGHT_ROWS, 4)
    lights = [
        {"index": number, "to_light": plain(ray[:3]), "n_dot_l": plain(ray[3])}
        | dict(zip(("attenuation", "spot", "shadow"), plain(factors)))
        | dict(zip(("ambient", "diffuse", "specular"), plain([term[:3] for term in terms])))
        for number, (ray, factors, *terms) in zip(light_numbers, rows)
    ]
    total = note[Row.EMISSION, :3] + note[Row.GLOBAL_AMBIENT, :3] + rows[:, 2:, :3].sum(axis=(0, 1))
    clamped = note[Row.PRIMARY, :3] + note[Row.SECONDARY, :3]
    named = {"normal": Row.NORMAL, "eye_position": Row.EYE_POSITION}
    terms = {"emission": Row.EMISSION, "global_ambient": Row.GLOBAL_AMBIENT}
    result = {name: plain(note[row, :3]) for name, row in named.items()} | {"lights": lights}
    result |= {name: plain(note[row, :3]) for name, row in terms.items()}
    return result | {"sum": plain(total), "clamped": plain(clamped)}


def _textures(step: Step) -> list[dict[str, Any]]:
    note = step.sighting.note
    return [
        {
            "unit": int(unit.attribute[-1]),
            "coordinate": plain(note[Row.COORDINATES + place]),
            "texel": plain(note[Row.TEXELS + place]),
            "function": unit.rgb.function if unit.role == "color" else "pixels",
        }
        for place, unit in enumerate(step.draw.state.units)
    ]


def _merging(step: Step) -> dict[str, Any]:
    state = step.draw.state
    result: dict[str, Any] = {}
    if state.logic_op is not None:
        result["logic_op"] = f"GL_{_LOGIC_OPS.split()[state.logic_op]}"
    elif state.gather:
        result = {"transparency": state.gather, "layer": step.layer}
    elif state.blend:
        result["blend"] = state.blend._asdict() | {"constant": plain(state.blend.constant)}
    if state.color_mask != 15:
        result["color_mask"] = "".join(name for bit, name in enumerate("rgba") if state.color_mask >> bit & 1)
    return result


def remarks(step: Step) -> Iterator[str]:
    """On what the numbers do not say."""
    state = step.draw.state
    if step.outcome != "drawn":
        return
    if state.lighting and state.lighting.style.model in ("gooch", "toon") and len(state.lighting.lights) > 1:
        yield (
            f"the {state.lighting.style.model} model does not simply add its lights, so each diffuse term is the "
            "change that its light makes to those before it."
        )
    if state.gather == "weighted":
        yield "weighted transparency takes a mean, so a layer's result is the mean of it and the layers behind it."
    if state.shaders and state.shaders.program.fragment is None:
        yield "the colours come from a vertex shader, whose steps are not shown."
    if step.call.indirect:
        yield "all of an object's silhouette lines at the pixel are shown as one fragment."
    images = [unit.image for unit in state.units] + [each.image for each in state.sampled if each.image]
    if any(image.drawn for image in images):
        yield "a texture here was drawn in a framebuffer object, and the fragments that made its texels are not shown."
