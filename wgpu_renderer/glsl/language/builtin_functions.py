"""The built-in functions other than texture look-ups: each with its overloads, its WGSL and its constant value."""

import functools
import math
import operator
import struct
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from . import versions as v
from .arithmetic import bits_float, columns_of, determinant, divide, dot, each, float_bits, inverse, to_scalar
from .tree import Values
from .types import NAMED, Type, basic
from .versions import NEVER, Since


class Builtin(NamedTuple):
    """In `overloads`, F, I, U and B are a scalar or vector of one size, f, i, u and b a vector, and M a matrix.

    A parameter that ends in & is `out`. In `wgsl`, {T} is the result's type, and {U} is unsigned and has the first
    argument's size. Without `wgsl`, wgsl/builtins.py writes the function out.
    """

    name: str
    overloads: str
    wgsl: str = ""
    fold: Callable[..., Any] | None = None
    since: Since = v.ALWAYS
    per_component: bool = True  # scalar arguments are widened, and `fold` takes scalars
    stage: str = ""


class Overload(NamedTuple):
    result: Type
    parameters: tuple[Type, ...]
    directions: tuple[str, ...]
    detail: Any


def _whole(name: str, overloads: str, wgsl: str, fold: Any, since: Since = v.ALWAYS) -> Builtin:
    return Builtin(name, overloads, wgsl, fold, since, per_component=False)


def _finite(function: Callable[[float], Any]) -> Callable[[float], Any]:
    return lambda x: function(x) if math.isfinite(x) else x


def _smoothstep(low: float, high: float, x: float) -> float:
    t = min(max(divide(x - low, high - low), 0.0), 1.0)
    return float(t * t * (3 - 2 * t))


def _length(x: Sequence[float]) -> float:
    return math.hypot(*x)


def _refract(incident: Values, normal: Values, ratio: Values) -> list[float]:
    cosine, eta = dot(normal, incident), ratio[0]
    k = 1 - eta * eta * (1 - cosine * cosine)
    return [eta * i - (eta * cosine + math.sqrt(k)) * n if k >= 0 else 0.0 for i, n in zip(incident, normal)]


def _square(matrix: Values) -> list[Values]:
    return columns_of(matrix, math.isqrt(len(matrix)))


def _packing(name: str, wgsl: str, code: str, scale: int, since: Since) -> list[Builtin]:
    size = int(code[0])

    def pack(values: Values) -> tuple[int, ...]:
        if not scale:
            halves = [x if not abs(x) >= 65520 else math.copysign(math.inf, x) for x in values]
            return struct.unpack("<I", struct.pack(f"<{code}", *halves))
        low = -1.0 if code.islower() else 0.0
        steps = [round(min(max(x, low), 1.0) * scale) if x == x else 0 for x in values]
        return struct.unpack("<I", struct.pack(f"<{code}", *steps))

    def unpack(word: Values) -> list[float]:
        return [max(x / scale, -1.0) if scale else x for x in struct.unpack(f"<{code}", struct.pack("<I", *word))]

    return [
        _whole(f"pack{name}", f"uint vec{size}", f"pack{wgsl}({{0}})", pack, since),
        _whole(f"unpack{name}", f"vec{size} uint", f"unpack{wgsl}({{0}})", unpack, since),
    ]


def _extract_bits(value: int, offset: int, count: int) -> int:
    return (value >> (offset & 31)) & ((1 << min(count & 63, 32)) - 1)


def _insert_bits(base: int, insert: int, offset: int, count: int) -> int:
    mask = ((1 << min(count & 63, 32)) - 1) << (offset & 31)
    return base & ~mask | (insert << (offset & 31)) & mask


def _extract_signed_bits(value: int, offset: int, count: int) -> int:
    bits = _extract_bits(value, offset, count)
    return bits - (1 << count) if 0 < count <= 32 and bits >> (count - 1) else bits


_INTEGER_MATH = Since(110, 300)  # they came with 1.30, but Mesa has them in every version and programs use them
_BITS = Since(330, 300, "ARB_shader_bit_encoding")
_DERIVATIVES = Since(110, 300, "OES_standard_derivatives")
_PACKING = "ARB_shading_language_packing"
_MIN_MAX = "F F F, F F float"
_INTEGER_MIN_MAX = "I I I, I I int, U U U, U U uint"
_CLAMP = "min(max({0}, {1}), {2})"  # WGSL's clamp refuses constant bounds in the wrong order
_SELECT = "select({0}, {1}, {2})"
_MAGNITUDE = "(bitcast<{U}>({0}) & {U}(0x7fffffffu))"
_ORDERINGS = {
    "lessThan": ("<", operator.lt),
    "lessThanEqual": ("<=", operator.le),
    "greaterThan": (">", operator.gt),
    "greaterThanEqual": (">=", operator.ge),
}

_TABLE = [
    Builtin("radians", "F F", "radians({0})", math.radians),
    Builtin("degrees", "F F", "degrees({0})", math.degrees),
    *(Builtin(n, "F F", n + "({0})", getattr(math, n)) for n in ("sin", "cos", "tan", "asin", "acos", "atan")),
    *(Builtin(n, "F F", n + "({0})", getattr(math, n), v.V130) for n in ("sinh", "cosh", "asinh", "acosh", "atanh")),
    # Some drivers divide two infinities for a large argument.
    Builtin("tanh", "F F", "tanh(clamp({0}, {T}(-10.0), {T}(10.0)))", math.tanh, v.V130),
    Builtin("atan", "F F F", "atan2({0}, {1})", math.atan2),
    Builtin("pow", "F F F", "pow({0}, {1})", math.pow),
    Builtin("exp", "F F", "exp({0})", math.exp),
    Builtin("exp2", "F F", "exp2({0})", math.exp2),
    Builtin("log", "F F", "log({0})", lambda x: math.log(x) if x else -math.inf),
    Builtin("log2", "F F", "log2({0})", lambda x: math.log2(x) if x else -math.inf),
    Builtin("sqrt", "F F", "sqrt({0})", math.sqrt),
    Builtin("inversesqrt", "F F", "inverseSqrt({0})", lambda x: divide(1.0, math.sqrt(x))),
    Builtin("abs", "F F", "abs({0})", abs),
    Builtin("abs", "I I", "abs({0})", abs, _INTEGER_MATH),
    Builtin("sign", "F F", "sign({0})", lambda x: (x > 0) - (x < 0)),
    Builtin("sign", "I I", "sign({0})", lambda x: (x > 0) - (x < 0), _INTEGER_MATH),
    Builtin("floor", "F F", "floor({0})", _finite(math.floor)),
    Builtin("ceil", "F F", "ceil({0})", _finite(math.ceil)),
    Builtin("trunc", "F F", "trunc({0})", _finite(math.trunc), v.V130),
    Builtin("truncate", "F F", "trunc({0})", _finite(math.trunc), Since(NEVER, NEVER, "EXT_gpu_shader4")),
    Builtin("round", "F F", "round({0})", _finite(round), v.INTEGERS),
    Builtin("roundEven", "F F", "round({0})", _finite(round), v.V130),
    Builtin("fract", "F F", "fract({0})", lambda x: x - math.floor(x)),
    Builtin(
        "mod", _MIN_MAX, "{0} - {1} * floor({0} / {1})", lambda x, y: x - y * math.floor(to_scalar("float", x / y))
    ),
    Builtin("modf", "F F F&", since=v.V130),
    Builtin("min", _MIN_MAX, "min({0}, {1})", min),
    Builtin("min", _INTEGER_MIN_MAX, "min({0}, {1})", min, _INTEGER_MATH),
    Builtin("max", _MIN_MAX, "max({0}, {1})", max),
    Builtin("max", _INTEGER_MIN_MAX, "max({0}, {1})", max, _INTEGER_MATH),
    Builtin("clamp", "F F F F, F F float float", _CLAMP, lambda x, a, b: min(max(x, a), b)),
    Builtin(
        "clamp",
        "I I I I, I I int int, U U U U, U U uint uint",
        _CLAMP,
        lambda x, a, b: min(max(x, a), b),
        _INTEGER_MATH,
    ),
    Builtin("mix", "F F F F, F F F float", "mix({0}, {1}, {2})", lambda x, y, a: x * (1 - a) + y * a),
    Builtin("mix", "F F F B", _SELECT, lambda x, y, a: y if a else x, v.V130),
    Builtin("mix", "I I I B, U U U B, B B B B", _SELECT, lambda x, y, a: y if a else x, Since(450)),
    Builtin("step", "F F F, F float F", "step({0}, {1})", operator.le),
    Builtin("smoothstep", "F F F F, F float float F", "", _smoothstep),
    Builtin("isnan", "B F", _MAGNITUDE + " > {U}(0x7f800000u)", math.isnan, v.V130),
    Builtin("isinf", "B F", _MAGNITUDE + " == {U}(0x7f800000u)", math.isinf, v.V130),
    Builtin("floatBitsToInt", "I F", "bitcast<{T}>({0})", float_bits, _BITS),
    Builtin("floatBitsToUint", "U F", "bitcast<{T}>({0})", float_bits, _BITS),
    Builtin("intBitsToFloat", "F I", "bitcast<{T}>({0})", bits_float, _BITS),
    Builtin("uintBitsToFloat", "F U", "bitcast<{T}>({0})", bits_float, _BITS),
    Builtin("fma", "F F F F", "{0} * {1} + {2}", lambda a, b, c: a * b + c, v.V400),
    Builtin("frexp", "F F I&", since=v.V400),
    Builtin("ldexp", "F F I", "{0} * exp2({T}({1}))", math.ldexp, v.V400),
    *_packing("Unorm2x16", "2x16unorm", "2H", 65535, Since(400, 300, _PACKING)),
    *_packing("Snorm2x16", "2x16snorm", "2h", 32767, Since(420, 300, _PACKING)),
    *_packing("Half2x16", "2x16float", "2e", 0, Since(420, 300, _PACKING)),
    *_packing("Unorm4x8", "4x8unorm", "4B", 255, Since(400, NEVER, _PACKING)),
    *_packing("Snorm4x8", "4x8snorm", "4b", 127, Since(400, NEVER, _PACKING)),
    _whole("length", "float F", "length({0})", lambda x: [_length(x)]),
    _whole("distance", "float F F", "distance({0}, {1})", lambda a, b: [_length(each(operator.sub, a, b))]),
    _whole("dot", "float F F", "", lambda a, b: [dot(a, b)]),
    _whole(
        "cross",
        "vec3 vec3 vec3",
        "cross({0}, {1})",
        lambda a, b: [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)],
    ),
    _whole("normalize", "F F", "", lambda x: each(divide, x, (_length(x),))),
    _whole("faceforward", "F F F F", "", lambda n, i, reference: n if dot(reference, i) < 0 else [-x for x in n]),
    _whole("reflect", "F F F", "", lambda i, n: [a - 2 * dot(n, i) * b for a, b in zip(i, n)]),
    _whole("refract", "F F F float", "", _refract),
    Builtin("ftransform", "vec4", since=v.DESKTOP, stage="vertex"),
    _whole("matrixCompMult", "M M M", "", lambda a, b: each(operator.mul, a, b)),
    _whole("outerProduct", "M column row", "", lambda column, row: [c * r for r in row for c in column], v.V120),
    _whole("transpose", "transposed M", "transpose({0})", None, v.V120),
    _whole(
        "determinant",
        "float mat2, float mat3, float mat4",
        "determinant({0})",
        lambda m: [determinant(_square(m))],
        Since(150, 300),
    ),
    _whole("inverse", "mat2 mat2, mat3 mat3, mat4 mat4", "", lambda m: inverse(_square(m)), Since(140, 300)),
    *(Builtin(n, "b f f, b i i, b u u", f"({{0}}) {s} ({{1}})", fold) for n, (s, fold) in _ORDERINGS.items()),
    Builtin("equal", "b f f, b i i, b u u, b b b", "{0} == {1}", operator.eq),
    Builtin("notEqual", "b f f, b i i, b u u, b b b", "{0} != {1}", operator.ne),
    _whole("any", "bool b", "any({0})", lambda x: [any(x)]),
    _whole("all", "bool b", "all({0})", lambda x: [all(x)]),
    Builtin("not", "b b", "!{0}", operator.not_),
    Builtin("bitCount", "I I, I U", "{T}(countOneBits({0}))", lambda x: (x & 0xFFFFFFFF).bit_count(), v.V400),
    Builtin("findLSB", "I I, I U", "{T}(firstTrailingBit({0}))", lambda x: (x & -x).bit_length() - 1, v.V400),
    Builtin("findMSB", "I I, I U", "{T}(firstLeadingBit({0}))", lambda x: max(x, ~x).bit_length() - 1, v.V400),
    Builtin("bitfieldReverse", "I I, U U", "reverseBits({0})", lambda x: int(f"{x % 2**32:032b}"[::-1], 2), v.V400),
    _whole("bitfieldExtract", "I I int int", "", lambda *a: each(_extract_signed_bits, *a), v.V400),
    _whole("bitfieldExtract", "U U int int", "", lambda *a: each(_extract_bits, *a), v.V400),
    _whole("bitfieldInsert", "I I I int int, U U U int int", "", lambda *a: each(_insert_bits, *a), v.V400),
    *(
        Builtin(name + suffix, "F F", wgsl + suffix + "({0})", lambda x: 0.0, since, stage="fragment")
        for name, wgsl in (("dFdx", "dpdx"), ("dFdy", "dpdy"), ("fwidth", "fwidth"))
        for suffix, since in (("", _DERIVATIVES), ("Fine", Since(450)), ("Coarse", Since(450)))
    ),
    # GLSL 4.40 settled that noise is 0, as it always was in Mesa.
    *(_whole(f"noise{n}", f"{basic('float', n)} F", "{T}()", None, v.DESKTOP) for n in (1, 2, 3, 4)),
]

BUILTINS: dict[str, list[Builtin]] = {}
for _builtin in _TABLE:
    BUILTINS.setdefault(_builtin.name, []).append(_builtin)

UNSUPPORTED = (
    r"textureGather\w*|textureQuery\w+|textureSamples|interpolateAt\w+|[ui]mulExtended|uaddCarry|usubBorrow|"
    r"image[A-Z]\w+|atomic[A-Z]\w+|memoryBarrier\w*|barrier|Emit\w*Vertex|End\w*Primitive|(un)?packDouble2x32"
)
_BASES = {"f": "float", "i": "int", "u": "uint", "b": "bool"}


@functools.cache
def overloads_of(builtin: Builtin) -> list[Overload]:
    found: dict[tuple[Type, ...], Overload] = {}
    for pattern in builtin.overloads.split(","):
        words = [word.rstrip("&") for word in pattern.split()]
        directions = tuple("out" if word.endswith("&") else "in" for word in pattern.split()[1:])
        if "M" in words:
            shapes = [(rows, columns) for rows in (2, 3, 4) for columns in (2, 3, 4)]
            choices = [
                {
                    "M": basic("float", rows, columns),
                    "transposed": basic("float", columns, rows),
                    "column": basic("float", rows),
                    "row": basic("float", columns),
                }
                for rows, columns in shapes
            ]
        else:
            sizes = (2, 3, 4) if any(word in _BASES for word in words) else (1, 2, 3, 4)
            choices = [{letter: basic(_BASES[letter.lower()], size) for letter in "fiubFIUB"} for size in sizes]
        for choice in choices:
            result, *parameters = (choice.get(word) or NAMED[word] for word in words)
            found[tuple(parameters)] = Overload(result, tuple(parameters), directions, builtin)
    return list(found.values())
