"""Does what piglit's glslparsertest does, for many files in one process, through PyOpenGL's API.

That is wgpu_renderer's unless --native is given. It reads paths from standard input, and prints a verdict for each.
"""

import re
import sys
import warnings
from pathlib import Path

if "--native" not in sys.argv:
    import wgpu_renderer

    warnings.filterwarnings("ignore", "there is no display")
    wgpu_renderer.install()

from OpenGL import GL, GLUT

# What is linked with a shader of GLSL ES, which needs both stages.
PARTNERS = {".frag": "void main() { gl_Position = vec4(0.0); }", ".vert": "void main() { }"}
STAGES = {".vert": GL.GL_VERTEX_SHADER, ".frag": GL.GL_FRAGMENT_SHADER}


def compiled(stage: int, source: bytes) -> int:
    shader = GL.glCreateShader(stage)
    GL.glShaderSource(shader, [source])
    GL.glCompileShader(shader)
    return shader


def verdict(path: Path, extensions: set[str]) -> tuple[str, str]:
    source = path.read_bytes()
    settings = dict(
        re.findall(r"(\w+):[ \t]*(.*?)\s*(?:\*/)?$", source.decode("latin-1").split("[end config]")[0], re.M)
    )
    wanted = [name for name in settings.get("require_extensions", "").split() if "_ES" not in name]
    if path.suffix not in STAGES or any((name.lstrip("!") in extensions) == (name[0] == "!") for name in wanted):
        return "skip", " ".join(wanted)
    shader = compiled(STAGES[path.suffix], source)
    ok, log = GL.glGetShaderiv(shader, GL.GL_COMPILE_STATUS), GL.glGetShaderInfoLog(shader)
    if ok and settings.get("check_link") == "true":
        program = GL.glCreateProgram()
        GL.glAttachShader(program, shader)
        if version := re.search(rb"#version (100|300 es)", source):
            other = next(stage for suffix, stage in STAGES.items() if suffix != path.suffix)
            GL.glAttachShader(program, compiled(other, version[0] + b"\n" + PARTNERS[path.suffix].encode()))
        GL.glLinkProgram(program)
        ok, log = GL.glGetProgramiv(program, GL.GL_LINK_STATUS), GL.glGetProgramInfoLog(program)
    return "pass" if bool(ok) == (settings["expect_result"] == "pass") else "fail", repr(log or "accepted")


def main() -> None:
    GLUT.glutInit(["piglit"])
    GLUT.glutInitContextVersion(3, 3)
    GLUT.glutInitContextProfile(GLUT.GLUT_COMPATIBILITY_PROFILE)
    GLUT.glutCreateWindow(b"piglit")
    extensions = set(GL.glGetString(GL.GL_EXTENSIONS).decode().split())
    for line in sys.stdin:
        print(*verdict(Path(line.strip()), extensions), sep="\t")


if __name__ == "__main__":
    main()
