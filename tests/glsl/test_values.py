"""What translated code computes. The stage runs twice, so anything that a first run leaves behind shows."""

import math
import struct
from random import Random

import numpy as np
import pytest

from glsl_fuzzing import CALLABLE
from glsl_modules import linked, run_vertex

pytestmark = pytest.mark.usefixtures("gpu")

# `one` is a uniform, so that nothing is folded. Each case is (globals, the body of main, gl_Position).
CASES = {
    "left to right": ("", "int i = one; RESULT(i++, i++, (i += 2, i), i--)", (1, 2, 5, 5)),
    "an operand is read before a later call changes it": (
        "int g = 1; int bump() { return ++g; }",
        "RESULT(g + bump(), g, 0, 0)",
        (3, 2, 0, 0),
    ),
    "short circuits": (
        "int n = 0; bool count() { n++; return true; }",
        "bool a = one > 1 && count(), b = one > 0 || count(), c = one > 0 ^^ count(); RESULT(a, b, c, n)",
        (0, 1, 0, 1),
    ),
    "only one side of a choice runs": ("", "int a = 0, b = 0; one > 0 ? a++ : b++; RESULT(a, b, 0, 0)", (1, 0, 0, 0)),
    "swizzled assignment": ("", "vec4 v = vec4(one, 2, 3, 4); v.wx = v.xw; v.zyx[one] += 5; RESULT(v)", (4, 7, 3, 1)),
    "an index is evaluated once": (
        "",
        "int a[2] = int[](5, 7), i = 0; a[i++] += one; RESULT(a[0], a[1], i, 0)",
        (6, 7, 1, 0),
    ),
    "arguments are copied in and out": (
        "int g = 3; void f(inout int a, inout int b) { a += 1; b += g * 10; }",
        "int x = one; f(g, x); ivec2 v = ivec2(1, 2); f(v.y, v[one - 1]); RESULT(g, x, v.x, v.y)",
        (4, 31, 41, 3),
    ),
    "an out argument is converted": (
        "void f(out int a) { a = 3; }",
        "float x; f(x); RESULT(x / 2, 0, 0, 0)",
        (1.5, 0, 0, 0),
    ),
    "fall-through, and continue in a switch": (
        "",
        "ivec4 v = ivec4(0); for (int i = 0; i < 4; i++) { switch (i * one) "
        "{ case 0: int k = 1; v.x++; default: k = 10; v[i] += k; break; case 2: continue; case -1: case 3: v.w = 3; }"
        " v.z += 100; } RESULT(v)",
        (11, 10, 300, 3),
    ),
    "continue tests the condition of do": (
        "",
        "int i = 0, n = 0; do { if (++i == 3) continue; n++; } while (i < 3 * one); RESULT(i, n, 0, 0)",
        (3, 2, 0, 0),
    ),
    "a long else-if chain": (
        "",
        "int r; " + " else ".join(f"if (one * 150 == {n}) r = {2 * n};" for n in range(200)) + " RESULT(r, 0, 0, 0)",
        (300, 0, 0, 0),
    ),
    "a long sum": ("", f"RESULT({' + '.join(['one'] * 1500)}, 0, 0, 0)", (1500, 0, 0, 0)),
    "a name hides another only after its declarator": (
        "",
        "int x = one; { int x = x + 1; RESULT(x, 0, 0, 0); }",
        (2, 0, 0, 0),
    ),
    "WGSL's words are plain names": (
        "struct var { float let, f32; }; float fn(var loop) { return loop.let + loop.f32; } float _ = 4.0;",
        "float __t1 = 1.0, t1 = 2.0; RESULT(fn(var(one, 2)), _, __t1, t1)",
        (3, 4, 1, 2),
    ),
    "matrices by columns": (
        "",
        "mat2x3 m = mat2x3(one, 2, 3, 4, 5, 6); m = -m + 1; m /= mat2x3(mat2(2, 2, 2, 2)) + 1; "
        "RESULT(m[1].x, (vec3(1) * mat2x3(one))[1], mat3(mat2(one * 7))[2][2], (m * vec2(0, 3)).z)",
        (-1, 1, 1, -15),
    ),
    "whole arrays and structures": (
        "struct S { vec2 v; float a[12]; }; uniform S u;",
        "S s = u, t = s; t.a[11] += one; RESULT(s == u, s == t, t.a != s.a, t.a[one + 10])",
        (1, 0, 1, 1),
    ),
    "a table of constants": (
        "const vec2 T[2] = vec2[](vec2(1, 2), vec2(3, 4));",
        "RESULT(T[one], T[0][one], T.length())",
        (3, 4, 2, 2),
    ),
    "initial values of uniforms": (
        "struct S { bool b; mat2 m; }; uniform S s[2] = S[](S(false, mat2(1)), S(true, mat2(5, 6, 7, 8)));",
        "RESULT(s[one].b, s[0].b, s[one].m[one])",
        (1, 0, 7, 8),
    ),
    "integers": ("", "RESULT(-7 / (2 * one), -uint(one) >> 28, -16 * one >> 2, (one << 31) < 0)", (-3, 15, -4, 1)),
    "mod follows the divisor's sign": ("", "RESULT(mod(-1.0 * one, 3.0), mod(1.0 * one, -3.0), 0, 0)", (2, -2, 0, 0)),
    "infinity": (
        "const float BIG = 1.0 / 0.0;",
        "RESULT(isinf(BIG * one), isnan(BIG * one), -BIG < one, 1e39)",
        (1, 0, 1, math.inf),
    ),
    "smoothstep with equal edges": ("", "RESULT(smoothstep(0.5, 0.5, vec2(one - 1, one)), 0, 0)", (0, 1, 0, 0)),
    "smoothstep with swapped edges": ("", "RESULT(smoothstep(1.0, 0.0, 0.25 * one), 0, 0, 0)", (0.84375, 0, 0, 0)),
    "out arguments of built-ins": (
        "",
        "vec2 w; int e; RESULT(modf(-2.5 * one, w.y), w.y, frexp(6.0 * one, e), e)",
        (-0.5, -2, 0.75, 3),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_language(name):
    declarations, body, expected = CASES[name]
    body = body.replace("RESULT", "gl_Position = vec4")
    source = f"#version 400\nuniform int one = 1;\n{declarations}\nvoid main() {{ {body}; }}"
    assert run_vertex(linked(source)) == pytest.approx(expected)


def some_constant(random, kind, name, position):
    def scalar():
        if kind.base == "float":
            return f"{random.uniform(0.1, 0.9) + (name == 'acosh') + (name == 'smoothstep') * (position == 1):.3f}"
        return random.choice(["true", "false"]) if kind.base == "bool" else str(random.randrange(1, 12))

    return f"{kind}({', '.join(scalar() for _ in range(kind.components))})"


@pytest.mark.parametrize("part", range(6))
def test_each_built_in_gives_on_the_device_what_it_gives_as_a_constant(part):
    """Python's folding and the WGSL are written apart, so each checks the other."""
    random, lines, checks = Random(part), [], []
    overloads = [each for each in CALLABLE if each.parameters[0].rows != 2 or "2x" in each.detail.name][part::6]
    for number, overload in enumerate(overloads):
        name, result = overload.detail.name, overload.result
        constants = [some_constant(random, kind, name, index) for index, kind in enumerate(overload.parameters)]
        names = [f"u{number}_{index}" for index in range(len(constants))]
        lines += [f"uniform {kind} {u} = {value};" for kind, u, value in zip(overload.parameters, names, constants)]
        run, folded = (f"{name}({', '.join(arguments)})" for arguments in (names, constants))
        if result.base != "float":
            wrong = f"{run} != {folded}"
        else:
            columns = [f"[{column}]" for column in range(result.columns)] if result.is_matrix else [""]
            wrong = " || ".join(
                f"!(distance({run}{c}, {folded}{c}) <= 1e-3 * (1 + length({folded}{c})))" for c in columns
            )
        checks.append(f"if ({wrong}) gl_Position.x = {number};")
    source = "\n".join(["#version 450", *lines, "void main() { gl_Position.x = -1;", *checks, "}"])
    failed = int(run_vertex(linked(source))[0])
    assert failed == -1, overloads[failed]


@pytest.mark.parametrize("qualifier", ["const", ""])
def test_long_tables_are_read_from_among_the_uniforms(qualifier):
    table = f"ivec2[]({', '.join(f'ivec2({n}, {-n})' for n in range(300))})"
    program = linked(f"""#version 330
        uniform int at = 200;
        {qualifier} ivec2 fixed_[] = {table};
        void main() {{
            {qualifier} ivec2 own[] = {table};
            int changed[] = int[]({"1, " * 19} 1);
            changed[3] = 7;
            gl_Position = vec4(fixed_[at], own[at + 1].y, changed[at - 197]);
        }}""")
    assert [each.name for each in program.uniforms] == ["at"]
    assert len(program.defaults) == 16 * 301
    assert run_vertex(program) == [200, -200, -201, 7]


def test_inverse_is_numpys():
    matrix = np.random.default_rng(0).uniform(-1, 1, (4, 4))
    for size in (2, 3, 4):
        product = f"mat4(inverse(mat{size}(m))) * vec4(1, 2, 3, 4)"
        source = f"#version 140\nuniform mat4 m; void main() {{ gl_Position = {product}; }}"
        whole = np.eye(4)
        whole[:size, :size] = np.linalg.inv(matrix[:size, :size])
        assert run_vertex(linked(source), matrix.T.astype("f4").tobytes()) == pytest.approx(whole @ [1, 2, 3, 4], 1e-4)


@pytest.mark.parametrize("selects", [False, True])
def test_long_arrays_take_variable_indices(selects):
    source = """#version 330
        struct S { mat2 m; int n[3]; bool b; };
        uniform int zero;
        float a[67];
        void twice(inout S s) { s.m *= 2.0; s.n[zero + 2]++; }
        void main() {
            S s[9];
            for (int i = 0; i < 67; i++) a[i] = float(i * i);
            for (int i = 0; i < 9; i++) s[i] = S(mat2(i, 1, 2, 3), int[](i, 0, -i), i > 7);
            twice(s[zero + 8]);
            s[zero + 5].m[zero][zero + 1] += a[zero + 66];
            gl_Position = vec4(a[zero + 33], s[5].m[0].y, s[zero + 8].m[1].y, s[zero + 8].b ? s[8].n[2] : 0);
        }"""
    assert run_vertex(linked(source, selects_elements=selects)) == [33**2, 66**2 + 1, 6, -7]


def test_a_block_is_read_as_std140():
    program = linked("""#version 330
        layout(std140) uniform B { vec3 v; bool b; float a[2]; mat2 m; layout(row_major) mat2x3 r; int i; };
        void main() { gl_Position = vec4(a[i], m[i].x, r[i].z, b); }""")
    words = bytearray(np.arange(36, dtype="f4").tobytes())
    struct.pack_into("<i", words, 128, 1)
    assert run_vertex(program, words) == [8, 16, 29, 1]


def test_built_in_state_is_derived_from_what_the_pipeline_gives():
    state = {
        "gl_ModelViewMatrix": "mat4x4f(2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 6, 0, 0, 1)",
        "gl_FrontMaterial.diffuse": "vec4f(0.5)",
    }
    source = """void main() { gl_Position = vec4(gl_ModelViewMatrixInverseTranspose[0].w, gl_NormalScale,
        gl_FrontLightProduct[1].diffuse.r, gl_FrontMaterial.diffuse.a); }"""
    program = linked(source, state={"vertex": state})
    (diffuse,) = program.uniforms
    assert (diffuse.name, diffuse.location) == ("gl_LightSource[1].diffuse", -1)
    rows = bytearray(program.defaults)
    struct.pack_into("<f", rows, diffuse.offset, 8.0)
    assert run_vertex(program, rows) == pytest.approx([-3, 2, 4, 0.5])
