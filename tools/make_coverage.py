"""Rewrites the coverage table of docs/opengl.md, from PyOpenGL's names and ours."""

import importlib
import re
from pathlib import Path
from typing import Any

from pyopengl_survey import LIBRARIES, survey

PAGE = Path(__file__).resolve().parent.parent / "docs" / "opengl.md"
LATER, IMAGING, SPELLINGS = "OpenGL 4.0 and later", "The imaging subset", "PyOpenGL's own, such as `glColor`"

_HEAD = "| part | functions | work | refuse |\n| --- | ---: | ---: | ---: |\n"


def ours(library: str) -> dict[str, Any]:
    return vars(importlib.import_module(f"wgpu_renderer.{library.lower()}"))


def parts() -> dict[str, list[Any]]:
    """Our function for each of PyOpenGL's, by the part of OpenGL that it belongs to."""
    theirs = survey()
    version_of = {name: version for version, names in theirs["versions"].items() for name in names}

    def part(library: str, name: str) -> str:
        if library != "GL":
            return library
        if name in version_of:
            return f"OpenGL {version_of[name]}" if version_of[name] < "4" else LATER
        if re.search("ColorTable|ColorSubTable|Convolution|Separable|Histogram|Minmax", name):
            return IMAGING if not name.startswith("glGetn") else LATER
        # What is left is a form of a C function (glColor of glColor3f, glGenTexture of glGenTextures), or is later.
        early = (known for known, version in version_of.items() if version < "4")
        is_form = any(known.startswith(name) or re.fullmatch(known + "u?[bsifd]", name) for known in early)
        return SPELLINGS if is_form and ours("GL")[name] else LATER

    versions = sorted(f"OpenGL {version}" for version in theirs["versions"] if version < "4")
    order = [*versions, LATER, SPELLINGS, "GLU", "GLUT", IMAGING]
    found: dict[str, list[Any]] = {title: [] for title in order}
    for library in LIBRARIES:
        for name in theirs[library]["functions"]:
            found[part(library, name)].append(ours(library)[name])
    return found


def page() -> str:
    rows = ""
    for title, functions in parts().items():
        working = sum(map(bool, functions))
        rows += f"| {title} | {len(functions)} | {working} | {len(functions) - working} |\n"
    before, after = PAGE.read_text(encoding="utf-8").split(_HEAD)
    return before + _HEAD + rows + re.sub(r"\A(\|.*\n)*", "", after)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
