"""What a framebuffer object holds, and whether it can be drawn on (OpenGL 3.3, section 4.4.4)."""

import dataclasses
from typing import NamedTuple

from ...limits import MAX_COLOR_ATTACHMENTS
from ...state.texture import Drawable
from ..base.enums import GL, describe
from ..context.attached import Attached
from ..context.context import Context
from ..textures.drawn import can_be_drawn, drawable_of
from ..textures.formats import CHANNELS, FORMATS, S3TC
from ..textures.objects import Level, Texture

COLOR_POINTS = range(GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT0 + MAX_COLOR_ATTACHMENTS)
_NEEDS = {GL.DEPTH_ATTACHMENT: "DEPTH", GL.STENCIL_ATTACHMENT: "STENCIL"}


class Renderbuffer:
    def __init__(self, name: int) -> None:
        self.name = name
        self.level: Level | None = None


class Attachment(NamedTuple):
    owner: Texture | Renderbuffer
    number: int = 0  # of a texture's level
    face: int = 0
    layer: int = 0

    @property
    def texture(self) -> Texture | None:
        return self.owner if isinstance(self.owner, Texture) else None

    @property
    def level(self) -> Level | None:
        owner = self.owner
        return owner.levels.get((self.face, self.number)) if isinstance(owner, Texture) else owner.level


class Framebuffer:
    def __init__(self, name: int) -> None:
        self.name = name
        self.attachments: dict[int, Attachment] = {}
        self.draw_buffers: tuple[int, ...] = (GL.COLOR_ATTACHMENT0,)
        self.read_buffer: int = GL.COLOR_ATTACHMENT0
        self.status: int = GL.FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT
        self._attached = Attached()

    def examine(self, context: Context) -> Attached:
        """The same object, for as long as nothing in it changes. This also sets `status`."""
        self.status, fault = self._verdict(context)
        attached = Attached(fault) if fault else self._complete(context)
        if any(getattr(attached, each.name) != getattr(self._attached, each.name) for each in _FIELDS):
            self._attached = attached
        return self._attached

    def _verdict(self, context: Context) -> tuple[int, str | None]:
        levels = []
        for point, attachment in self.attachments.items():
            level = attachment.level
            if level is None or not level.texels.size or attachment.layer >= _layers(attachment, level):
                return GL.FRAMEBUFFER_INCOMPLETE_ATTACHMENT, f"{describe(point)} has no image"
            is_color = FORMATS[level.format].storage != "depth" and level.format not in (*S3TC, GL.RGB9_E5)
            if not (level.base in CHANNELS[_NEEDS[point]] if point in _NEEDS else is_color):
                return GL.FRAMEBUFFER_INCOMPLETE_ATTACHMENT, f"{describe(point)} cannot be {describe(level.format)}"
            levels.append(level)
        if not levels:
            return GL.FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT, "nothing is attached"
        if len({level.samples for level in levels}) > 1:
            return GL.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, "its attachments have different numbers of samples"
        if fault := self._unsupported(context, levels):
            return GL.FRAMEBUFFER_UNSUPPORTED, fault
        return GL.FRAMEBUFFER_COMPLETE, None

    def _unsupported(self, context: Context, levels: list[Level]) -> str | None:
        colors = [each for point, each in self.attachments.items() if point in COLOR_POINTS]
        if unfit := [level for level in levels if not can_be_drawn(level)]:
            return f"{describe(unfit[0].format)} cannot be drawn on; use a red, RG, RGB or RGBA format"
        if any(each.texture and each.texture.target == GL.TEXTURE_1D_ARRAY for each in self.attachments.values()):
            return "a 1D array texture cannot be drawn on"
        if len({self.attachments[point] for point in _NEEDS if point in self.attachments}) > 1:
            return "depth and stencil must be one image, such as GL_DEPTH24_STENCIL8"
        if len(set(colors)) < len(colors):
            return "one image is attached twice"
        if len(colors) > 1:
            from ...gpu.framebuffers import can_draw_on

            if not can_draw_on([_drawable(context, each) for each in colors]):
                return "the device cannot draw on so many bytes a pixel"
        return None

    def _complete(self, context: Context) -> Attached:
        drawables = {point: _drawable(context, attachment) for point, attachment in self.attachments.items()}
        return Attached(
            None,
            (min(each.width for each in drawables.values()), min(each.height for each in drawables.values())),
            next(iter(drawables.values())).samples,
            tuple((place, drawables[point]) for place, point in enumerate(self.draw_buffers) if point in drawables),
            drawables.get(self.read_buffer),
            drawables.get(GL.DEPTH_ATTACHMENT) or drawables.get(GL.STENCIL_ATTACHMENT),
            GL.DEPTH_ATTACHMENT in drawables,
            GL.STENCIL_ATTACHMENT in drawables,
        )


_FIELDS = dataclasses.fields(Attached)


def _layers(attachment: Attachment, level: Level) -> int:
    return level.size[1 if attachment.texture and attachment.texture.target == GL.TEXTURE_1D_ARRAY else 2]


def _drawable(context: Context, attachment: Attachment) -> Drawable:
    assert attachment.level is not None
    return drawable_of(context, attachment.texture, attachment.level, attachment.layer)
