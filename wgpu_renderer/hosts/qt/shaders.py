"""Stand-ins for Qt's shaders and shader programs."""

import ctypes
import re
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import RendererWarning, UnsupportedError
from ...opengl.base.enums import GL
from ...opengl.base.errors import GLError
from ..calls import gl
from .binding import QtCore, QtGui, address, number, text
from .buffers import has_context

_KINDS = {1: GL.VERTEX_SHADER, 2: GL.FRAGMENT_SHADER, 4: GL.GEOMETRY_SHADER}


def _as_qt_compiles(source: str) -> str:
    """Qt lets every version have OpenGL ES's precision qualifiers."""
    if not re.search(r"\b(lowp|mediump|highp)\b", source):
        return source
    source = re.sub(r"\bprecision\s+(lowp|mediump|highp)\s+\w+\s*;", "", source)
    return re.sub(r"\b(lowp|mediump|highp)\b", "", source)


def _read(name: str) -> str | None:
    file = QtCore.QFile(str(name))  # which may be a resource
    if file.open(QtCore.QIODevice.OpenModeFlag.ReadOnly):
        return text(file.readAll().data())
    warnings.warn(f"QOpenGLShader: cannot read {name}: {file.errorString()}", RendererWarning, stacklevel=3)
    return None


def _numbers(values: Sequence[Any]) -> list[float]:
    """The components of Qt's vectors, points, sizes and colours, or the numbers themselves."""
    if len(values) != 1:
        return list(values)
    value = values[0]
    if isinstance(value, QtGui.QColor | QtCore.Qt.GlobalColor):
        return list(QtGui.QColor(value).getRgbF())
    if hasattr(value, "width"):
        return [float(value.width()), float(value.height())]
    if hasattr(value, "x"):
        return [float(getattr(value, axis)()) for axis in "xyzw" if hasattr(value, axis)]
    return np.ravel(value).tolist()


def _matrix(value: Any) -> tuple[str, Any] | None:
    """The ending of its glUniformMatrix, and its numbers by columns."""
    if isinstance(value, QtGui.QTransform):
        return "3", [getattr(value, f"m{row}{column}")() for row in "123" for column in "123"]
    if shape := re.search(r"QMatrix(\d)x(\d)", str(type(value).__mro__)):
        return shape[1] if shape[1] == shape[2] else f"{shape[1]}x{shape[2]}", list(value.data())
    if isinstance(value, list | tuple | np.ndarray) and np.ndim(value) == 2:
        return str(len(value)), np.ravel(value).tolist()
    return None


class QOpenGLShader(QtCore.QObject):
    def __init__(self, type: Any, parent: Any = None) -> None:
        super().__init__(parent)
        if number(type) not in _KINDS:
            raise UnsupportedError("QOpenGLShader: tessellation and compute shaders are not supported")
        self._type, self._source, self._log, self._is_compiled = type, "", "", False
        self._name = int(gl.CreateShader(_KINDS[number(type)])) if has_context("QOpenGLShader") else 0

    def compileSourceCode(self, source: Any) -> bool:
        self._source = text(source)
        if self._name:
            gl.ShaderSource(self._name, _as_qt_compiles(self._source))
            gl.CompileShader(self._name)
            self._is_compiled = bool(gl.GetShaderiv(self._name, GL.COMPILE_STATUS))
            self._log = text(gl.GetShaderInfoLog(self._name))
            if not self._is_compiled:
                warnings.warn(f"QOpenGLShader did not compile: {self._log}", RendererWarning, stacklevel=2)
        return self._is_compiled

    def compileSourceFile(self, fileName: str) -> bool:
        return (source := _read(fileName)) is not None and self.compileSourceCode(source)

    def isCompiled(self) -> bool:
        return self._is_compiled

    def log(self) -> str:
        return self._log

    def shaderId(self) -> int:
        return self._name

    def shaderType(self) -> Any:
        return self._type

    def sourceCode(self) -> Any:
        return QtCore.QByteArray(self._source.encode())

    @staticmethod
    def hasOpenGLShaders(type: Any, context: Any = None) -> bool:
        return number(type) in (1, 2, 3)


class QOpenGLShaderProgram(QtCore.QObject):
    def __init__(self, parent: Any = None) -> None:
        super().__init__(parent)
        self._shaders: list[QOpenGLShader] = []
        self._name, self._log, self._is_linked = 0, "", False

    def create(self) -> bool:
        if not self._name and has_context("QOpenGLShaderProgram"):
            self._name = int(gl.CreateProgram())
        return self._name != 0

    def programId(self) -> int:
        self.create()
        return self._name

    def addShader(self, shader: QOpenGLShader) -> bool:
        if not (self.create() and shader.shaderId()):
            return False
        if shader not in self._shaders:
            gl.AttachShader(self._name, shader.shaderId())
            self._shaders.append(shader)
            self._is_linked = False
        return True

    def addShaderFromSourceCode(self, type: Any, source: Any) -> bool:
        shader = QOpenGLShader(type)
        if not shader.compileSourceCode(source):
            self._log = shader.log()
        return shader.isCompiled() and self.addShader(shader)

    def addShaderFromSourceFile(self, type: Any, fileName: str) -> bool:
        return (source := _read(fileName)) is not None and self.addShaderFromSourceCode(type, source)

    addCacheableShaderFromSourceCode = addShaderFromSourceCode
    addCacheableShaderFromSourceFile = addShaderFromSourceFile

    def removeShader(self, shader: QOpenGLShader) -> None:
        if shader in self._shaders:
            gl.DetachShader(self._name, shader.shaderId())
            self._shaders.remove(shader)
            self._is_linked = False

    def removeAllShaders(self) -> None:
        for shader in self.shaders():
            self.removeShader(shader)

    def shaders(self) -> list[QOpenGLShader]:
        return list(self._shaders)

    def link(self) -> bool:
        if self.create():
            gl.LinkProgram(self._name)
            self._is_linked = bool(gl.GetProgramiv(self._name, GL.LINK_STATUS))
            self._log = text(gl.GetProgramInfoLog(self._name))
            if not self._is_linked:
                warnings.warn(f"QOpenGLShaderProgram did not link: {self._log}", RendererWarning, stacklevel=2)
        return self._is_linked

    def isLinked(self) -> bool:
        return self._is_linked

    def log(self) -> str:
        return self._log

    def bind(self) -> bool:
        if self._name and (self._is_linked or self.link()):
            gl.UseProgram(self._name)
        return self._is_linked

    def release(self) -> None:
        gl.UseProgram(0)

    @staticmethod
    def hasOpenGLShaderPrograms(context: Any = None) -> bool:
        return True

    def bindAttributeLocation(self, name: Any, location: int) -> None:
        if self.create():
            gl.BindAttribLocation(self._name, location, text(name))
            self._is_linked = False

    def _location(self, find: Any, name: Any) -> int:
        if isinstance(name, int | np.integer):
            return int(name)
        if not self._is_linked:
            warnings.warn(f"QOpenGLShaderProgram: {text(name)}: not linked", RendererWarning, stacklevel=3)
        return int(find(self._name, text(name))) if self._is_linked else -1

    def attributeLocation(self, name: Any) -> int:
        return self._location(gl.GetAttribLocation, name)

    def uniformLocation(self, name: Any) -> int:
        return self._location(gl.GetUniformLocation, name)

    def _on_attribute(self, function: Any, name: Any, *arguments: Any) -> None:
        if (location := self.attributeLocation(name)) >= 0:
            function(location, *arguments)

    def enableAttributeArray(self, location: Any) -> None:
        self._on_attribute(gl.EnableVertexAttribArray, location)

    def disableAttributeArray(self, location: Any) -> None:
        self._on_attribute(gl.DisableVertexAttribArray, location)

    def setAttributeBuffer(self, location: Any, type: int, offset: int, tupleSize: int, stride: int = 0) -> None:
        self._on_attribute(gl.VertexAttribPointer, location, tupleSize, type, True, stride, ctypes.c_void_p(offset))

    def setAttributeArray(self, location: Any, *arguments: Any) -> None:
        """PyQt takes a list of vectors. PySide takes [type,] values, size[, stride]."""
        kind, (values, *layout) = (arguments[0], arguments[1:]) if isinstance(arguments[0], int) else (0, arguments)
        if not layout:
            values = np.array([_numbers([each]) for each in values], np.float32)
            layout = [values.shape[1]]
        size, stride = (*layout, 0)[:2]
        self._on_attribute(
            gl.VertexAttribPointer, location, size, kind or GL.FLOAT, bool(kind), stride, address(values)
        )

    def setAttributeValue(self, location: Any, *values: Any) -> None:
        numbers = _numbers(values)
        self._on_attribute(getattr(gl, f"VertexAttrib{len(numbers)}f"), location, *numbers)

    def _set(self, function: str, name: Any, *arguments: Any) -> None:
        try:
            if (location := self.uniformLocation(name)) >= 0:
                getattr(gl, function)(location, *arguments)
        except GLError as error:  # Qt does not look for errors
            warnings.warn(f"QOpenGLShaderProgram: uniform {name}: {error.cause}", RendererWarning, stacklevel=3)

    def setUniformValue(self, location: Any, *values: Any) -> None:
        if len(values) == 1 and isinstance(values[0], int | np.integer) and type(values[0]).__name__ != "GlobalColor":
            self._set("Uniform1i", location, int(values[0]))
        elif len(values) == 1 and (matrix := _matrix(values[0])):
            self._set(f"UniformMatrix{matrix[0]}fv", location, 1, False, matrix[1])
        else:
            numbers = _numbers(values)
            self._set(f"Uniform{len(numbers)}f", location, *numbers)

    def setUniformValue1f(self, location: Any, value: float) -> None:
        self._set("Uniform1f", location, value)

    def setUniformValue1i(self, location: Any, value: int) -> None:
        self._set("Uniform1i", location, value)

    def setUniformValueArray(self, location: Any, values: Any, count: int | None = None, tupleSize: int = 0) -> None:
        count = len(values) if count is None else count
        if not count:
            return
        if not tupleSize and (first := _matrix(values[0])):
            numbers = [matrix[1] for matrix in map(_matrix, values) if matrix]
            self._set(f"UniformMatrix{first[0]}fv", location, count, False, numbers[:count])
        elif not tupleSize and isinstance(values[0], int | np.integer):
            self._set("Uniform1iv", location, count, list(values)[:count])
        else:
            rows = np.array([_numbers([each]) for each in values], np.float32)
            size = tupleSize or rows.shape[1]
            self._set(f"Uniform{size}fv", location, count, rows.ravel()[: count * size])
