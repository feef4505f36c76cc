"""The generated WGSL that joins a linked program (glsl/interface.py) to the files in shaders/user/. Needs no GPU."""

from ..geometry.buffers import GENERICS, INTEGERS, Layout, locate
from ..state.draw_state import DrawState
from ..state.shaders import Shaders

WINDOW_ROWS = 4096  # in one uniform binding
COLORS = frozenset(["gl_Color", "gl_SecondaryColor"])
# The attribute behind each built-in input, and the components that it takes.
BUILT_IN_INPUTS = {
    "gl_Vertex": ("position", ""), "gl_Normal": ("normal", ".xyz"), "gl_Color": ("color", ""),
    "gl_SecondaryColor": ("secondary", ""), "gl_FogCoord": ("fog", ".x"),
    **{f"gl_MultiTexCoord{unit}": (f"texcoord{unit}", "") for unit in range(8)},
}  # fmt: skip
_VECTORS = {"float": "vec4f", "int": "vec4i", "uint": "vec4u"}


def holds_integers(name: str) -> bool:
    return name in INTEGERS or name in ("vertex_id", "primitive_id")


def uniform_rows(starts: list[int]) -> str:
    names = ["glsl_uniform", *(f"glsl_block_{number}" for number in range(len(starts) - 2))]
    return "".join(f"fn {n}(row: i32) -> vec4u {{ return value_row({at} + row); }}\n" for n, at in zip(names, starts))


def _spellings(name: str) -> tuple[str, ...]:
    return (name, INTEGERS[GENERICS.index(name)]) if name in GENERICS else (name,)


def fetched_inputs(shaders: Shaders, layout: Layout) -> tuple[str, ...]:
    """The attributes of a layout that the vertex shader needs. There is at least one, since WGSL wants that."""
    wanted = {"record", "vertex_id", "primitive_id", *(each for name in shaders.inputs for each in _spellings(name))}
    return tuple(name for name, _ in layout if name in wanted) or (layout[0][0],)


def _input(shaders: Shaders, fetched: tuple[str, ...], name: str, vector: str = "vec4f") -> str:
    """An expression for an attribute: from the vertex, from the instance, or else its current value."""
    for spelling in _spellings(name):
        if spelling in shaders.instanced:
            row = f"instance_row(instance * {len(shaders.instanced)}u + {shaders.instanced.index(spelling)}u)"
            value = row if holds_integers(spelling) else f"bitcast<vec4f>({row})"
        elif spelling in fetched:
            value = f"attributes.{spelling}"
        else:
            continue
        if holds_integers(spelling):
            return value if vector == "vec4u" else f"bitcast<{vector}>({value})"
        return f"{vector}({value})"
    if name in ("color", "normal"):
        return f"record_{name}()"
    return f"{vector}(bitcast<vec4f>(value_row({1 + shaders.inputs.index(name)})))"


def _pulled(layout: Layout, name: str) -> str:
    offset, size = locate(layout, name)
    value = f"fetch_attribute(index, vec2i({offset}, {size}))"
    if not holds_integers(name):
        return value
    return f"bitcast<vec4u>({value})" if size == 4 else f"vec4u(bitcast<vec4u>({value}).xyz, 1u)"


def _function(head: str, statements: list[str]) -> str:
    return f"fn {head} {{\n" + "".join(f"    {statement};\n" for statement in statements) + "}\n"


def vertex_stage(
    state: DrawState, shaders: Shaders, layout: Layout, fetched: tuple[str, ...], coordinates: list[int], pulled: bool
) -> str:
    linked, info = shaders.program, shaders.program.vertex
    assert info is not None
    members = [
        ("" if pulled else f"@location({at}) ") + f"{name}: {'vec4u' if holds_integers(name) else 'vec4f'}"
        for at, name in enumerate(fetched)
    ]
    source = f"struct Attributes {{ {', '.join(members)} }}\n"
    source += f"alias UserVaryings = array<vec4f, {len(linked.slots) or 1}>;\n"
    source += _function("run_vertex_shader(attributes: Attributes, instance: u32)", _vertex_inputs(shaders, fetched))
    clip_vertex = "vs_gl_ClipVertex" if "gl_ClipVertex" in info.builtins else "vs_gl_Position"  # as in Mesa
    colors = "mat4x4f(vs_gl_FrontColor, vs_gl_BackColor, vs_gl_FrontSecondaryColor, vs_gl_BackSecondaryColor)"
    outputs = f"{clip_vertex}, vs_gl_Position, vs_gl_PointSize, {colors}, vs_gl_FogFragCoord, vs_gl_TexCoord"
    outputs += f", vs_gl_ClipDistance, {'glsl_varyings' if linked.slots else 'UserVaryings()'}"
    source += _function(
        "transform(attributes: Attributes, instance: u32) -> Vertex",
        ["run_vertex_shader(attributes, instance)", f"return Vertex({outputs})"],
    )
    if pulled:
        arguments = ", ".join(_pulled(layout, name) for name in fetched)
        source += _function(
            "fetch_vertex(index: u32, instance: u32) -> Vertex",
            ["vs_gl_VertexID = i32(index)", f"return transform(Attributes({arguments}), instance)"],
        )
    source += _function("put_user_varyings(vertex: Vertex, provoking: Vertex)", _puts(state, shaders, coordinates))
    sprites = [f"put(SLOT_TEXTURE + {at}, coordinate)" for at, unit in enumerate(state.units) if unit.point_sprite]
    return source + _function("put_sprite_coordinates(coordinate: vec4f)", sprites)


def _vertex_inputs(shaders: Shaders, fetched: tuple[str, ...]) -> list[str]:
    linked = shaders.program
    assert linked.vertex is not None
    statements = [
        f"choose_record(instance, {'attributes.record.x' if 'record' in fetched else '0.0'})",
        "vs_gl_InstanceID = select(i32(instance), 0, MANY_RECORDS)",
    ]
    if "vertex_id" in fetched:
        statements.append("vs_gl_VertexID = bitcast<i32>(attributes.vertex_id.x)")
    if "primitive_id" in fetched:
        statements.append("primitive_number = attributes.primitive_id.x")
    for variable, (name, components) in BUILT_IN_INPUTS.items():
        if variable in linked.vertex.builtins:
            statements.append(f"vs_{variable} = {_input(shaders, fetched, name)}{components}")
    scalars = {at: attribute.type.scalar for attribute in linked.attributes for at in attribute.locations}
    for at, scalar in scalars.items():
        statements.append(f"glsl_attribute_{at} = {_input(shaders, fetched, GENERICS[at], _VECTORS[scalar])}")
    return [*statements, "glsl_vertex()"]


def _puts(state: DrawState, shaders: Shaders, coordinates: list[int]) -> list[str]:
    statements = []
    for at, index in enumerate(coordinates):
        value = f"vertex.texture_coordinates[{index}]"
        if shaders.program.fragment is None:  # the matrix may adapt coordinates to the kind of image
            value = f"uniforms.units[{at}].matrix * {value}"
        statements.append(f"put(SLOT_TEXTURE + {at}, {value})")
    # Fragments divide by w again, which makes a value linear in the window.
    forms = {
        "smooth": "vertex.varyings[{}]",
        "flat": "provoking.varyings[{}]",
        "noperspective": "vertex.varyings[{}] * vertex.clip_position.w",
    }
    statements += [f"put(SLOT_USER + {at}, {forms[how].format(at)})" for at, how in enumerate(shaders.program.slots)]
    assert shaders.program.vertex is not None
    written = range(shaders.program.vertex.clip_distances)
    for slot, chosen in (("CLIP_DISTANCE", shaders.clip_distances), ("DISTANCES_READ", written)):
        for at in range(0, len(chosen), 4):
            four = [*(f"vertex.clip_distances[{index}]" for index in chosen[at : at + 4]), "0.0", "0.0", "0.0"][:4]
            statements.append(f"put(SLOT_{slot} + {at // 4}, vec4f({', '.join(four)}))")
    return statements


def fragment_stage(shaders: Shaders, coordinates: list[int]) -> str:
    linked = shaders.program
    assert linked.fragment is not None
    statements = [f"fs_gl_TexCoord[{index}] = take(SLOT_TEXTURE + {at})" for at, index in enumerate(coordinates)]
    for at, how in enumerate(linked.slots):
        statements.append(f"glsl_varyings[{at}] = take(SLOT_USER + {at})" + " * reciprocal" * (how == "noperspective"))
    for at in range(linked.fragment.clip_distances):
        statements.append(f"fs_gl_ClipDistance[{at}] = take(SLOT_DISTANCES_READ + {at // 4})[{at % 4}]")
    has_color = any(0 in output.locations and not output.blend_index for output in linked.outputs)
    statements += ["glsl_fragment()", f"return vec4f({'glsl_output_0' if has_color else ''})"]
    return _function("run_fragment_shader(reciprocal: f32) -> vec4f", statements)
