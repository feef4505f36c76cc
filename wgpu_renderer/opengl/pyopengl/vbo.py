"""OpenGL.arrays.vbo: an array that goes to a buffer object when it is bound."""

from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import chapters  # noqa: F401
from ..base.arguments import memory_at
from ..base.enums import GL
from ..context.registry import FUNCTIONS
from .array_types import ArrayDatatype, FormatHandler

VBOHandler = VBOOffsetHandler = FormatHandler


def _enum(value: int | str) -> int:
    """Names such as "GL_STATIC_DRAW" and "GL_ARRAY_BUFFER_ARB" stand for their numbers."""
    return getattr(GL, value.removeprefix("GL_").removesuffix("_ARB")) if isinstance(value, str) else value


def get_implementation(*unused: Any) -> Any:
    """Programs ask this whether there are buffer objects. It has their functions and constants."""
    from .namespaces import namespace

    return SimpleNamespace(**namespace("GL"), available=True)


class VBO:
    buffer_offset = 0  # as a pointer, it is the start of the bound buffer

    def __init__(
        self,
        data: Any,
        usage: int | str = "GL_DYNAMIC_DRAW",
        target: int | str = "GL_ARRAY_BUFFER",
        size: int | None = None,
    ) -> None:
        self.usage, self.target = _enum(usage), _enum(target)
        self.buffers: list[int] = []
        self.set_array(data, size)

    def set_array(self, data: Any, size: int | None = None) -> None:
        self.data, self.copied = data, False
        self.size = size if size is not None or data is None else ArrayDatatype.arrayByteCount(data)

    def __setitem__(self, key: Any, array: Any) -> None:
        self.data[key] = array
        self.copied = False

    def __getitem__(self, key: Any) -> Any:
        return self.data[key]

    def __len__(self) -> int:
        return len(self.data)

    def __getattr__(self, name: str) -> Any:
        """The array's own attributes, such as `shape`."""
        if name == "data" or name.startswith("__"):
            raise AttributeError(name)
        return getattr(self.data, name)

    def __int__(self) -> int:
        return self.create_buffers()[0]

    def __add__(self, other: Any) -> "VBOOffset":
        return VBOOffset(self, int(getattr(other, "offset", other)))

    def resolve(self, value: int | str) -> int:
        return _enum(value)

    @property
    def implementation(self) -> Any:
        return get_implementation()

    def create_buffers(self) -> list[int]:
        self.buffers = self.buffers or [int(FUNCTIONS["glGenBuffers"](1))]
        return self.buffers

    def copy_data(self) -> None:
        if not self.copied:
            FUNCTIONS["glBufferData"](_enum(self.target), self.size or 0, self.data, _enum(self.usage))
            self.copied = True

    def bind(self) -> None:
        FUNCTIONS["glBindBuffer"](_enum(self.target), int(self))
        self.copy_data()

    def unbind(self) -> None:
        FUNCTIONS["glBindBuffer"](_enum(self.target), 0)

    def delete(self) -> None:
        FUNCTIONS["glDeleteBuffers"](self.buffers)
        self.buffers, self.copied = [], False

    def __enter__(self) -> "VBO":
        self.bind()
        return self

    def __exit__(self, *exception: object) -> None:
        self.unbind()


class VBOOffset:
    """`vbo + 12`"""

    def __init__(self, vbo: VBO, offset: int) -> None:
        self.vbo = vbo
        self.offset = self.buffer_offset = offset

    def __getattr__(self, name: str) -> Any:
        if name == "vbo" or name.startswith("__"):
            raise AttributeError(name)
        return getattr(self.vbo, name)

    def __add__(self, other: Any) -> "VBOOffset":
        return self.vbo + (self.offset + int(getattr(other, "offset", other)))


def mapVBO(vbo: VBO, access: int = GL.READ_WRITE) -> NDArray[np.uint8]:
    """The bound buffer's bytes, until glUnmapBuffer."""
    return memory_at(FUNCTIONS["glMapBuffer"](_enum(vbo.target), access), vbo.size or 0)
