"""GL and GLU for the stand-ins of toolkits' classes, which call them as a program does."""

from typing import Any

from ..opengl import chapters  # noqa: F401
from ..opengl import glu as _glu  # noqa: F401
from ..opengl.context.registry import FUNCTIONS


class _Library:
    def __init__(self, prefix: str) -> None:
        self._prefix = prefix

    def __getattr__(self, name: str) -> Any:
        try:
            return FUNCTIONS[self._prefix + name]
        except KeyError:
            raise AttributeError(f"{self._prefix}{name} is not implemented") from None


gl, glu = _Library("gl"), _Library("glu")
