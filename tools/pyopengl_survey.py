"""What the installed PyOpenGL offers. It is imported in a child process, so that the caller loads no system GL."""

import functools
import importlib
import json
import pkgutil
import re
import subprocess
import sys
from typing import Any

LIBRARIES = ("GL", "GLU", "GLUT")


@functools.cache
def survey() -> dict[str, Any]:
    """Each library's "constants" and "functions"; the C functions of each "versions"; and their "parameters"."""
    return json.loads(subprocess.run([sys.executable, __file__], stdout=subprocess.PIPE, check=True).stdout)


def _survey_here() -> dict[str, Any]:
    from OpenGL.raw.GL import VERSION

    from make_names import names_in

    found = {name: names_in(importlib.import_module(f"OpenGL.{name}"), name.lower()) for name in LIBRARIES}
    versions, parameters = {}, {}
    for name in sorted(module.name for module in pkgutil.iter_modules(VERSION.__path__)):
        if number := re.fullmatch(r"GL_(\d)_(\d)", name):
            module = importlib.import_module(f"{VERSION.__name__}.{name}")
            new = [function for function in names_in(module, "gl")["functions"] if function not in parameters]
            versions[".".join(number.groups())] = new
            parameters |= {function: list(getattr(module, function).argNames) for function in new}
    return found | {"versions": versions, "parameters": parameters}


if __name__ == "__main__":
    json.dump(_survey_here(), sys.stdout)
