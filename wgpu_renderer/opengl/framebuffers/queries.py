"""Questions about the bound framebuffers (OpenGL 3.3, section 6.1.13)."""

from typing import Any

import numpy as np

from ..base.arguments import answer
from ..base.enums import GL
from ..base.errors import bad_enum, bad_operation, look_up
from ..base.variables import computed
from ..context.attached import DRAWN, READ
from ..context.context import Context
from ..context.registry import command
from ..textures.formats import FORMATS, bits_of
from .completeness import COLOR_POINTS, Attachment, Framebuffer
from .objects import bound, named_by, points_of
from .renderbuffers import SIZED_CHANNELS

_SRGB_CAPABLE = 0x8DBA  # of EXT_framebuffer_sRGB
_WINDOW_COLORS = (GL.FRONT_LEFT, GL.BACK_LEFT, GL.FRONT, GL.BACK)
_TYPE, _NAME = GL.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME


def _window_format(context: Context, buffer: int) -> int | None:
    visual = context.visual
    colors = GL.SRGB8_ALPHA8 if visual.alpha else GL.SRGB8
    formats = {
        **{name: colors if visual.double or name in (GL.FRONT, GL.FRONT_LEFT) else None for name in _WINDOW_COLORS},
        **dict.fromkeys((GL.FRONT_RIGHT, GL.BACK_RIGHT)),
        GL.DEPTH: GL.DEPTH_COMPONENT24 if visual.depth else None,
        GL.STENCIL: GL.STENCIL_INDEX8 if visual.stencil else None,
    }
    return look_up(buffer, formats)


def _format_at(framebuffer: Framebuffer, points: Any) -> int | None:
    """Of the first of the points that has an image."""
    levels = (framebuffer.attachments[point].level for point in points if point in framebuffer.attachments)
    return next((level.format for level in levels if level), None)


def _declare_bits(channel: str) -> None:
    points = {"DEPTH": [GL.DEPTH_ATTACHMENT], "STENCIL": [GL.STENCIL_ATTACHMENT]}.get(channel, COLOR_POINTS)
    buffer = {"DEPTH": GL.DEPTH, "STENCIL": GL.STENCIL}.get(channel, GL.FRONT_LEFT)

    def bits(context: Context) -> int:
        framebuffer = bound(context, DRAWN)
        return bits_of(_format_at(framebuffer, points) if framebuffer else _window_format(context, buffer), channel)

    computed(getattr(GL, f"{channel}_BITS"), bits)


def _samples(context: Context) -> int:
    samples: int = (context.values[DRAWN] or context.visual).samples
    return samples if samples > 1 else 0


def _read_encoding(context: Context) -> tuple[int, int]:
    attached = context.values[READ]
    storage = attached.read.format if attached and attached.read else ""
    integers = {"rgba32sint": (GL.RGBA_INTEGER, GL.INT), "rgba32uint": (GL.RGBA_INTEGER, GL.UNSIGNED_INT)}
    return integers.get(storage, (GL.RGBA, GL.FLOAT if storage.endswith("float") else GL.UNSIGNED_BYTE))


def _can_encode_srgb(context: Context) -> bool:
    attached = context.values[DRAWN]
    return attached is None or any(drawable.format.endswith("srgb") for _, drawable in attached.colors)


computed(_SRGB_CAPABLE, _can_encode_srgb)
for _channel in SIZED_CHANNELS:
    _declare_bits(_channel)
computed(GL.SAMPLES, _samples)
computed(GL.SAMPLE_BUFFERS, lambda context: _samples(context) > 0)
computed(GL.DOUBLEBUFFER, lambda context: context.visual.double and not context.values[DRAWN])
computed(GL.IMPLEMENTATION_COLOR_READ_FORMAT, lambda context: _read_encoding(context)[0])
computed(GL.IMPLEMENTATION_COLOR_READ_TYPE, lambda context: _read_encoding(context)[1])


def _about_format(format: int | None, is_stencil: bool) -> dict[int, int]:
    is_srgb = format is not None and FORMATS[format].storage.endswith("srgb")
    kind = GL.NONE if format is None else GL.INDEX if is_stencil else FORMATS[format].type
    return {
        **{getattr(GL, f"FRAMEBUFFER_ATTACHMENT_{name}_SIZE"): bits_of(format, name) for name in SIZED_CHANNELS},
        GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE: kind,
        GL.FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING: GL.SRGB if is_srgb else GL.LINEAR,
    }


def _about_owner(attachment: Attachment) -> dict[int, int]:
    texture = attachment.texture
    if texture is None:
        return {_TYPE: GL.RENDERBUFFER, _NAME: attachment.owner.name}
    face = GL.TEXTURE_CUBE_MAP_POSITIVE_X + attachment.face if texture.target == GL.TEXTURE_CUBE_MAP else 0
    return {
        _TYPE: GL.TEXTURE,
        _NAME: texture.name,
        GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL: attachment.number,
        GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE: face,
        GL.FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER: attachment.layer,
        GL.FRAMEBUFFER_ATTACHMENT_LAYERED: False,
    }


@command(listed=False)
def glGetFramebufferAttachmentParameteriv(
    context: Context, target: int, attachment: int, pname: int, params: Any = None
) -> Any:
    framebuffer, values = named_by(context, target), {_TYPE: GL.NONE, _NAME: 0}
    if framebuffer is None:
        if format := _window_format(context, attachment):
            values = {_TYPE: GL.FRAMEBUFFER_DEFAULT} | _about_format(format, attachment == GL.STENCIL)
    else:
        first, *others = (framebuffer.attachments.get(point) for point in points_of(attachment))
        if others and (others != [first] or pname == GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE):
            raise bad_operation("ask about the depth and the stencil attachment one at a time")
        if first is not None:
            format = _format_at(framebuffer, points_of(attachment))
            values = _about_owner(first) | _about_format(format, attachment == GL.STENCIL_ATTACHMENT)
    if pname not in values:
        raise bad_operation("nothing is attached there") if values.get(_TYPE) == GL.NONE else bad_enum(pname)
    return answer(values[pname], np.int32, params)
