import pytest

from wgpu_renderer.glsl.language.versions import Language
from wgpu_renderer.glsl.text.preprocessor import preprocess

CASES = [
    ("#define A B + 1\n#define B A * 2\nA", "A * 2 + 1"),
    ("#define F(x, y) y x\nF((a, b),\n F(1, 2)) F", "2 1 ( a , b ) F"),
    ("#define F (x) x\nF(1)", "( x ) x ( 1 )"),
    ("#define G F\n#define F() 1\nG() G", "1 F"),
    ("#define J(a, b) a ## b\n#define N 1\nJ(N, 2) J(, N) J(<, <) J(vec, 3)", "N2 1 << vec3"),
    ("#define A 1\n#undef A\n#define A 2\n#define A  2\nA", "2"),
    ("#define A\n#if defined A && !defined(B) && B == 0\nyes\n#else\nno\n#endif", "yes"),
    ("#if 0\n#if 1 / 0\n#bad '\n#else\nno\n#endif\n#elif 1 + 2 * 3 == 7\nyes\n#elif 1 / 0\n#endif", "yes"),
    ("#if 0x10 == 020 && -7 / 2 == -3 && (1 || 1 / 0)\nyes\n#endif", "yes"),
    ("a/**/b // c \\\n d\ne\\\nf __LINE__\r\n__LINE__", "a b ef 3 5"),
    ("\ufeff/* first */\n\n  #  version 330 core\n__VERSION__ GL_core_profile GL_ES", "330 1 GL_ES"),
    ("#version 300 es\n__VERSION__ GL_ES GL_OES_standard_derivatives", "300 1 1"),
    ("#\n#pragma whatever 1\n__VERSION__\0 junk", "110"),
]


@pytest.mark.parametrize(("source", "expected"), CASES)
def test_expansion(source, expected):
    assert " ".join(token.text for token in preprocess(source, Language("vertex"))[:-1]) == expected
