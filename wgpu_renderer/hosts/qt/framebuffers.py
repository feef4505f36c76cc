"""The stand-in for QOpenGLFramebufferObject."""

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...opengl.base.enums import GL
from ...opengl.context.context import INSIDE
from ...opengl.context.current import current
from ..calls import gl
from .binding import QtCore, gl_class, number, to_image
from .buffers import has_context

_STORES = {1: (GL.DEPTH24_STENCIL8, GL.DEPTH_STENCIL_ATTACHMENT), 2: (GL.DEPTH_COMPONENT24, GL.DEPTH_ATTACHMENT)}
_SAMPLING = {
    GL.TEXTURE_MIN_FILTER: GL.NEAREST, GL.TEXTURE_MAG_FILTER: GL.NEAREST,
    GL.TEXTURE_WRAP_S: GL.CLAMP_TO_EDGE, GL.TEXTURE_WRAP_T: GL.CLAMP_TO_EDGE,
}  # fmt: skip


@contextlib.contextmanager
def _binding(read: int, draw: int) -> Iterator[None]:
    before = gl.GetIntegerv(GL.READ_FRAMEBUFFER_BINDING), gl.GetIntegerv(GL.DRAW_FRAMEBUFFER_BINDING)
    try:
        gl.BindFramebuffer(GL.READ_FRAMEBUFFER, read)
        gl.BindFramebuffer(GL.DRAW_FRAMEBUFFER, draw)
        yield
    finally:
        gl.BindFramebuffer(GL.READ_FRAMEBUFFER, before[0])
        gl.BindFramebuffer(GL.DRAW_FRAMEBUFFER, before[1])


def _size_first(arguments: tuple[Any, ...]) -> tuple[Any, tuple[Any, ...]]:
    count = 1 if isinstance(arguments[0], QtCore.QSize) else 2
    return QtCore.QSize(*arguments[:count]), arguments[count:]


class QOpenGLFramebufferObject:
    _name = 0

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        """A size, and then a format, or [an attachment,] a target and an internal format."""
        size, rest = _size_first(arguments)
        formats = gl_class("QOpenGLFramebufferObjectFormat")
        rest = (*rest, *keywords.values())
        self._format = formats(rest[0]) if rest and isinstance(rest[0], formats) else formats()
        for each in rest:
            if type(each).__name__ == "Attachment":
                self._format.setAttachment(each)
            elif isinstance(each, int) and each in (GL.TEXTURE_2D, GL.TEXTURE_RECTANGLE):
                self._format.setTextureTarget(each)
            elif isinstance(each, int) and each:
                self._format.setInternalTextureFormat(each)
        self._sizes: list[Any] = []
        self._textures: list[int] = []
        self._renderbuffers: list[int] = []
        self._context = current.chosen()
        if has_context("QOpenGLFramebufferObject") and not size.isEmpty():
            self._name = int(gl.GenFramebuffers(1))
            self.addColorAttachment(size, self._format.internalTextureFormat())
            self.setAttachment(self._format.attachment())

    def __del__(self) -> None:
        context = current.chosen()
        if self._name and context is self._context and context and not context.mode_bits & INSIDE:
            with contextlib.suppress(Exception):  # Python may be ending
                gl.DeleteFramebuffers(1, [self._name])
                gl.DeleteRenderbuffers(len(self._renderbuffers), self._renderbuffers)
                gl.DeleteTextures(self._textures)

    def _attach_renderbuffer(self, size: Any, store: int, place: int) -> None:
        self._renderbuffers.append(name := int(gl.GenRenderbuffers(1)))
        gl.BindRenderbuffer(GL.RENDERBUFFER, name)
        samples = min(self._format.samples(), gl.GetIntegerv(GL.MAX_SAMPLES))
        gl.RenderbufferStorageMultisample(GL.RENDERBUFFER, samples, store, size.width(), size.height())
        with _binding(self._name, self._name):
            gl.FramebufferRenderbuffer(GL.FRAMEBUFFER, place, GL.RENDERBUFFER, name)

    def addColorAttachment(self, *arguments: Any) -> None:
        size, rest = _size_first(arguments)
        store, place = (*rest, 0)[0] or GL.RGBA8, GL.COLOR_ATTACHMENT0 + len(self._sizes)
        self._sizes.append(size)
        if self._format.samples() > 0:
            return self._attach_renderbuffer(size, store, place)
        self._textures.append(name := int(gl.GenTextures(1)))
        target = self._format.textureTarget()
        gl.BindTexture(target, name)
        for parameter, value in _SAMPLING.items():
            gl.TexParameteri(target, parameter, value)
        gl.TexImage2D(target, 0, store, size.width(), size.height(), 0, GL.RGBA, GL.UNSIGNED_BYTE, None)
        if self._format.mipmap():
            gl.GenerateMipmap(target)
        gl.BindTexture(target, 0)
        with _binding(self._name, self._name):
            gl.FramebufferTexture2D(GL.FRAMEBUFFER, place, target, name, 0)

    def setAttachment(self, attachment: Any) -> None:
        self._format.setAttachment(attachment)
        with _binding(self._name, self._name):
            gl.FramebufferRenderbuffer(GL.FRAMEBUFFER, GL.DEPTH_STENCIL_ATTACHMENT, GL.RENDERBUFFER, 0)
        if number(attachment) in _STORES:
            self._attach_renderbuffer(self.size(), *_STORES[number(attachment)])

    def attachment(self) -> Any:
        return self._format.attachment()

    def format(self) -> Any:
        return type(self._format)(self._format)

    def isValid(self) -> bool:
        return self._name != 0

    def isBound(self) -> bool:
        return self.isValid() and gl.GetIntegerv(GL.FRAMEBUFFER_BINDING) == self._name

    def bind(self) -> bool:
        gl.BindFramebuffer(GL.FRAMEBUFFER, self._name)
        return self.isValid()

    @staticmethod
    def bindDefault() -> bool:
        gl.BindFramebuffer(GL.FRAMEBUFFER, 0)
        return True

    release = bindDefault

    def handle(self) -> int:
        return self._name

    def sizes(self) -> list[Any]:
        return list(self._sizes)

    def size(self) -> Any:
        return QtCore.QSize(*self._sizes[:1])

    def width(self) -> int:
        return int(self.size().width())

    def height(self) -> int:
        return int(self.size().height())

    def textures(self) -> list[int]:
        return list(self._textures)

    def texture(self) -> int:
        return self._textures[0] if self._textures else 0

    def toImage(self, flipped: bool = True, colorAttachmentIndex: int = 0) -> Any:
        size = self._sizes[colorAttachmentIndex]
        if self._format.samples() > 0:
            resolved, whole = QOpenGLFramebufferObject(size), QtCore.QRect(QtCore.QPoint(), size)
            self.blitFramebuffer(resolved, whole, self, whole, GL.COLOR_BUFFER_BIT, GL.NEAREST, colorAttachmentIndex)
            return resolved.toImage(flipped)
        with _binding(self._name, self._name):
            gl.ReadBuffer(GL.COLOR_ATTACHMENT0 + colorAttachmentIndex)
            data = gl.ReadPixels(0, 0, size.width(), size.height(), GL.RGBA, GL.UNSIGNED_BYTE)
            gl.ReadBuffer(GL.COLOR_ATTACHMENT0)
        pixels = np.frombuffer(data, np.uint8).reshape(size.height(), size.width(), 4)
        return to_image(pixels[::-1] if flipped else pixels, alpha=True)

    @staticmethod
    def blitFramebuffer(target: Any, *arguments: Any, **keywords: Any) -> None:
        """target, source or target, area, source, area; then buffers, filter, and the two attachments' numbers."""
        if isinstance(arguments[0], QtCore.QRect):
            to, source, start, *rest = arguments
        else:
            source, *rest = arguments
            start, to = (QtCore.QRect(QtCore.QPoint(), (each or source or target).size()) for each in (source, target))
        given = {"buffers": GL.COLOR_BUFFER_BIT, "filter": GL.NEAREST, "read": 0, "draw": 0}
        buffers, filter, read, draw = (given | dict(zip(given, rest)) | keywords).values()
        corners = [side for each in (start, to) for side in (each.x(), each.y(), each.right() + 1, each.bottom() + 1)]
        with _binding(source.handle() if source else 0, target.handle() if target else 0):
            chosen = [(gl.ReadBuffer, read)] * bool(source and read) + [(gl.DrawBuffer, draw)] * bool(target and draw)
            for choose, index in chosen:
                choose(GL.COLOR_ATTACHMENT0 + index)
            gl.BlitFramebuffer(*corners, buffers, filter)
            for choose, _ in chosen:
                choose(GL.COLOR_ATTACHMENT0)

    @staticmethod
    def hasOpenGLFramebufferObjects() -> bool:
        return True

    hasOpenGLFramebufferBlit = hasOpenGLFramebufferObjects
