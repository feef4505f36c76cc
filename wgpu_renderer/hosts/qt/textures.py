"""Stand-ins for Qt's textures and its texture blitter."""

import contextlib
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ...errors import RendererWarning, UnsupportedError
from ...opengl.base.enums import GL
from ..calls import gl
from .binding import QtGui, address, from_image, number
from .buffers import Name, has_context

# For each target, what has its binding, and its number of dimensions.
_TARGETS = {
    GL.TEXTURE_1D: (GL.TEXTURE_BINDING_1D, 1), GL.TEXTURE_2D: (GL.TEXTURE_BINDING_2D, 2),
    GL.TEXTURE_3D: (GL.TEXTURE_BINDING_3D, 3), GL.TEXTURE_CUBE_MAP: (GL.TEXTURE_BINDING_CUBE_MAP, 2),
    GL.TEXTURE_2D_ARRAY: (GL.TEXTURE_BINDING_2D_ARRAY, 3), GL.TEXTURE_RECTANGLE: (GL.TEXTURE_BINDING_RECTANGLE, 2),
}  # fmt: skip
_FACES = range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, GL.TEXTURE_CUBE_MAP_POSITIVE_X + 6)
_WRAPS = (GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R)
_ANISOTROPY = 0x84FE


def _setter(*names: int) -> Callable[..., None]:
    def method(self: "QOpenGLTexture", *values: Any) -> None:
        for name, value in zip(names, values):
            self._set(name, value)

    return method


def _getter(name: int, default: Callable[[Any], Any]) -> Callable[..., Any]:
    return lambda self: self._parameters[name] if name in self._parameters else default(self)


def _kind(value: Any) -> str:
    return type(value).__name__


def _empty_data(name: str) -> tuple[int, int]:
    """A format and a type that go with the internal format of this name of Qt's."""
    if name.startswith("D"):
        return (GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8) if "S8" in name else (GL.DEPTH_COMPONENT, GL.FLOAT)
    return (GL.RGBA_INTEGER if name.endswith(("U", "I")) else GL.RGBA), GL.UNSIGNED_BYTE


class QOpenGLTexture:
    Target: Any
    TextureFormat: Any
    Filter: Any
    WrapMode: Any

    def __init__(self, source: Any, genMipMaps: Any = 0) -> None:
        self._qt_target = self.Target.Target2D if isinstance(source, QtGui.QImage) else source
        self._target, self._name, self._format = number(self._qt_target), Name(), self.TextureFormat.NoFormat
        self._size, self._layers, self._levels = (1, 1, 1), 1, 1
        self._parameters: dict[int, Any] = {}
        self._is_allocated, self._makes_mipmaps = False, True
        if self._target not in _TARGETS:
            raise UnsupportedError(f"QOpenGLTexture: the target {source} is not supported")
        if isinstance(source, QtGui.QImage):
            self.setData(source, genMipMaps)

    @contextlib.contextmanager
    def _bound(self) -> Iterator[None]:
        self.create()
        before = gl.GetIntegerv(_TARGETS[self._target][0])
        gl.BindTexture(self._target, self._name.value)
        try:
            yield
        finally:
            gl.BindTexture(self._target, before)

    def _set(self, name: int, value: Any) -> None:
        self._parameters[name] = value
        with self._bound():
            gl.TexParameterf(self._target, name, value if isinstance(value, float) else number(value))

    def create(self) -> bool:
        if not self._name and has_context("QOpenGLTexture"):
            self._name = Name(gl.GenTextures(1))
        return bool(self._name)

    def destroy(self) -> None:
        self._name.delete("DeleteTextures")
        QOpenGLTexture.__init__(self, self._qt_target)

    def bind(self, unit: int | None = None, reset: Any = 1) -> None:
        self._bind_on(unit, reset, self._name.value)

    def release(self, unit: int | None = None, reset: Any = 1) -> None:
        self._bind_on(unit, reset, 0)

    def _bind_on(self, unit: int | None, reset: Any, name: int) -> None:
        before = gl.GetIntegerv(GL.ACTIVE_TEXTURE)
        if unit is not None:
            gl.ActiveTexture(GL.TEXTURE0 + unit)
        gl.BindTexture(self._target, name)
        if number(reset) == 0:
            gl.ActiveTexture(before)

    def isBound(self) -> bool:
        return bool(gl.GetIntegerv(_TARGETS[self._target][0]) == self._name.value)

    def setFormat(self, format: Any) -> None:
        self._format = format

    def setSize(self, width: int, height: int = 1, depth: int = 1) -> None:
        self._size = width, height, depth

    def setLayers(self, layers: int) -> None:
        self._layers = layers

    def setMipLevels(self, levels: int) -> None:
        self._levels = levels

    def setAutoMipMapGenerationEnabled(self, enabled: bool) -> None:
        self._makes_mipmaps = enabled

    def maximumMipLevels(self) -> int:
        return max(self._size).bit_length()

    def mipLevels(self) -> int:
        return min(self._levels, self.maximumMipLevels())

    def _extent(self, level: int) -> list[int]:
        extent = [max(side >> level, 1) for side in self._size[: _TARGETS[self._target][1]]]
        return [*extent[:2], self._layers] if self._target == GL.TEXTURE_2D_ARRAY else extent

    def allocateStorage(self, *arguments: Any) -> None:
        kinds = vars(self.TextureFormat).get("_member_map_") or vars(QOpenGLTexture)
        name = next(name for name, value in kinds.items() if _kind(value) == "TextureFormat" and value == self._format)
        with self._bound():
            for level in range(self.mipLevels()):
                extent = self._extent(level)
                define = getattr(gl, f"TexImage{len(extent)}D")
                for target in _FACES if self._target == GL.TEXTURE_CUBE_MAP else [self._target]:
                    define(target, level, number(self._format), *extent, 0, *_empty_data(name), None)
            if self._target != GL.TEXTURE_RECTANGLE:  # as with Qt's immutable storage, these levels are all
                gl.TexParameteri(self._target, GL.TEXTURE_MAX_LEVEL, self.mipLevels() - 1)
        self._is_allocated = True

    def setData(self, *arguments: Any, options: Any = None, genMipMaps: Any = 0) -> None:
        """An image, or [offsets and sizes,] [level, [layer,] [face,]] format, type, data[, options]."""
        if isinstance(arguments[0], QtGui.QImage):
            return self._set_image(*arguments, *[genMipMaps][len(arguments) - 1 :])
        at = [_kind(each) for each in arguments].index("PixelFormat")
        format, type, data, options = (*arguments[at:], options)[:4]
        face = next((number(each) for each in arguments[:at] if _kind(each) == "CubeMapFace"), _FACES[0])
        numbers = [each for each in arguments[:at] if _kind(each) != "CubeMapFace"]
        box, given = (numbers[:6], numbers[6:]) if len(numbers) >= 6 else ([], numbers)
        level, layer, count = given + [0, 0, 1][len(given) :]
        whole = self._extent(level)
        corner, extent = (box[:3], box[3:]) if box else ([0, 0, 0], whole)
        if self._target == GL.TEXTURE_2D_ARRAY:
            corner, extent = [*corner[:2], layer], [*extent[:2], count]
        target = face if self._target == GL.TEXTURE_CUBE_MAP else self._target
        where = (*corner[: len(whole)], *extent[: len(whole)])
        with self._bound(), _unpacking(options):
            getattr(gl, f"TexSubImage{len(whole)}D")(target, level, *where, number(format), number(type), address(data))
        if level == 0 and self._makes_mipmaps and self.mipLevels() > 1:
            self.generateMipMaps()

    def _set_image(self, image: Any, mipmaps: Any) -> None:
        if image.isNull():
            return warnings.warn("QOpenGLTexture was given a null image", RendererWarning, stacklevel=3)
        self.setFormat(self.TextureFormat.RGBA8_UNorm)
        self.setSize(image.width(), image.height())
        self.setMipLevels(self.maximumMipLevels() if number(mipmaps) == 0 else 1)
        self.allocateStorage()
        kinds: Any = type(self)
        self.setData(kinds.PixelFormat.RGBA, kinds.PixelType.UInt8, from_image(image))

    def generateMipMaps(self, *arguments: Any) -> None:
        with self._bound():
            gl.GenerateMipmap(self._target)

    def setWrapMode(self, *arguments: Any) -> None:
        for name in map(number, arguments[:1]) if len(arguments) == 2 else _WRAPS[: _TARGETS[self._target][1]]:
            self._set(name, arguments[-1])

    def wrapMode(self, direction: Any) -> Any:
        return self._parameters.get(number(direction), self.WrapMode.Repeat)

    def setBorderColor(self, *color: Any) -> None:
        with self._bound():
            values = QtGui.QColor(color[0]).getRgbF() if len(color) == 1 else color
            gl.TexParameterfv(self._target, GL.TEXTURE_BORDER_COLOR, values)

    def minMagFilters(self) -> tuple[Any, Any]:
        return self.minificationFilter(), self.magnificationFilter()

    setMinificationFilter, setMagnificationFilter = _setter(GL.TEXTURE_MIN_FILTER), _setter(GL.TEXTURE_MAG_FILTER)
    setMinMagFilters = _setter(GL.TEXTURE_MIN_FILTER, GL.TEXTURE_MAG_FILTER)
    setMipBaseLevel, setMipMaxLevel = _setter(GL.TEXTURE_BASE_LEVEL), _setter(GL.TEXTURE_MAX_LEVEL)
    setMipLevelRange = _setter(GL.TEXTURE_BASE_LEVEL, GL.TEXTURE_MAX_LEVEL)
    setMinimumLevelOfDetail, setMaximumLevelOfDetail = _setter(GL.TEXTURE_MIN_LOD), _setter(GL.TEXTURE_MAX_LOD)
    setLevelOfDetailRange = _setter(GL.TEXTURE_MIN_LOD, GL.TEXTURE_MAX_LOD)
    setLevelofDetailBias, setMaximumAnisotropy = _setter(GL.TEXTURE_LOD_BIAS), _setter(_ANISOTROPY)
    setComparisonFunction, setComparisonMode = _setter(GL.TEXTURE_COMPARE_FUNC), _setter(GL.TEXTURE_COMPARE_MODE)
    minificationFilter = _getter(GL.TEXTURE_MIN_FILTER, lambda self: self.Filter.Nearest)
    magnificationFilter = _getter(GL.TEXTURE_MAG_FILTER, lambda self: self.Filter.Nearest)


for _method, _read in {
    "target": lambda self: self._qt_target, "format": lambda self: self._format, "layers": lambda self: self._layers,
    "width": lambda self: self._size[0], "height": lambda self: self._size[1], "depth": lambda self: self._size[2],
    "textureId": lambda self: self._name.value, "isCreated": lambda self: bool(self._name),
    "isStorageAllocated": lambda self: self._is_allocated,
    "isAutoMipMapGenerationEnabled": lambda self: self._makes_mipmaps,
}.items():  # fmt: skip
    setattr(QOpenGLTexture, _method, _read)


@contextlib.contextmanager
def _unpacking(options: Any) -> Iterator[None]:
    gl.PushClientAttrib(GL.CLIENT_PIXEL_STORE_BIT)
    for name in ("alignment", "rowLength", "skipRows", "skipPixels", "imageHeight", "skipImages") if options else ():
        words = "".join(f"_{letter}" if letter.isupper() else letter for letter in name).upper()
        gl.PixelStorei(getattr(GL, f"UNPACK_{words}"), getattr(options, name)())
    try:
        yield
    finally:
        gl.PopClientAttrib()


class QOpenGLTextureBlitter:
    """Draws with fixed function, which every context has here."""

    def __init__(self) -> None:
        self._is_created, self._opacity = False, 1.0

    def create(self) -> bool:
        self._is_created = True
        return True

    def destroy(self) -> None:
        self._is_created = False

    def isCreated(self) -> bool:
        return self._is_created

    def setOpacity(self, opacity: float) -> None:
        self._opacity = opacity

    def bind(self, target: int = GL.TEXTURE_2D) -> None:
        gl.UseProgram(0)

    release = bind

    @staticmethod
    def targetTransform(target: Any, viewport: Any) -> Any:
        """Qt's rectangles count from the top."""
        center, width, height = target.center(), viewport.width(), viewport.height()
        matrix = QtGui.QMatrix4x4()
        matrix.translate(2 * (center.x() - viewport.x()) / width - 1, 1 - 2 * (center.y() - viewport.y()) / height)
        matrix.scale(target.width() / width, target.height() / height)
        return matrix

    def blit(self, texture: int, targetTransform: Any, source: Any) -> None:
        corners = np.array([(0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)], float)
        flipped = [1, 0, 0, 0, -1, 0, 0, 1, 1] if _kind(source) == "Origin" and number(source) else np.eye(3)
        to_texture = np.reshape(flipped if _kind(source) == "Origin" else source.data(), (3, 3))
        gl.PushAttrib(GL.ENABLE_BIT | GL.TEXTURE_BIT | GL.CURRENT_BIT | GL.TRANSFORM_BIT)
        gl.Disable(GL.LIGHTING)
        gl.Enable(GL.TEXTURE_2D)
        gl.BindTexture(GL.TEXTURE_2D, texture)
        gl.Color4f(1, 1, 1, self._opacity)
        for mode, matrix in ((GL.PROJECTION, QtGui.QMatrix4x4()), (GL.MODELVIEW, targetTransform)):
            gl.MatrixMode(mode)
            gl.PushMatrix()
            gl.LoadMatrixf(list(matrix.data()))
        gl.Begin(GL.QUADS)
        for corner in corners:
            gl.TexCoord2f(*(corner @ to_texture)[:2])
            gl.Vertex2f(*(2 * corner[:2] - 1))
        gl.End()
        for mode in (GL.MODELVIEW, GL.PROJECTION):
            gl.MatrixMode(mode)
            gl.PopMatrix()
        gl.PopAttrib()
