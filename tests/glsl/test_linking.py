"""What linking reports, and what it refuses."""

import struct

import pytest

from glsl_modules import linked, validate


def shader(declarations, body="", version=330):
    return f"#version {version}\n{declarations}\nvoid main() {{ {body} }}"


def test_only_uniforms_that_main_reaches_are_active():
    declarations = """struct Lamp { vec3 at; float power[2]; }; uniform float unused, dead, uncalled;
        uniform Lamp lamps[2]; uniform mat3 turn; float f() { return uncalled; }"""
    program = linked(shader(declarations, "if (false) gl_Position.w = dead; gl_Position.xyz = turn * lamps[1].at;"))
    assert [(each.name, each.type.gl_enum, each.size, each.location) for each in program.uniforms] == [
        ("lamps[0].at", 0x8B51, 1, 0),
        ("lamps[0].power", 0x1406, 2, 1),
        ("lamps[1].at", 0x8B51, 1, 3),
        ("lamps[1].power", 0x1406, 2, 4),
        ("turn", 0x8B5B, 1, 6),
    ]


def test_a_uniform_with_an_initial_value_is_always_active():
    assert [each.name for each in linked(shader("uniform int a, b = 1;")).uniforms] == ["b"]


def test_explicit_locations_and_bindings():
    declarations = """layout(location = 0) uniform vec4 unused; uniform float free = 2.5;
        layout(location = 1, binding = 3) uniform sampler2D maps[2]; layout(binding = 4) uniform B { int n; } b[2];"""
    program = linked(shader(declarations, "gl_Position = free * texture(maps[1], vec2(0));", 430))
    free, maps, _ = program.uniforms
    assert (free.location, maps.location) == (3, 1)
    assert struct.unpack_from("<f", program.defaults, free.offset) == (2.5,)
    (sampler,) = program.samplers
    assert (sampler.name, sampler.lookups) == ("maps[1]", {"lod"})
    assert struct.unpack_from("<i", program.defaults, sampler.offset) == (4,)
    assert [(block.name, block.binding) for block in program.blocks] == [("B[0]", 4), ("B[1]", 5)]


def test_std140_offsets():
    declarations = """struct S { vec2 a; bool b; };
        uniform B { float f; vec2 two; vec3 three; int i; float a[2]; mat2x3 m; S s[2];
                    layout(row_major) mat2x3 r; bvec2 last; };"""
    program = linked(shader(declarations))
    assert [each.offset for each in program.uniforms] == [0, 8, 16, 28, 32, 64, 96, 104, 112, 120, 128, 176]
    assert program.blocks[0].size == 192


def test_attributes_take_their_layout_then_their_binding_then_what_is_free():
    declarations = "in vec3 unused; in float a; layout(location = 1) in vec2 b; in ivec2 c; in mat3 m; in float d;"
    source = shader(declarations, "gl_Position = vec4(a + d, b.x, c.x, m[0].x);")
    program = linked(source, attribute_locations={"b": 9, "c": 5})
    assert {each.name: each.location for each in program.attributes} == {"a": 0, "b": 1, "c": 5, "m": 2, "d": 6}


def test_outputs():
    source = shader("out vec3 a; out ivec2 b[2]; layout(location = 0) out float c;", "a; a.x = c = b[1].x = 1;")
    program = linked(fragment=source, output_locations={"a": (3, 0)})
    assert {each.name: list(each.locations) for each in program.outputs} == {"a": [3], "b": [1, 2], "c": [0]}
    (data,) = linked(fragment="void main() { gl_FragData[2] = vec4(1); }").outputs
    assert (data.name, data.size) == ("gl_FragData", 3)


def test_varyings_are_packed_by_interpolation(gpu):
    declarations = "{0} vec3 a; flat {0} ivec2 n; {0} float b; {0} mat4 unread; {0} B {{ noperspective vec2 c; }} {0}s;"
    vertex = shader(declarations.format("out"), "a.x = b = unread[0].x = outs.c.x = n.x = 1;")
    program = linked(vertex, shader(declarations.format("in"), "gl_FragDepth = a.x + b + ins.c.x + n.x;"))
    assert program.slots == ("smooth", "flat", "noperspective")
    assert program.fragment.writes_depth
    validate(program)


def test_built_ins_that_are_used():
    program = linked(fragment="void no() { discard; } void main() { gl_FragColor = gl_TexCoord[2] * gl_Color; }")
    assert program.vertex is None
    assert program.fragment.builtins == {"gl_FragColor", "gl_TexCoord", "gl_Color"}
    assert program.fragment.texture_coordinates == {2}
    assert not program.fragment.discards


def test_a_sampler_that_is_passed_on_gets_the_look_ups_of_its_type(gpu):
    declarations = """struct M { sampler2D image; samplerCube sky; }; uniform M m; uniform sampler2D direct;
        vec4 f(M given) { return textureLod(given.image, vec2(0), 1.0); }"""
    program = linked(fragment=shader(declarations, "gl_FragColor = f(m) + texture(direct, vec2(0));"))
    assert {each.name: each.lookups for each in program.samplers} == {"direct": {"sample"}, "m.image": {"lod"}}
    validate(program)


def test_shaders_of_one_stage_share_functions_and_globals(gpu):
    library = "uniform float a[]; float shared_value; float f() { return a[4] + shared_value; }"
    main = "uniform float a[]; float shared_value = 1.0; float f(); void main() { gl_Position = vec4(f() + a[1]); }"
    program = linked([library, main])
    assert [(each.name, each.size) for each in program.uniforms] == [("a", 5)]
    validate(program)


WRONG = [
    (shader("out vec3 v;"), shader("in vec2 v;"), "type of `v` is vec3 in the vertex shader, but vec2"),
    (shader("flat out float v;"), shader("in float v;"), "interpolation of `v`"),
    (shader(""), shader("in float v;", "gl_FragDepth = v;"), "reads `v`, which the vertex shader does not declare"),
    (shader("uniform int u;"), shader("uniform float u;"), "`u` is declared as int and as float"),
    (shader("uniform int u = 1;"), shader("uniform int u = 2;"), "different initial values"),
    (shader("uniform B { int a; };"), shader("uniform B { int b; };"), "block `B` is declared differently"),
    (shader("out B { float a, b; };"), shader("in B { float a; };"), "block `B` is declared differently"),
    ("#version 300 es\nuniform int n;", "#version 300 es\nuniform int n;", "`n` is highp in one shader and mediump"),
    (
        shader("flat out vec4 gl_FrontColor;", "gl_Position = gl_FrontColor = vec4(1);", 130),
        shader("", "gl_FragColor = gl_Color;", 130),
        "the same interpolation",
    ),
    (shader("void f();", "f();"), (), "`f` is called, but no vertex shader defines it"),
    ([shader(""), shader("")], (), "`main` is defined in two shaders"),
    ("void f() {}", (), "has no function `main`"),
    ("void main() {}", (), "does not write `gl_Position`"),
    (["void f(); void main() { f(); }", "void main(); void f() { main(); }"], (), "recursive"),
    (shader("layout(location = 14) in mat4 m;", "gl_Position = m[0];"), (), "does not fit in the 16 locations"),
    (shader("out vec4 v[16];", "v[0].x = 1;"), shader("in vec4 v[16];", "gl_FragColor = v[0];"), "need 16 vectors"),
    (shader(""), shader("", version="300 es"), "cannot be linked together"),
]


@pytest.mark.parametrize(("vertex", "fragment", "message"), WRONG, ids=[case[2] for case in WRONG])
def test_what_cannot_be_linked(vertex, fragment, message):
    program = linked(vertex, fragment)
    assert not program.ok
    assert message in program.log
