"""What a program's own shaders read and were never given, and their draws that come to nothing."""

import difflib
from collections.abc import Iterator

import numpy as np

from ...geometry.buffers import GENERICS, INTEGERS
from ...glsl.interface import Attribute, Program, Uniform
from ...gpu.commands import Draw
from ...state.shaders import ROW_BYTES
from ..places import Place
from . import replay
from .drawn import Array, Drawn
from .frame import Frame, Memory, Pass, by_place
from .hint import Hint, counted, number
from .view import CAUSES, culling_text, near_and_far

_UNSET = (0.0, 0.0, 0.0, 1.0)
# Column by column. In place of a model, view or projection matrix, one of these brings most things into view.
_TRIALS = (
    np.eye(4),
    np.diag([0.05, 0.05, 0.001, 1]),
    np.diag([0.001, 0.001, 0.001, 1]),
    np.diag([100.0, 100, 1, 1]),
    np.eye(4) - 5 * np.outer((0, 0, 0, 1), (0, 0, 1, 0)),
)


def _view(drawn: Drawn, uniform: Uniform, rows: bytes | bytearray) -> Array:
    """Of a float uniform in the draw's rows: (element, column, component)."""
    assert drawn.state.shaders is not None
    start = ROW_BYTES * drawn.state.shaders.block_rows()[uniform.block + 1] + uniform.offset
    inner = (4, uniform.matrix_stride) if uniform.row_major else (uniform.matrix_stride, 4)
    shape = uniform.size, uniform.type.columns, uniform.type.rows
    return np.ndarray(shape, np.float32, rows, start, (uniform.array_stride, *inner))


def _floats(drawn: Drawn) -> Iterator[tuple[Uniform, Array]]:
    shaders, values = drawn.state.shaders, drawn.state.shader_values
    if shaders is not None and values is not None:
        for uniform in shaders.program.uniforms:
            if uniform.type.scalar == "float" and not (uniform.type.is_sampler or uniform.name.startswith("gl_")):
                yield uniform, _view(drawn, uniform, values.rows)


def perspective_uniforms(drawn: Drawn) -> Iterator[tuple[Uniform, Array]]:
    """With each one's matrix, for column vectors."""
    for uniform, value in _floats(drawn):
        if value.shape == (1, 4, 4) and value[0, :3, 3].any():
            yield uniform, value[0].T.astype(np.float64)


def _filled(drawn: Drawn, uniforms: list[Uniform], matrix: Array = _TRIALS[0]) -> Draw:
    """With this in each matrix, and ones in each vector."""
    values = drawn.state.shader_values
    assert values is not None
    rows = bytearray(values.rows)
    for uniform in uniforms:
        kind = uniform.type
        _view(drawn, uniform, rows)[:] = matrix[: kind.columns, : kind.rows] if kind.columns > 1 else 1
    return drawn.changed(shader_values=values._replace(rows=bytes(rows)))


def uniform_unset(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """A shader may leave a uniform unread, so a value in its place must change something."""
    given = memory.seen["uniform"]
    zero: dict[Drawn, list[Uniform]] = {}
    for each in frame.draws:
        for uniform, value in _floats(each):
            if value.any():
                given.add((each.place, uniform))
            elif uniform.type.rows > 2 or uniform.type.columns > 1:
                zero.setdefault(each, []).append(uniform)
    for where in frame.passes:
        for place, draws in by_place(each for each in where.draws if each in zero).items():
            first = draws[0]
            draws = [each for each in draws if each.state.shaders == first.state.shaders]
            unset = [each for each in zero[first] if (place, each) not in given and not each.is_array]
            matrices = [each for each in unset if each.type.columns > 1]
            vectors = [each for each in unset if each.type.columns == 1]
            if matrices and (effect := _effect_of_matrices(where, draws, matrices)):
                yield _unset(first, matrices, effect, memory)
            elif vectors and where.destination.is_plain and (blamed := _blackening(where, first, vectors, memory)):
                yield _unset(first, blamed, "the object is black", memory)


def _effect_of_matrices(where: Pass, draws: list[Drawn], matrices: list[Uniform]) -> str:
    if not replay.fragments(where, (replay.unculled(each.draw) for each in draws)):
        trials = ([replay.unculled(_filled(each, matrices, trial)) for each in draws] for trial in _TRIALS)
        return "nothing is drawn" * any(replay.fragments(where, trial) for trial in trials)
    pixels = where.destination.is_plain and replay.cured(where, draws, lambda each: _filled(each, matrices))
    return f"{counted(pixels, 'pixel')} are wrong" if pixels else ""


def _blackening(where: Pass, drawn: Drawn, vectors: list[Uniform], memory: Memory) -> list[Uniform]:
    """Black may be meant, unless the whole picture is black or the program never asked where the uniform is."""
    dark = Pass(where.destination)
    if replay.picture(dark, [drawn.draw]).any():
        return []
    if replay.picture(where).any():
        asked = {name.partition("[")[0] for name in memory.uniform_names}
        vectors = [each for each in vectors if each.block < 0 and each.name.partition("[")[0] not in asked and asked]
    return [each for each in vectors[:8] if replay.picture(dark, [_filled(drawn, [each])]).any()]


def _unset(drawn: Drawn, uniforms: list[Uniform], effect: str, memory: Memory) -> Hint:
    assert drawn.state.shaders is not None
    first, program = uniforms[0], drawn.state.shaders.program
    names = " and ".join(f"`{each.name}`" for each in uniforms[:4])
    subject = f"the uniform {first.type.name} {names} is" if len(uniforms) == 1 else f"the uniforms {names} are"
    kind = first.type
    shape = f"Matrix{kind.columns}{f'x{kind.rows}' * (kind.rows != kind.columns)}" if kind.columns > 1 else kind.rows
    cure = f"Call glUniform{shape}fv while this program is in use, before the draw."
    strays = memory.uniform_names - {each.name for each in program.uniforms}
    if first.block >= 0:
        cure = f"Fill a buffer for the block `{program.blocks[first.block].name}`, and bind it with glBindBufferBase."
    elif first.name not in memory.uniform_names and (near := difflib.get_close_matches(first.name, strays, 1)):
        cure = f"The program asks for the location of `{near[0]}`, which the shader lacks: make the names agree."
    return Hint("uniform-unset", drawn.place, f"{subject} still zero, so {effect}. {cure}")


def attribute_unset(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """One shader often serves meshes with and without an attribute, so no draw of it may ever have had this one."""
    given = memory.seen["attribute"]
    lacking: dict[tuple[Program, str, Place], tuple[Drawn, Attribute]] = {}
    for each in frame.draws:
        if (shaders := each.state.shaders) is not None:
            for attribute in shaders.program.attributes:
                if _is_given(each, attribute):
                    given.add((shaders.program, attribute.name))
                    given.add((each.place, attribute.name))
                else:
                    lacking.setdefault((shaders.program, attribute.name, each.place), (each, attribute))
    for (program, name, place), (each, attribute) in lacking.items():
        has_nothing = not any(_is_given(each, other) for other in program.attributes)
        if (place if has_nothing else program, name) in given:
            continue
        if not (has_nothing or _matters(frame, each, attribute)):
            continue
        at = attribute.location
        yield Hint(
            "attribute-unset",
            place,
            f"the attribute `{name}` (location {at}) has no array enabled, so every vertex gets (0, 0, 0, 1). Call "
            f"glVertexAttribPointer({at}, ...) and glEnableVertexAttribArray({at}), and draw with the vertex array "
            "object that was bound then.",
        )


def _matters(frame: Frame, drawn: Drawn, attribute: Attribute) -> bool:
    """Whether another value would change the picture. The position matters if nothing is drawn without it."""
    where = next(each for each in frame.passes if drawn in each.draws)
    draws = [each for each in by_place(where.draws)[drawn.place] if each.state.shaders == drawn.state.shaders]
    if drawn.is_block or not where.destination.is_plain or not replay.fragments(where, (each.draw for each in draws)):
        return True

    def with_value(each: Drawn) -> Draw:
        values = each.state.shader_values
        assert values is not None
        rows = bytearray(values.rows)
        _current(each, attribute, rows)[:] = 0.6, 0.45, 0.65, 1.0
        return each.changed(shader_values=values._replace(rows=bytes(rows)))

    return attribute.type.scalar != "float" or bool(replay.cured(where, draws, with_value))


def _current(drawn: Drawn, attribute: Attribute, rows: bytes | bytearray) -> Array:
    """What the shader reads where there is no array."""
    assert drawn.state.shaders is not None
    row = 1 + drawn.state.shaders.inputs.index(GENERICS[attribute.location])
    return np.frombuffer(rows, np.float32, 4, ROW_BYTES * row)


def _is_given(drawn: Drawn, attribute: Attribute) -> bool:
    shaders, values = drawn.state.shaders, drawn.state.shader_values
    assert shaders is not None and values is not None
    names = GENERICS[attribute.location], INTEGERS[attribute.location]
    if any(drawn.has(name) or name in shaders.instanced for name in names):
        return True
    if (each_vertex := drawn.attribute(names[0]) if drawn.is_block else None) is not None:
        return bool((each_vertex != _UNSET).any())
    return bool((_current(drawn, attribute, values.rows) != _UNSET).any())


def empty_draws(frame: Frame, memory: Memory) -> Iterator[Hint]:
    """Where a shader puts its vertices is not known here, so fragments are counted."""
    seen = memory.seen["fragments"]
    for where in frame.passes:
        draws = [each for each in where.draws if each.has_shaders]
        for each in draws if where.far_depth == 1 else ():
            if each.state.depth.compare in ("less", "less-equal"):
                yield from _near_of_zero(each)
                break
        if not draws or not where.destination.is_window or seen:
            continue
        if len(draws) < len(where.draws) or replay.fragments(where, (each.draw for each in draws)):
            seen.add(True)
        elif pixels := replay.fragments(where, (replay.unculled(each.draw) for each in draws)):
            first = next(each for each in draws if each.state.polygons.cull != "none")
            triangles = counted(sum(each.primitive_count for each in draws), "triangle")
            yield Hint("all-culled", first.place, culling_text(first, f"of {triangles}", pixels))
        elif not (memory.names & CAUSES or any(_discards(each) for each in draws)):
            count = counted(sum(each.primitive_count for each in draws), draws[0].draw.geometry.topology[:-1])
            yield Hint(
                "outside-view",
                draws[0].place,
                f"no pixel comes of this frame's {count}: the vertex shader puts each outside the view, or gives it no "
                "area. Check the matrices, their order and their transposing, and the arrays' strides and types.",
            )


def _discards(drawn: Drawn) -> bool:
    stage = drawn.state.shaders and drawn.state.shaders.program.fragment
    return bool(stage and stage.discards)


def _near_of_zero(drawn: Drawn) -> Iterator[Hint]:
    for uniform, matrix in perspective_uniforms(drawn):
        if np.array_equal(matrix[2], matrix[3]):
            yield Hint(
                "depth-range",
                drawn.place,
                f"the projection in `{uniform.name}` has the near distance {number(near_and_far(matrix)[0])}, so every "
                "depth is 1 and the depth test cannot tell near from far. Make it positive, such as 0.1.",
            )
