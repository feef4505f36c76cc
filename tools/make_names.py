"""Lists OpenGL's names and enum values, as the installed PyOpenGL offers them, in wgpu_renderer/opengl/data/.

It also lists the other names that star imports bring, for a test. The stored lists are PyOpenGL 4.0.0's.
"""

import importlib
import json
import pkgutil
import re
from pathlib import Path
from types import ModuleType
from typing import Any

import OpenGL.GL

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "wgpu_renderer" / "opengl" / "data"
STRAYS = ROOT / "tests" / "opengl" / "pyopengl" / "strays.json"
STARRED = """GL GLU GLUT GLUT.freeglut GL.ARB.multitexture GL.VERSION.GL_1_5 raw.GL._types raw.GL.ARB.multitexture
    arrays arrays.vbo dispatch error"""


def names_in(module: ModuleType, prefix: str) -> dict[str, Any]:
    found = sorted(vars(module).items())
    return {
        "constants": {
            name: int(value) if isinstance(value, int) else float(value)
            for name, value in found
            if name.startswith(prefix.upper() + "_") and isinstance(value, int | float)
        },
        "functions": [name for name, _ in found if re.match(prefix + "[A-Z]", name)],
    }


def strays_in(module: str) -> str:
    found: dict[str, Any] = {}
    exec(f"from {module} import *", found)
    return " ".join(sorted(name for name in found if not re.match("_|GL(U|UT)?_(?!CHAR|VOID)|gl(u|ut)?[A-Z]", name)))


def write(path: Path, table: dict[str, Any]) -> None:
    rows = (f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'))}" for key, value in table.items())
    path.write_text("{\n" + ",\n".join(rows) + "\n}\n")


def main() -> None:
    libraries = {
        name: names_in(importlib.import_module(f"OpenGL.{name}"), name.lower()) for name in ("GL", "GLU", "GLUT")
    }
    write(DATA / "names.json", libraries)
    write(STRAYS, {f"OpenGL.{path}": strays_in(f"OpenGL.{path}") for path in STARRED.split()})
    # Every extension's module has these, and ours gets them from the core.
    common = names_in(importlib.import_module("OpenGL.raw.GL._types"), "gl")["constants"]
    extensions = {}
    for found in pkgutil.walk_packages(OpenGL.GL.__path__, "OpenGL.GL."):
        if re.fullmatch(r"OpenGL\.GL\.[A-Z0-9]+\.\w+", found.name) and ".VERSION." not in found.name:
            try:
                names = names_in(importlib.import_module(found.name), "gl")
            except (ImportError, AttributeError, NameError) as error:
                print(f"{found.name} is left out: {error}")
                continue
            names["constants"] = {name: value for name, value in names["constants"].items() if name not in common}
            extensions[found.name.removeprefix("OpenGL.GL.")] = names
    write(DATA / "extensions.json", extensions)


if __name__ == "__main__":
    main()
