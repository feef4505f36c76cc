"""Puts a program's own shaders in the place of the fixed vertex stage, the fixed fragment stage, or both.

It starts from the fixed-function program for the same state, and exchanges files. So lines, points, outlines and every
output work as they do without shaders. Needs no GPU.
"""

import re
import warnings
from typing import TYPE_CHECKING, Any

from ..errors import LimitError, RendererWarning
from ..geometry.buffers import Layout
from ..state.draw_state import DrawState
from ..state.shaders import Shaders
from . import user_sources
from .program import SLOT_COUNTS, Program, Records, Shape, specialise
from .user_sources import COLORS, WINDOW_ROWS

if TYPE_CHECKING:
    from ..glsl.interface import Stage, StageInfo

_MOST_VERTEX_ATTRIBUTES = 16  # in a vertex buffer
_RECORD_ROWS = 16
_BRANCH = re.compile(r"\b(if|loop|while|for|switch)\b|&&|\|\|")
_FIXED_VERTEX = re.compile(
    r"vertex/(transform|fetch|triangles|flat_triangles|primitives)|lighting/|texture/(coord|off)"
)


def _built_in_state() -> dict[str, str]:
    state = {
        "gl_ModelViewMatrix": "record_modelview()",
        "gl_ProjectionMatrix": "uniforms.projection",
        "gl_NormalMatrix": "record_normal_matrix()",
    }
    for side, material in (("Front", "current_material(false)"), ("Back", "current_material(true)")):
        state |= {f"gl_{side}Material.{t}": f"{material}.{t}" for t in ("ambient", "diffuse", "emission", "shininess")}
        state[f"gl_{side}Material.specular"] = f"vec4f({material}.specular, 1.0)"
    return state


# For the linker: the WGSL of the built-in uniforms that fixed function holds too. See shaders/user/values.wgsl.
BUILT_IN_STATE: "dict[Stage, dict[str, str]]" = {"vertex": _built_in_state(), "fragment": _built_in_state()}


def reads_material(wgsl: str) -> bool:
    return "current_material(" in wgsl


def reads_record(wgsl: str) -> bool:
    return "record_modelview(" in wgsl or "record_normal_matrix(" in wgsl or reads_material(wgsl)


def specialise_with_shaders(
    state: DrawState, shape: Shape, layout: Layout, records: Records, jitter: bool, hides_offsets: bool
) -> Program:
    """`hides_offsets` keeps the driver from seeing which uniforms decide a branch: see driver/quirks.py."""
    shaders = state.shaders
    assert shaders is not None
    linked, fixed = shaders.program, specialise(state, shape, layout, records, jitter)
    constants, rows = dict(fixed.constants), shaders.block_rows()
    coordinates = _coordinates(state, shaders)
    used = _assign_slots(constants, _slots(state, shaders, shape, constants, len(coordinates), records))
    constants |= {
        "SLOTS_USED": used,
        "MANY_RECORDS": records != "one",
        "RECORD_ROW": rows[-1],
        "ROWS_IN_STORAGE": rows[-1] + _RECORD_ROWS > WINDOW_ROWS,
        "WINDOW": 1 if rows[-1] + _RECORD_ROWS > WINDOW_ROWS else rows[-1] // _RECORD_ROWS + 1,
        "HIDES_OFFSETS": hides_offsets and _BRANCH.search(linked.wgsl) is not None,
        "COLOR_TRACKED": shaders.color_material,
    }
    files = [file for file in fixed.files if not file.startswith(("varyings/", "vertex/records"))]
    files += [f"varyings/{next(count for count in SLOT_COUNTS if count >= used)}", "user/values"]
    files += [linked.wgsl + "\n", user_sources.uniform_rows(rows)]
    program = fixed._replace(discards=fixed.discards or bool(shaders.clip_distances))
    counts_primitives = linked.fragment is not None and "gl_PrimitiveID" in linked.fragment.builtins
    if needs_primitives := counts_primitives and "primitive_id" not in dict(layout):
        message = "gl_PrimitiveID is OpenGL's only in draws from arrays, with a vertex shader and outside display lists"
        warnings.warn(message, RendererWarning, stacklevel=2)

    if linked.vertex is not None:
        has_flat_colors = state.shading == "flat" or any(
            s and s.flat_builtins for s in (linked.vertex, linked.fragment)
        )
        flat_colors = has_flat_colors and max(constants["SLOT_COLOR"], constants["SLOT_SECONDARY"]) >= 0
        flat = (flat_colors or "flat" in linked.slots) and (shape.of_polygons or shape.kind == "lines")
        inputs = user_sources.fetched_inputs(shaders, layout)
        is_expanded = "vertex/expansion" in files
        pulled = flat or is_expanded or needs_primitives or len(inputs) > _MOST_VERTEX_ATTRIBUTES
        constants |= {
            "STRIDE": sum(size for _, size in layout),
            "FLAT": flat,
            "FLAT_COLORS": flat_colors,
            "TWO_SIDED": shaders.two_sided,
            "SHADER_SETS_POINT_SIZE": state.points.sized_by_shader,
        }
        if shaders.clip_distances:
            constants["CLIP_PLANE_COUNT"] = len(shaders.clip_distances)
        files = [file for file in files if not _FIXED_VERTEX.match(file)]
        is_repeated = "vertex/repeated" in files  # then the fixed program's attributes carry whole vertices
        files += ["user/vertex"] + ["vertex/primitives"] * (pulled and not is_repeated) + ["user/fetch"] * pulled
        if shape.kind == "triangles":
            files.append("vertex/flat_triangles" if pulled else "vertex/triangles")
        files.append(user_sources.vertex_stage(state, shaders, layout, inputs, coordinates, pulled))
        if not is_repeated:
            program = program._replace(attributes=None if pulled else layout, inputs=inputs)

    if linked.fragment is not None:
        constants |= _fragment_constants(state, linked.fragment, shape)
        files = [f for f in files if not re.match(r"coloring|texture/(?!coordinates|off)", f)]
        files += ["user/fragment", user_sources.fragment_stage(shaders, coordinates)]
        outputs = [(at, out.type.scalar) for out in linked.outputs if not out.blend_index for at in out.locations]
        is_broadcast = any(out.name == "gl_FragColor" for out in linked.outputs)
        program = program._replace(
            images="none",
            discards=program.discards or linked.fragment.discards,
            outputs=None if is_broadcast else tuple(outputs),
        )
    elif state.units:  # the shader may give any q
        constants["PROJECTIVE_UNITS"] = ~constants["CUBE_UNITS"]
    else:
        files.append("fn apply_textures(fragment: ptr<function, Fragment>) {}\n")
    files.insert(0, "diagnostic(off, derivative_uniformity);\n")
    return program._replace(files=tuple(files), constants=tuple(constants.items()))


def _coordinates(state: DrawState, shaders: Shaders) -> list[int]:
    """The elements of gl_TexCoord that get a slot each. `state.units` are the first of them."""
    own = [int(unit.attribute[-1]) for unit in state.units]
    vertex, fragment = shaders.program.vertex, shaders.program.fragment
    if vertex is None or fragment is None:
        return own
    return own + sorted(fragment.texture_coordinates & vertex.texture_coordinates - set(own))


def _slots(
    state: DrawState, shaders: Shaders, shape: Shape, fixed: dict[str, Any], coordinates: int, records: Records
) -> dict[str, int]:
    """How many slots each thing that fragments need takes."""
    vertex, fragment = shaders.program.vertex, shaders.program.fragment
    if fragment is not None:
        read = fragment.builtins
    else:
        read = frozenset(["gl_Color"] + ["gl_SecondaryColor"] * (fixed["SLOT_SECONDARY"] >= 0))
    two_sided = shape.kind == "triangles" and (shaders.two_sided if vertex is not None else fixed["TWO_SIDED"])
    needs_record = fragment is not None and records != "one" and reads_record(shaders.program.wgsl)
    distances = len(shaders.clip_distances)
    return {
        "COLOR": "gl_Color" in read or (two_sided and "gl_SecondaryColor" in read),
        "SECONDARY": "gl_SecondaryColor" in read or "gl_FogFragCoord" in read,
        "BACK_COLOR": two_sided and bool(read & COLORS),
        "BACK_SECONDARY": two_sided and "gl_SecondaryColor" in read,
        "EYE": bool(state.clip_planes),
        "TEXTURE": coordinates,
        "SHAPE": fixed["SLOT_SHAPE"] >= 0,
        "DEPTH": state.depth_clamp,
        "USER": len(shaders.program.slots),
        "CLIP_DISTANCE": -(-distances // 4),
        "DISTANCES_READ": vertex is not None and "gl_ClipDistance" in read and -(-vertex.clip_distances // 4),
        "POINT_COORD": shape.kind == "points" and "gl_PointCoord" in read,
        "FACING": shape.is_outline and "gl_FrontFacing" in read,
        "SOURCE": needs_record or "gl_PrimitiveID" in read,
    }


def _assign_slots(constants: dict[str, Any], counts: dict[str, int]) -> int:
    used = 0
    for name, count in counts.items():
        constants[f"SLOT_{name}"] = used if count else -16
        used += count
    if used > SLOT_COUNTS[-1]:
        parts = ", ".join(f"{count:d} for {name.lower().replace('_', ' ')}" for name, count in counts.items() if count)
        raise LimitError(f"this draw needs {used} vectors of varyings, and the limit is {SLOT_COUNTS[-1]}: {parts}")
    return used


def _fragment_constants(state: DrawState, fragment: "StageInfo", shape: Shape) -> dict[str, Any]:
    constants = {
        "FILLED": shape.kind == "triangles",
        "ORIGIN_AT_TOP": fragment.origin_upper_left,
        "WHOLE_PIXEL_CENTERS": fragment.pixel_center_integer,
    }
    if state.lighting is not None:  # the fixed stage keeps highlights apart only under textures
        constants["COLOR_SUM"] = state.lighting.separate_specular
    return constants
