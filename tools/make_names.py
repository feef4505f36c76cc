"""Lists OpenGL's names and enum values, as the installed PyOpenGL offers them, in wgpu_renderer/opengl/data/."""

import importlib
import json
import pkgutil
import re
from pathlib import Path
from types import ModuleType
from typing import Any

import OpenGL.raw.GL

DATA = Path(__file__).resolve().parent.parent / "wgpu_renderer" / "opengl" / "data"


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


def write(name: str, table: dict[str, Any]) -> None:
    rows = (f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'))}" for key, value in table.items())
    (DATA / name).write_text("{\n" + ",\n".join(rows) + "\n}\n")


def main() -> None:
    libraries = {
        name: names_in(importlib.import_module(f"OpenGL.{name}"), name.lower()) for name in ("GL", "GLU", "GLUT")
    }
    write("names.json", libraries)
    extensions = {}
    for found in pkgutil.walk_packages(OpenGL.raw.GL.__path__, "OpenGL.raw.GL."):
        if re.fullmatch(r"OpenGL\.raw\.GL\.[A-Z0-9]+\.\w+", found.name) and ".VERSION." not in found.name:
            try:
                extensions[found.name.removeprefix("OpenGL.raw.GL.")] = names_in(
                    importlib.import_module(found.name), "gl"
                )
            except (ImportError, AttributeError, NameError) as error:
                print(f"{found.name} is left out: {error}")
    write("extensions.json", extensions)


if __name__ == "__main__":
    main()
