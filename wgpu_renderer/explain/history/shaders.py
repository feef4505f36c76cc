"""What went into and came out of a program's own shaders, by their GLSL names."""

from typing import Any

import numpy as np

from ...gpu.probing.notes import Note, Row
from ...state.draw_state import DrawState
from ...state.shaders import ROW_BYTES
from .result import plain

_DTYPES = {"float": np.float32, "int": np.int32, "uint": np.uint32, "bool": np.uint32}
_MOST_NUMBERS = 256  # of one uniform array


def shader_values(state: DrawState, note: Note) -> dict[str, Any]:
    assert state.shaders is not None
    linked = state.shaders.program
    inputs: dict[str, Any] = {}
    outputs: dict[str, Any] = {}
    if linked.fragment is not None:
        inputs = _varyings(linked.varyings, note[Row.VARYINGS : Row.NORMAL].ravel()) | _built_in(linked.fragment, note)
        outputs = {output.name: plain(note[Row.COLOR]) for output in linked.outputs if output.location == 0}
        if linked.fragment.writes_depth:
            outputs["gl_FragDepth"] = plain(note[Row.DEPTH, 0])
    return {"inputs": inputs, "uniforms": _uniforms(state), "outputs": outputs}


def _varyings(places: Any, floats: Note) -> dict[str, Any]:
    found: dict[str, list[Any]] = {}
    for name, scalar, at in places:
        if scalar == "float":
            value = floats[at]
        else:  # it travels as two halves
            value = np.uint32((round(floats[at]) | round(floats[at + 1]) << 16) & 0xFFFFFFFF).view(_DTYPES[scalar])
        found.setdefault(name, []).append(plain(value))
    return {name: values[0] if len(values) == 1 else values for name, values in found.items()}


def _built_in(stage: Any, note: Note) -> dict[str, Any]:
    values = {
        "gl_FragCoord": note[Row.TEXTURED],
        "gl_FrontFacing": note[Row.FOG, 1] > 0.5,
        "gl_Color": note[Row.PRIMARY],
        "gl_SecondaryColor": note[Row.SECONDARY, :3],
        "gl_FogFragCoord": note[Row.FOG, 0],
        "gl_PointCoord": note[Row.FOG, 2:],
    }
    read = {name: plain(value) for name, value in values.items() if name in stage.builtins}
    return read | {f"gl_TexCoord[{at}]": plain(note[Row.COORDINATES + at]) for at in sorted(stage.texture_coordinates)}


def _uniforms(state: DrawState) -> dict[str, Any]:
    """Matrices are lists of columns, and a sampler is its texture unit."""
    assert state.shaders is not None and state.shader_values is not None
    starts, result = state.shaders.block_rows(), {}
    for uniform in state.shaders.program.uniforms:
        kind = uniform.type
        steps = (4, uniform.matrix_stride) if uniform.row_major else (uniform.matrix_stride, 4)
        values = np.ndarray(
            (min(uniform.size, _MOST_NUMBERS // (kind.columns * kind.rows)), kind.columns, kind.rows),
            _DTYPES[kind.scalar],
            state.shader_values.rows,
            ROW_BYTES * starts[uniform.block + 1] + uniform.offset,
            (uniform.array_stride, *steps),
        )
        shape = [len(values)] * uniform.is_array + [count for count in values.shape[1:] if count > 1]
        result[uniform.name] = plain((values != 0 if kind.scalar == "bool" else values).reshape(shape))
    return result
