"""Keeps pyrender away from pyglet, which needs a display and the system's OpenGL."""

import os
from typing import Any

from ...errors import UnsupportedError
from ..hooks import replace

_PLATFORM = "PYOPENGL_PLATFORM"


def _start_on_egl(original: Any, *arguments: Any, **keywords: Any) -> None:
    """pyrender reads the variable as it makes a context. It is put back, since child processes would inherit it."""
    before = os.environ.get(_PLATFORM)
    os.environ[_PLATFORM] = "osmesa" if before == "osmesa" else "egl"
    try:
        original(*arguments, **keywords)
    finally:
        del os.environ[_PLATFORM]
        if before is not None:
            os.environ[_PLATFORM] = before


def host(pyrender: Any) -> None:
    if hasattr(pyrender, "OffscreenRenderer"):  # a program's own pyrender.py has none
        replace(pyrender.OffscreenRenderer, "__init__", _start_on_egl)


def viewer() -> dict[str, Any]:
    """The contents of `pyrender.viewer`, which `import pyrender` loads."""

    class Viewer:
        def __init__(self, *arguments: Any, **keywords: Any) -> None:
            raise UnsupportedError(
                "pyrender.Viewer is a pyglet window, which wgpu-renderer does not host. OffscreenRenderer works"
            )

    return {"Viewer": Viewer}
