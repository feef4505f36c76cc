"""Seeded GLSL for the fuzz tests: damaged shaders, and random expressions that are well typed."""

import re

from wgpu_renderer.glsl.language.builtin_functions import BUILTINS, overloads_of
from wgpu_renderer.glsl.language.types import NAMED

SEEDS = [
    (
        "vertex",
        """#version 120
#define SCALED(x, by) ((x) * by)
#if defined(SCALED) && __VERSION__ >= 120
struct Lamp { vec3 at; float power[2]; };
#endif
uniform Lamp lamps[2];
uniform mat2x3 bend = mat2x3(1.0);
attribute vec2 weights;
invariant varying vec3 shade[2];
const float table[3] = float[](1.0, 2.5, -3e2);
void split(in float whole, out float low, inout vec2 both) { low = fract(whole); both.yx += low; }
void main() {
    vec3 normal = normalize(gl_NormalMatrix * gl_Normal);
    for (int i = 0; i < 2; ++i) {
        float low; vec2 both = weights;
        split(lamps[i].power[1 - i], low, both);
        shade[i] = SCALED(bend * both, table[i]) + max(dot(normal, gl_LightSource[i].position.xyz), 0.0);
        if (low > 0.5 || lamps[0] == lamps[1]) continue; else gl_TexCoord[1] = gl_TextureMatrix[i] * gl_MultiTexCoord0;
    }
    gl_FrontColor = gl_FrontLightProduct[0].diffuse;
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
}""",
    ),
    (
        "fragment",
        """#version 330 core
layout(std140, row_major) uniform Scene { mat3 turn; bool on[3]; vec2 size; } scene[2];
struct Map { sampler2D image; float gain; };
uniform Map maps[2];
uniform sampler2DShadow shadow;
in Corner { flat ivec2 cell; noperspective vec4 at; } corner;
layout(location = 0) out vec4 color;
out uvec2 tag[2];
vec4 read(Map map, vec2 uv) { return textureOffset(map.image, uv, ivec2(1, -1)) * map.gain; }
void main() {
    int n = corner.cell.x % 4 << 1;
    switch (n) { case 0: n++; default: if (scene[1].on[n]) discard; break; case 2: return; }
    do { n -= 1; } while (n > 0 && !scene[0].on[2]);
    color = n == 3 ? read(maps[1], gl_FragCoord.xy / scene[0].size) : vec4(inverse(scene[0].turn)[n], 1.0 / 0.0);
    color.zx[n] *= textureProj(shadow, corner.at) + fwidth(color.a);
    tag[1] = uvec2(~corner.cell) ^ 0x7u;
}""",
    ),
    (
        "fragment",
        """#version 450
layout(binding = 1) uniform sampler2DArray layers[2];
layout(binding = 2) uniform Block { mat2 m; ivec3 k; } blocks[3];
layout(location = 3) uniform int which;
layout(location = 0) in vec3 uv;
layout(location = 0, index = 1) out vec4 second;
float grid[2][2] = {{1, 2}, {3, 4}};
float[2] row(uint i) { return grid[i]; }
void main() {
    float whole; int power;
    while (bool more = modf(uv.x, whole) < frexp(uv.y, power)) { if (more) break; }
    second = texelFetch(layers[which], blocks[which].k, 0) + row(which)[1].xxxx + mat4(blocks[1].m)[which];
    gl_FragDepth = (whole++, float(uv.length() + bitfieldExtract(power, 3, 4)));
}""",
    ),
    (
        "fragment",
        """#version 100
precision mediump float;
uniform samplerCube sky;
varying highp vec3 ray;
void main() { gl_FragData[0] = textureCube(sky, reflect(ray, vec3(0, 1, 0)), 0.5) * smoothstep(1.0, 0.0, ray.y); }""",
    ),
]
_PIECE = re.compile(r"\w+(?:\.\d\w*)?|\n|[-+<>=!&|*]{1,2}|\S")
_ODD = [
    "0",
    "0.0",
    "-1",
    "32",
    "2147483648",
    "1e39",
    "0u",
    "/",
    "%",
    "[]",
    "[0]",
    "()",
    "void",
    "const",
    "#",
    "##",
    "\\\n",
]
_ODD += ["/*", '"', "é", "\0", "\n#define ", "\n#if ", "\n#line ", "gl_", "struct", ".x", ".length()", "mat2", "bvec2"]


def damaged(random):
    """A stage and a shader with a few of its tokens dropped, doubled or changed."""
    stage, source = random.choice(SEEDS)
    pieces = [(" " * (source[match.start() - 1] == " ")) + match[0] for match in _PIECE.finditer(source)]
    for _ in range(random.choice([1, 1, 1, 2, 4])):
        at, action = random.randrange(4, len(pieces)), random.random()
        if action < 0.15:
            del pieces[at : at + random.choice([1, 1, 2, 5])]
        elif action < 0.3:
            pieces[at:at] = pieces[at : at + random.randrange(1, 8)]
        elif action < 0.5:
            pieces[at : at + random.randrange(2)] = [" " + random.choice(_ODD)]
        else:  # like for like, which more often still compiles
            same = [each for each in pieces if _sort(each) == _sort(pieces[at])]
            pieces[at] = " " + random.choice(same)
    return stage, "".join(pieces)


def _sort(piece):
    word = piece.strip() or "\n"
    return "type" if word in NAMED else "number" if word[0].isdigit() else word[0].isalpha() or word[0] in "-+<>=!&|*/"


BASIC = [kind for name, kind in NAMED.items() if kind.is_basic and name == kind.name]
CALLABLE = [
    overload
    for builtins in BUILTINS.values()
    for builtin in builtins
    for overload in overloads_of(builtin)
    if not builtin.stage and builtin.since.desktop <= 450 and "out" not in overload.directions
]
_EDGES = {
    "float": ["0.0", "-0.0", "1.0", "-2.5", "1e38", "1e-45", "3.4028235e38", "1e39", "65520.0", "4294967296.0"],
    "int": ["0", "1", "-1", "31", "32", "33", "2147483647", "-2147483648"],
    "uint": ["0u", "1u", "32u", "4294967295u"],
    "bool": ["true", "false"],
}


def edge_expression(random, kind, depth):
    """Mixes uniforms named like `u_vec3` with constants at the edges of their types."""

    def inner(other):
        return edge_expression(random, other, depth - 1)

    choice, scalar = random.random(), NAMED[kind.base]
    if depth == 0 or choice < 0.1:
        if random.random() < 0.4:
            return f"u_{kind}"
        return f"{kind}({', '.join(random.choices(_EDGES[kind.base], k=kind.components))})"
    if choice < 0.4 and (fitting := [each for each in CALLABLE if each.result == kind]):
        overload = random.choice(fitting)
        return f"{overload.detail.name}({', '.join(map(inner, overload.parameters))})"
    if choice < 0.5:
        larger = random.choice([each for each in BASIC if each.components >= kind.components or each.is_scalar])
        return f"{kind}({inner(larger)})"
    if choice < 0.55:
        return f"({inner(NAMED['bool'])} ? {inner(kind)} : {inner(kind)})"
    if choice < 0.65:
        return random.choice([f"(v_{kind} = {inner(kind)})", f"(u_int, {inner(kind)})"])
    if choice < 0.72 and (wholes := [each for each in BASIC if not each.is_scalar and each.element == kind]):
        return f"{inner(random.choice(wholes))}[u_int + {inner(NAMED['int'])}]"
    if kind.base == "bool":
        other = random.choice(BASIC)
        symbols = ["==", "!="] + (["&&", "||", "^^"] if other.base == "bool" else ["<", ">="]) * other.is_scalar
        return f"{kind}({inner(other)} {random.choice(symbols)} {inner(other)})"
    if choice < 0.78:
        return f"({random.choice('-+~' if kind.is_integer else '-+')} {inner(kind)})"
    symbol = random.choice(["+", "-", "*", "/"] + ["%", "<<", ">>", "&", "|", "^"] * kind.is_integer)
    right = (
        scalar if random.random() < 0.4 or (symbol == "*" and kind.is_matrix and kind.rows != kind.columns) else kind
    )
    return f"(v_{kind} {symbol}= {inner(right)})" if choice < 0.83 else f"({inner(kind)} {symbol} {inner(right)})"


def edge_shader(random):
    declarations = "".join(f"uniform {kind} u_{kind}; {kind} v_{kind};\n" for kind in BASIC)
    lines = [f"v_{kind} = {edge_expression(random, kind, 3)};\n" for kind in random.choices(BASIC, k=12)]
    return f"#version 450\n{declarations}void main() {{\n{''.join(lines)}}}"
