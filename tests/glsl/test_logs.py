"""A wrong shader gets a log with the line, the column and the cause."""

import subprocess
import sys

import pytest

from glsl_modules import linked
from wgpu_renderer.glsl import compile_shader, link_program

# The log must point at the token after the @. Each case is (version, source, a part of the message).
WRONG = [
    ("330", "void main() { float x = 1.0 @}", "expected `;`, but found `}`"),
    ("330", "void main() { float color; @colour = 1.0; }", "`colour` is not declared (did you mean `color`?)"),
    ("330", "void main() { vec3 v @= vec4(1); }", "`v` needs a value of type vec3, not vec4"),
    ("330", "void main() { vec3 v = mat4(1) @* vec3(1); }", "`*` cannot take mat4 and vec3"),
    ("110", "void main() { float x = 2.0 @* 3; }", "GLSL 1.10 does not convert int to float"),
    ("300 es", "void main() { highp float x @= 1; }", "GLSL ES 3.00 does not convert int to float"),
    ("120", "void main() { int x = 5 @% 2; }", "GLSL 1.30 or GL_EXT_gpu_shader4 is needed"),
    ("120", "@in vec3 normal;", "GLSL 1.20 does not allow `in` outside a function's parameters"),
    ("120", "@layout(location = 0) out vec4 color;", "GLSL 1.20 does not allow `layout`"),
    ("120", "uniform sampler2D s; void main() { @texture(s, vec2(0)); }", "`texture` (GLSL 1.30 is needed)"),
    ("330", "void main() { @gl_ModelViewMatrix; }", "without the compatibility profile"),
    ("330", "void main() { @gl_Position = vec4(0); }", "cannot be used in a fragment shader"),
    ("330", "void main() { @dot(vec3(1), vec4(1)); }", "vec4) matches no overload. Candidates: dot(vec3, vec3)"),
    ("330", "void main() { @later(); } void later() {}", "no function `later` is declared before this call"),
    ("330", "void f(int a, float b); void f(float a, int b); void main() { @f(1, 1); }", "is ambiguous"),
    ("330", "uniform float u; void main() { u @+= 1.0; }", "`u` cannot be assigned to: it is a uniform"),
    ("330", "void main() { vec2 v; v.xx @= v; }", "names a component twice"),
    ("330", "void main() { vec2 v; v.@z; }", "`.z` is not a swizzle of a vec2"),
    ("330", "void main() { float a[2]; a@[2]; }", "the index 2 is outside float[2]"),
    ("330", "uniform int n; float a[@n];", "must be a constant integer expression"),
    ("330", "void main() { @vec4(1, 2, 3); }", "needs 4 components, and the arguments have 3"),
    ("330", "void main() { @if (1) {} }", "the condition of `if` must be a bool, not int"),
    ("330", "void main() { int x; int @x; }", "already declared in this scope"),
    ("330", "float @f() { }", "has no return statement"),
    ("330", "int f(int n) { return @f(n); }", "recursive"),
    ("330", "void main() { switch (1) { case 1: @case 1: break; } }", "already has case 1"),
    ("330", "in int @n;", "must be `flat`"),
    ("330", "@float3 x;", "`float3` is not a type"),
    ("330", "float @half;", "`half` is a reserved word"),
    ("100", "@float x;", "precision mediump float;"),
    ("400", "@double x;", "double precision is not supported"),
    ("430", "layout(std430) @buffer B { int n; };", "shader storage buffers are not supported"),
    ("420", "uniform @image2D picture;", "images are not supported"),
    ("400", "uniform sampler2D s; void main() { @textureGather(s, vec2(0)); }", "`textureGather` is not supported"),
    ("330", "#extension @GL_ARB_compute_shader : require", "`GL_ARB_compute_shader` is not supported"),
    ("330", "#@include <a>", "there is no directive #include"),
    ("330", "#@if 1\nfloat x;", "has no #endif"),
    ("330", "#@error no way", "#error no way"),
    ("330", "#if 1 @/ 0\n#endif", "division by zero"),
    ("330", "#define F(a, b) a\nint x = @F(1);", "takes 2 arguments, not 1"),
    ("330", "#define BAD nothing\n/* a\nb */ int x = \\\n1;\nint y = @BAD;", "`nothing` is not declared"),
    ("330", "float x; @/* open", "never closed"),
    ("330", "float x = @09;", "`09` is not a number"),
    ("330", "float @é;", r"found `\xe9`"),
    ("330", "float x@[70000];", "too large"),
]  # fmt: skip


@pytest.mark.parametrize(("version", "source", "message"), WRONG, ids=[case[2] for case in WRONG])
def test_the_log_names_the_place_and_the_cause(version, source, message):
    before = f"#version {version}\n{source.partition('@')[0]}".split("\n")
    shader = compile_shader("fragment", f"#version {version}\n{source.replace('@', '')}")
    assert not shader.ok
    assert shader.log.startswith(f"0:{len(before)}({len(before[-1]) + 1}): error: ")
    assert message in shader.log


def test_the_log_has_each_wrong_statement_and_not_its_consequences():
    source = """#version 330
        uniform vec3 light = 1.0;
        float f() { return missing; }
        void main() {
            vec3 v = vec4(1);
            v = light * missing;
            for (;;) { int n = 1.5; }
            if (v.x > 0.0) discard;
        }"""
    log = compile_shader("fragment", source).log
    assert [line.partition("(")[0] for line in log.splitlines()] == ["0:2", "0:3", "0:5", "0:7"]
    assert compile_shader("vertex", "void main() { 1 1; int a = 1.0; }").log.count("\n") == 1
    assert compile_shader("vertex", "void main() {" + "1 = 1;" * 99 + "}").log.count("\n") == 20


@pytest.mark.parametrize(("version", "place"), [(120, "7:21(1)"), (330, "7:20(1)")])
def test_line_directives_move_the_place(version, place):
    assert compile_shader("vertex", f"#version {version}\n#line 20 7\n}}").log.startswith(place)


def test_an_unknown_version_lists_the_known():
    assert "110, 120, 130" in compile_shader("vertex", "#version 200").log


def test_a_warning_does_not_stop_a_shader():
    shader = compile_shader("vertex", "#extension GL_NV_nothing : enable\nvoid main() {}")
    assert shader.ok
    assert shader.log == "0:1(12): warning: extension `GL_NV_nothing` is not supported\n"


DOUBLING = "".join(f"#define M{n + 1} M{n} M{n}\n" for n in range(40))
CALLS = "".join(f"void f{n + 1}() {{ f{n}(); f{n}(); }}" for n in range(40))
HUGE = {
    "brackets": ("float x = " + "(" * 5000, "nested"),
    "braces": ("void main() " + "{" * 5000, "nested"),
    "signs": ("float x = " + "- " * 5000, "nested"),
    "choices": ("float x = " + "true ? 1.0 : " * 5000, "nested"),
    "swizzles": ("vec2 v; vec2 x = v" + ".xy" * 5000, "nested"),
    "swizzles in brackets": ("vec2 v; void main() { v = " + "(" * 50 + "v" + (".xy" * 60 + ")") * 50 + "; }", "nested"),
    "conditions": ("#if " + "(" * 5000, "nested"),
    "macro arguments": ("#define F(x) x\n" + "F(" * 500 + ")" * 500, "nested"),
    "structures": ("struct S0 { int a; };" + "".join(f"struct S{n + 1} {{ S{n} a; }};" for n in range(99)), "nested"),
    "macros": (DOUBLING + "M40", "macros expand to more than"),
    "inlining": ("float x; void f0() { x++; }" + CALLS + "void main() { f40(); }", "with all calls inlined"),
    "variables": ("void main() { vec4 a[16000], b[16000]; a[0] = b[0]; }", "components in its variables"),
    "indexing": ("int i; void main() { vec4 a[1025]; a[i].x = 1.0; }", "more than 4096 components"),
    "uniforms": ("uniform vec4 u[5000]; void main() { gl_FragColor = u[0]; }", "4096 vectors"),
    "source": (" " * 2_000_000, "longer than"),
    "digits": ("int x = " + "9" * 9000, "1024 characters"),
}


@pytest.mark.parametrize("name", HUGE)
def test_what_is_too_large_or_deep_gets_a_log(name):
    source, message = HUGE[name]
    result = shader = compile_shader("fragment", source)
    if shader.ok:
        result = link_program([shader])
    assert not result.ok
    assert message in result.log


def test_nesting_up_to_the_limit_works():
    assert linked(fragment="float x; void main() { x = " + "sin(x + " * 60 + "x" + ")" * 60 + "; }").ok
    assert linked(fragment="bool b; void main() { " + "if (b) {" * 60 + "discard;" + "}" * 60 + "}").ok


def test_the_translator_loads_only_with_the_first_shader():
    code = "import sys, wgpu_renderer.gl; print([name for name in sys.modules if '.glsl.' in name])"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert loaded.strip() in ("[]", "['wgpu_renderer.glsl.interface']")
