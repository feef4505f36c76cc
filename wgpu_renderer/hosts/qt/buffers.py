"""Stand-ins for Qt's buffers, vertex arrays and debug logger."""

import warnings
from typing import Any

from ...errors import RendererWarning
from ...opengl.base.enums import GL
from ...opengl.context.current import current
from ..calls import gl
from .binding import QtCore, Signal, VoidPointer, as_bytes, number


def has_context(caller: str) -> bool:
    if current.chosen() is None:
        warnings.warn(f"{caller} needs a current context", RendererWarning, stacklevel=3)
    return current.chosen() is not None


class Name:
    """Of a GL object, which can be deleted only where its context, or one that shares with it, is current."""

    def __init__(self, value: Any = 0) -> None:
        self.value, self._group = int(value), current.context.shared

    def __bool__(self) -> bool:
        return self.value != 0

    def delete(self, function: str) -> None:
        if self.value and current.context.shared is self._group:
            getattr(gl, function)(1, [self.value])
        self.value = 0


class QOpenGLBuffer:
    Type: Any
    UsagePattern: Any

    def __init__(self, type: Any = None) -> None:
        if isinstance(type, QOpenGLBuffer):
            vars(self).update(vars(type))
        else:
            self._type = self.Type.VertexBuffer if type is None else type
            self._target, self._usage, self._name = number(self._type), self.UsagePattern.StaticDraw, Name()

    def type(self) -> Any:
        return self._type

    def setUsagePattern(self, value: Any) -> None:
        self._usage = value

    def usagePattern(self) -> Any:
        return self._usage

    def create(self) -> bool:
        if not self._name and has_context("QOpenGLBuffer.create"):
            self._name = Name(gl.GenBuffers(1))
        return bool(self._name)

    def isCreated(self) -> bool:
        return bool(self._name)

    def bufferId(self) -> int:
        return self._name.value

    def destroy(self) -> None:
        self._name.delete("DeleteBuffers")

    def bind(self) -> bool:
        if self._name:
            gl.BindBuffer(self._target, self._name.value)
        return bool(self._name)

    def release(self: Any) -> None:
        """Programs also call it on the class, with a type."""
        gl.BindBuffer(self._target if isinstance(self, QOpenGLBuffer) else number(self), 0)

    def size(self) -> int:
        return int(gl.GetBufferParameteriv(self._target, GL.BUFFER_SIZE)) if self._name else -1

    def allocate(self, data: Any, count: int | None = None) -> None:
        if count is None:
            data, count = None, data
        if self._is_made("allocate"):
            gl.BufferData(self._target, count, None if data is None else as_bytes(data, count), number(self._usage))

    def write(self, offset: int, data: Any, count: int) -> None:
        if self._is_made("write"):
            gl.BufferSubData(self._target, offset, count, as_bytes(data, count))

    def read(self, offset: int, data: Any, count: int) -> bool:
        if self._is_made("read"):
            as_bytes(data, count)[:] = as_bytes(gl.GetBufferSubData(self._target, offset, count))
        return bool(self._name)

    def map(self, access: Any) -> Any:
        return self._pointer(gl.MapBuffer(self._target, number(access)), self.size())

    def mapRange(self, offset: int, count: int, access: Any) -> Any:
        return self._pointer(gl.MapBufferRange(self._target, offset, count, number(access)), count)

    def _pointer(self, address: Any, count: int) -> Any:
        return VoidPointer(number(address), count, True)

    def unmap(self) -> bool:
        return bool(gl.UnmapBuffer(self._target))

    def _is_made(self, method: str) -> bool:
        if not self._name:
            warnings.warn(f"QOpenGLBuffer.{method}: the buffer has not been created", RendererWarning, stacklevel=3)
        return bool(self._name)


class QOpenGLVertexArrayObject(QtCore.QObject):
    class Binder:
        """Binds until it is dropped, or to the end of a `with` block."""

        def __init__(self, v: "QOpenGLVertexArrayObject") -> None:
            self._array, self._context = v, current.chosen()
            if v.create():
                v.bind()

        def rebind(self) -> None:
            self._array.bind()

        def release(self, *details: Any) -> None:
            if self._context is not None and current.chosen() is self._context:
                self._array.release()

        def __enter__(self) -> Any:
            return self

        def __exit__(self, *details: Any) -> None:
            self.release()
            self._context = None

        __del__ = release

    def __init__(self, parent: Any = None) -> None:
        super().__init__(parent)
        self._name = Name()

    def create(self) -> bool:
        if not self._name and has_context("QOpenGLVertexArrayObject.create"):
            self._name = Name(gl.GenVertexArrays(1))
        return bool(self._name)

    def isCreated(self) -> bool:
        return bool(self._name)

    def objectId(self) -> int:
        return self._name.value

    def destroy(self) -> None:
        self._name.delete("DeleteVertexArrays")

    def bind(self) -> None:
        gl.BindVertexArray(self._name.value)

    def release(self) -> None:
        gl.BindVertexArray(0)


class QOpenGLDebugLogger(QtCore.QObject):
    """As Qt's is where the driver lacks KHR_debug."""

    messageLogged = Signal(object)

    def initialize(self) -> bool:
        warnings.warn("QOpenGLDebugLogger gets no messages from wgpu-renderer", RendererWarning, stacklevel=2)
        return False

    def isLogging(self) -> bool:
        return False

    def loggedMessages(self) -> list[Any]:
        return []

    def startLogging(self, *arguments: Any, **keywords: Any) -> None:
        pass

    stopLogging = enableMessages = disableMessages = logMessage = pushGroup = popGroup = startLogging
